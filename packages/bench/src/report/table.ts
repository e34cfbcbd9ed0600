/** One entry of a table. `undefined` or NaN marks a value that is absent. */
export type Cell = string | number | undefined;

/** Rows of cells under their headings. All rows have the same headings, in the same order. */
export type Table = readonly Readonly<Record<string, Cell>>[];

export function isAbsent(cell: Cell): boolean {
  return cell === undefined || Number.isNaN(cell);
}

/** A cell for people to read: whole numbers in full, and others to three digits. */
export function formatCell(cell: Cell): string {
  if (isAbsent(cell)) return "–";
  if (typeof cell !== "number") return String(cell);
  const size = Math.abs(cell);
  if (size >= 1e7 || (size < 1e-3 && size > 0)) return Number(cell.toPrecision(2)).toExponential();
  return String(size >= 1000 || Number.isInteger(cell) ? Math.round(cell) : +cell.toPrecision(3));
}

/** The same text with no control character, which could break a line or steer a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

/** A table as aligned Markdown, which reads as well in a terminal as it pastes into a page. */
export function formatTable(table: Table): string {
  const columns = Object.keys(table[0] ?? {}).map((heading) => {
    const cells = [heading, ...table.map((row) => row[heading])];
    const texts = cells.map((cell) => printable(formatCell(cell)).replace(/[\\|<[`]/g, "\\$&"));
    const width = texts.reduce((widest, text) => Math.max(widest, text.length), 3);
    const numeric = cells.some((cell) => typeof cell === "number");
    const padded = texts.map((text) => (numeric ? text.padStart(width) : text.padEnd(width)));
    return padded.toSpliced(1, 0, (numeric ? ":" : "").padStart(width, "-"));
  });
  const lines = columns[0]?.map((_, line) => `| ${columns.map((c) => c[line]).join(" | ")} |`);
  return lines?.join("\n") ?? "";
}
