import type { ReadOptions } from "../options.js";

/** Text from a file, made short and printable for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text).replace(
    /[\x7f-\xa0\u2000-\u200f\u2028-\u202f\ufeff]/g,
    (invisible) => `\\u${invisible.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Passes a warning to the caller, under the name of the file. */
export function warn(options: ReadOptions, message: string): void {
  options.onWarning?.(options.name ? `${options.name}: ${message}` : message);
}

/** Why a word is not a number. */
export function notANumber(word: string): string {
  return /^[+-]?[\d.]*,[\d,.]+(?:[ed][+-]?\d+)?$/i.test(word)
    ? `${quote(word)} has a comma: write numbers with a decimal point and no thousands separator`
    : `expected a number, but found ${quote(word)}`;
}
