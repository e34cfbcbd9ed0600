import { parseTable } from "@inset/formats";
import { InputError } from "@inset/solver";
import type { Settings, TableFile } from "./settings.js";

const MOST_COLUMNS = 8;

/** For each table that the model does not name, how to use it, or why it cannot be read. */
export function hintsOn({ model, tables }: Settings): string[] {
  return tables.filter(({ name }) => !model.includes(name)).map(hintOn);
}

function hintOn({ name, bytes }: TableFile): string {
  try {
    const { names } = parseTable(bytes, { name, onWarning: () => {} });
    const columns = names.slice(0, MOST_COLUMNS).map((column) => `data.${column}`);
    if (names.length > MOST_COLUMNS) columns.push("…");
    const line = `tables: { data: ${JSON.stringify(name)} }`;
    return `To use ${name}, add ${line} to the model. Its columns are then ${columns.join(", ")}`;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
