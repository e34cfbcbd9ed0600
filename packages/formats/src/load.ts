import type { Problem } from "@inset/core";
import { compile } from "@inset/model/internal";
import { isGzip, toUtf8, unpack } from "./input/decode.js";
import { formatOf } from "./input/format.js";
import type { FileContents, ParseModelOptions, ReadOptions } from "./options.js";

/** Does what `parseModel` does, but imports only the readers and libraries that the file needs. */
export async function loadModel(
  contents: FileContents,
  options: ParseModelOptions = {},
): Promise<Problem> {
  const gzip = isGzip(contents, options) ? await import("./input/gzip.js") : undefined;
  const unpacked = unpack(gzip?.gunzip(contents, options) ?? contents, options);
  const format = formatOf(unpacked.bytes, options);
  if (format === "nl") {
    const { readNl } = await import("./nl/read.js");
    return compile(readNl(unpacked.bytes, options));
  }
  if (format === "mps") {
    const { readMps } = await import("./mps/read.js");
    return compile(readMps(toUtf8(unpacked, options), options));
  }
  const { readDocument } = await import("./document/read.js");
  return readDocument(unpacked, options);
}

/**
 * The plain value of a YAML or JSON file, such as one of settings, or null if it is empty. It is
 * decoded and checked as a model file is, and quoted numbers become numbers.
 */
export async function loadDocument(
  contents: FileContents,
  options: ReadOptions = {},
): Promise<unknown> {
  const { parseDocument } = await import("./document/parse.js");
  return parseDocument(unpack(contents, options), options).value;
}
