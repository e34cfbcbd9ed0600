import { InputError, requireNumber } from "@inset/core";
import { requireKeys, Table } from "@inset/model/internal";
import { readText, unpack } from "../input/decode.js";
import type { FileContents, ParsedTable, ParseTableOptions } from "../options.js";
import { readGrid } from "./grid.js";
import { Sheet } from "./sheet.js";

/**
 * Reads CSV as people save it, for a model's `tables` or for `withParameters`. A cell is checked
 * when a formula first uses its column.
 */
export function parseTable(contents: FileContents, options: ParseTableOptions = {}): ParsedTable {
  requireKeys("", options, ["name", "decimal", "separator", "header", "encoding", "onWarning"]);
  const { name = "the table", decimal, separator, header } = options;
  if (decimal !== undefined && decimal !== "." && decimal !== ",") {
    throw new InputError('must be "." or ",", in quotes', { path: "decimal" });
  }
  if (separator !== undefined && !(typeof separator === "string" && /^[^"\r\n]$/.test(separator))) {
    throw new InputError('must be one character, such as ";" or "\\t"', { path: "separator" });
  }
  if (header !== undefined) requireNumber("header", header, { integer: true, atLeast: 1 });
  const unpacked = unpack(contents, options);
  if (unpacked.bytes.includes(0)) {
    throw new InputError(`${name} is not text. Save a workbook as CSV, and unpack an archive`);
  }
  const grid = readGrid(name, readText(unpacked, options), options);
  return new Table(new Sheet(name, grid, decimal));
}
