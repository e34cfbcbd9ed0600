import { InputError } from "@inset/core";
import { isRecord, requireKeys } from "@inset/model/internal";
import type { Document } from "../document/parse.js";
import { quote } from "../input/messages.js";
import type { FileContents, ParseModelOptions } from "../options.js";
import { parseTable } from "./parse-table.js";

const fileKeys = ["file", "decimal", "separator", "header", "encoding"];

/** The document, with the files that its `tables` name read in. */
export function withTables(document: Document, options: ParseModelOptions): Document {
  const { value, place } = document;
  if (!isRecord(value) || !isRecord(value.tables)) return document;
  const tables = Object.entries(value.tables).map(([name, given]) => {
    try {
      return [name, tableFor(given, options)];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.message, place({ path: `tables.${name}` }), { cause: error });
    }
  });
  return { value: { ...value, tables: Object.fromEntries(tables) }, place };
}

/** Reads the table that a name, or `{ file, … }`, stands for. Any other value stays as it is. */
function tableFor(given: unknown, options: ParseModelOptions): unknown {
  const source = typeof given === "string" ? { file: given } : given;
  if (!isRecord(source) || typeof source.file !== "string") return given;
  const { encoding, onWarning } = options;
  const { file: _, ...settings } = requireKeys("", source, fileKeys);
  const name = source.file;
  // `parseTable` checks the settings.
  return parseTable(contentsOf(name, options), { encoding, ...settings, name, onWarning });
}

function contentsOf(file: string, { files = {} }: ParseModelOptions): FileContents {
  if (file === "") throw new InputError("the name of the file is empty");
  // A model written on Windows reads the same elsewhere.
  const path = file.replaceAll("\\", "/").replace(/^(?:\.\/)+/, "");
  if (typeof files === "function") return files(path);
  if (Object.hasOwn(files, path)) return files[path];
  const given = Object.keys(files).map(quote).join(", ") || "none";
  throw new InputError(`${quote(file)} is not among the files given with the model: ${given}`);
}
