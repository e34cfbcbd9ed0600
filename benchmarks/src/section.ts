import { formatTable, type Table } from "@inset/bench";

/** A table under its caption, as Markdown. */
export function section(caption: string, table: Table): string {
  return `${caption}\n\n${formatTable(table)}`;
}
