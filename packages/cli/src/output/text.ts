import type { InputError } from "@inset/solver";
import type { Host, Output } from "../host.js";

const WIDEST = 100;
const DIGITS = 10;

/** What stands between the columns of a table. */
export const GAP = "   ";

/** Spells out the characters with which a name could move the cursor or reorder a line. */
export function harmless(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Prints lines, all made harmless. That leaves a line of JSON valid, with the same value. */
export function print(output: Output, lines: readonly string[]): void {
  output.write(`${lines.map(harmless).join("\n")}\n`);
}

/** Prints an error or a warning. */
export function complain({ process }: Host, message: string): void {
  print(process.stderr, [`inset: ${message}`]);
}

/** Prints bad input's error. Only its excerpt may take lines of its own. */
export function complainOf(host: Host, { message, excerpt = [] }: InputError): void {
  const lines = message.split("\n");
  const shown = lines.splice(lines.length - excerpt.length);
  complain(host, lines.join("\n"));
  if (shown.length > 0) print(host.process.stderr, shown);
}

/** The width to which prose is wrapped. */
export function widthOf({ columns }: Output): number {
  return Math.min(columns || WIDEST, WIDEST);
}

/** Breaks prose into lines. The first gets the prefix, and the others as much space. */
export function wrap(text: string, width: number, prefix = ""): string[] {
  const room = Math.max(20, width - prefix.length);
  const lines = harmless(text).match(new RegExp(`\\S.{0,${room - 1}}(?= |$)|\\S+`, "gu")) ?? [];
  return lines.map((line, index) => (index === 0 ? prefix : " ".repeat(prefix.length)) + line);
}

/** Sets rows in columns, each aligned as its character in `alignment` says: "<" or ">". */
export function table(alignment: string, rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(harmless));
  const widths = [...alignment].map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, row[column].length), 0),
  );
  const pad = (cell: string, column: number) =>
    alignment[column] === ">" ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return cells.map((row) => row.map(pad).join(GAP).trimEnd());
}

/** Joins the blocks that have lines, with an empty line between them. */
export function paragraphs(blocks: readonly (readonly string[])[]): string[] {
  return blocks.flatMap((lines) => (lines.length > 0 ? ["", ...lines] : [])).slice(1);
}

/** A number to so many significant digits, with no trailing zeros. */
export function decimal(value: number, digits = DIGITS): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size > 0 && (size < 1e-4 || size >= 1e10) ? rounded.toExponential() : String(rounded);
}

/** Like `decimal`, but never above the value ("down") or never below it, so a bound stays true. */
export function directed(value: number, direction: "down" | "up"): string {
  const sign = direction === "up" ? 1 : -1;
  const nearest = decimal(value);
  if (!(sign * Number(nearest) < sign * value)) return nearest;
  const exponent = Number(value.toExponential().split("e")[1]);
  return decimal(Number(nearest) + sign * 10 ** (exponent + 1 - DIGITS));
}

/** A count with its noun, such as "1 variable" or "3 inequalities". */
export function counted(count: number, noun: string): string {
  return `${count} ${count === 1 ? noun : `${noun.replace(/y$/, "ie")}s`}`;
}

/** The first few names of a list, and how many more there are. */
export function someOf(names: readonly string[], most = 5): string {
  const more = names.length - most;
  return names.slice(0, most).join(", ") + (more > 0 ? ` and ${more} more` : "");
}
