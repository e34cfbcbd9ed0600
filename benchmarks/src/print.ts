import { formatTable, type Table } from "@inset/bench";

/** Prints a table as Markdown, under its caption. */
export function printTable(caption: string, table: Table): void {
  console.log(`${caption}\n\n${formatTable(table)}\n`);
}
