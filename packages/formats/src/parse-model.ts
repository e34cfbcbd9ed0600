import type { Problem } from "@inset/core";
import { compile } from "@inset/model/internal";
import { withChanges } from "./document/changes.js";
import { parseDocument } from "./document/parse.js";
import { readDocument } from "./document/read.js";
import { isGzip, toUtf8, unpack } from "./input/decode.js";
import { formatOf } from "./input/format.js";
import { gunzip } from "./input/gzip.js";
import { readMps } from "./mps/read.js";
import { readNl } from "./nl/read.js";
import type { FileContents, ParseModelOptions } from "./options.js";
import { withTables } from "./tables/attach.js";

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
  const document = withChanges(parseDocument(unpacked, options), options.changes);
  return readDocument(withTables(document, options), options);
}
