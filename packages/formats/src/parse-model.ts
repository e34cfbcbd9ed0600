import type { Problem } from "@inset/core";
import { compile } from "@inset/model/internal";
import { readDocument } from "./document/read.js";
import { isGzip, toUtf8, unpack } from "./input/decode.js";
import { formatOf } from "./input/format.js";
import { gunzip } from "./input/gzip.js";
import { readMps } from "./mps/read.js";
import { readNl } from "./nl/read.js";
import type { FileContents, ParseModelOptions } from "./options.js";

/**
 * Reads a model in AMPL .nl, MPS, QPS, YAML or JSON, gzipped or not. Variables and rows keep the
 * file's order. A fault in the file throws an `InputError` with its line and column.
 */
export function parseModel(contents: FileContents, options: ParseModelOptions = {}): Problem {
  const unpacked = unpack(
    isGzip(contents, options) ? gunzip(contents, options) : contents,
    options,
  );
  const format = formatOf(unpacked.bytes, options);
  if (format === "nl") return compile(readNl(unpacked.bytes, options));
  if (format === "mps") return compile(readMps(toUtf8(unpacked, options), options));
  return readDocument(unpacked, options);
}
