import { InputError } from "@inset/core";

/** The most characters shown, so that the excerpt fits a terminal of 80 columns. */
const WIDTH = 72;

/** An error that gives the column of a position in a formula, and shows it. */
export function errorAt(formula: string, position: number, reason: string): InputError {
  return new InputError(
    reason,
    { column: position + 1 },
    { excerpt: excerptAt(formula, position) },
  );
}

/** The formula on one line, cut to the part around a position, and a caret under that position. */
function excerptAt(formula: string, position: number): string[] {
  const start = Math.max(0, Math.min(position - WIDTH / 2, formula.length - WIDTH));
  const end = start + WIDTH;
  const before = (start > 0 ? "…" : "") + printable(formula.slice(start, position)).trimStart();
  const after = printable(formula.slice(position, end)) + (end < formula.length ? "…" : "");
  return [`  ${before}${after}`.trimEnd(), `  ${" ".repeat(columnsOf(before))}^`];
}

/** Line breaks, tabs and invisible characters would part the caret from its place. */
function printable(text: string): string {
  return text.replace(/\s/g, " ").replace(/[\p{Cc}\p{Cf}\p{Cs}]/gu, "\ufffd");
}

/** In a terminal, an accent takes no column, and a letter of an East Asian script takes two. */
function columnsOf(text: string): number {
  const wide = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu;
  return [...text.replace(/\p{Mn}/gu, "").replace(wide, "  ")].length;
}
