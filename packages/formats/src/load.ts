import type { Problem, RunOptions } from "@inset/core";
import { compile } from "@inset/model/internal";
import { isGzip, toUtf8, unpack } from "./input/decode.js";
import { formatOf } from "./input/format.js";
import type {
  FileContents,
  ParsedTable,
  ParseModelOptions,
  ParseTableOptions,
  ReadOptions,
} from "./options.js";

/** Does what `parseModel` does, but imports only the readers and libraries that the file needs. */
export async function loadModel(
  contents: FileContents,
  options: ParseModelOptions = {},
): Promise<Problem> {
  const unpacked = await unzipped(contents, options);
  const format = formatOf(unpacked.bytes, options);
  if (format === "nl") {
    const { readNl } = await import("./nl/read.js");
    return compile(readNl(unpacked.bytes, options));
  }
  if (format === "mps") {
    const { readMps } = await import("./mps/read.js");
    return compile(readMps(toUtf8(unpacked, options), options));
  }
  const [{ withChanges }, { parseDocument }, { readDocument }] = await Promise.all([
    import("./document/changes.js"),
    import("./document/parse.js"),
    import("./document/read.js"),
  ]);
  const document = withChanges(parseDocument(unpacked, options), options.changes);
  if (!("tables" in Object(document.value))) return readDocument(document, options);
  const { withTables } = await import("./tables/attach.js");
  return readDocument(withTables(document, options), options);
}

/**
 * The start that an .nl file holds, as a `warmStart`: its initial duals as `y`, and its suffixes
 * `ipopt_zL_in` and `ipopt_zU_in` as `z`, if it has them.
 */
export async function loadWarmStart(
  contents: FileContents,
  options: ReadOptions = {},
): Promise<NonNullable<RunOptions["warmStart"]>> {
  const { readNlStart } = await import("./nl/read.js");
  return readNlStart((await unzipped(contents, options)).bytes, options);
}

async function unzipped(contents: FileContents, options: ReadOptions) {
  const gzip = isGzip(contents, options) ? await import("./input/gzip.js") : undefined;
  return unpack(gzip?.gunzip(contents, options) ?? contents, options);
}

/** Does what `parseTable` does, and only then imports the CSV library. */
export async function loadTable(
  contents: FileContents,
  options: ParseTableOptions = {},
): Promise<ParsedTable> {
  const { parseTable } = await import("./tables/parse-table.js");
  return parseTable(contents, options);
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
