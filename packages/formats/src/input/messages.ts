import type { ReadOptions } from "../options.js";

/** Text from a file, made short and printable for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text).replace(
    /[\x7f-\xa0\u2000-\u200f\u2028-\u202f\ufeff]/g,
    (invisible) => `\\u${invisible.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Passes a warning to the caller, or else to the console, under the name of the file. */
export function warn(options: ReadOptions, message: string): void {
  const text = options.name ? `${options.name}: ${message}` : message;
  if (options.onWarning) options.onWarning(text);
  else console.warn(text);
}

/** The blanks that web pages and word processors put in place of a space. */
export const nonBreakingSpace = /[\u00a0\u2007\u202f]/;

/** A sentence to append that names a line's non-breaking space, or "" if it has none. */
export function spaceAdvice(line: string): string {
  const found = nonBreakingSpace.exec(line);
  if (!found) return "";
  const code = found[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  return `. Column ${found.index + 1} holds a non-breaking space (U+${code}): replace it with a plain space`;
}

/** Why a word is not a number. */
export function notANumber(word: string): string {
  return /^[+-]?[\d.]*,[\d,.]+(?:[ed][+-]?\d+)?$/i.test(word)
    ? `${quote(word)} has a comma: write numbers with a decimal point and no thousands separator`
    : `expected a number, but found ${quote(word)}`;
}
