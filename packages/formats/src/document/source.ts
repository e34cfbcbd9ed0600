import { InputError, type Place } from "@inset/core";

/** The text of a YAML or JSON file, with line feeds alone. */
export interface Source {
  /** The text. */
  readonly text: string;
  /** The name of the file. */
  readonly file: string | undefined;
}

/** The line and column of an offset. */
export function placeAt({ text, file }: Source, offset: number): Place {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf("\n"); end >= 0 && end < offset; end = text.indexOf("\n", end + 1)) {
    line++;
    lineStart = end + 1;
  }
  return { file, line, column: offset - lineStart + 1 };
}

/** Throws an error at an offset. */
export function failAt(source: Source, offset: number, reason: string): never {
  throw new InputError(reason, placeAt(source, offset));
}

/** Like `numberOrText`, but a code with leading zeros, such as "007", stays whole as a label. */
export function quotedValue(text: string): number | string {
  return /^0\d+$/.test(text) ? text : numberOrText(text);
}

/** A number if the text spells one, quoted or not. Any other text is a formula. */
export function numberOrText(text: string): number | string {
  if (/^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i.test(text)) return Number(text);
  if (/^[+-]?\.inf$/i.test(text)) return text[0] === "-" ? -Infinity : Infinity;
  return text;
}
