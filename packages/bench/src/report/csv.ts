import { type Cell, isAbsent, type Table } from "./table.js";

/** A table as CSV, with numbers in full. The byte-order mark tells spreadsheets that it is UTF-8. */
export function formatCsv(table: Table): string {
  const headings = Object.keys(table[0] ?? {});
  const rows = [headings, ...table.map((row) => headings.map((heading) => row[heading]))];
  return `\uFEFF${rows.map((row) => `${row.map(fieldOf).join(",")}\r\n`).join("")}`;
}

function fieldOf(cell: Cell): string {
  if (typeof cell !== "string") return isAbsent(cell) ? "" : String(cell);
  // A spreadsheet runs a cell that starts with one of these as a formula, even within quotes.
  const text = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(cell) ? `'${cell}` : cell;
  return `"${text.replaceAll('"', '""')}"`;
}
