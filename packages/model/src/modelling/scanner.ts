import type { InputError } from "@inset/core";
import { errorAt } from "./excerpt.js";

/** The kinds of token. Every way to write a symbol has the kind of its plain spelling. */
// biome-ignore format: a table
export type Token =
  | "number" | "name" | "label" | "end"
  | "+" | "-" | "*" | "/" | "^" | "(" | ")" | "[" | "]" | ","
  | "@" | "%" | ":" | "." | "<=" | ">=" | "==" | "<" | ">" | "!=";

// biome-ignore format: a table
const symbols: Readonly<Record<string, Token | undefined>> = {
  "+": "+", "-": "-", "−": "-", "–": "-", "*": "*", "×": "*", "·": "*", "⋅": "*", "/": "/", "÷": "/",
  "^": "^", "**": "^", "(": "(", ")": ")", "[": "[", "]": "]", ",": ",",
  "<=": "<=", "≤": "<=", "⩽": "<=", ">=": ">=", "≥": ">=", "⩾": ">=", "==": "==", "=": "==",
  "@": "@", "%": "%", ":": ":", "<": "<", ">": ">", "!=": "!=", "≠": "!=",
};

/** The mark that closes each opening quotation mark. */
const quotes: Readonly<Record<string, string | undefined>> = {
  '"': '"',
  "'": "'",
  "“": "”",
  "‘": "’",
};

const numberPattern = /(?:\d+\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?/y;
const commaInNumber = /(?<![\w.\u0080-\uffff])\d+,\d/y;
// Classes of Unicode characters take a millisecond to compile, so plain names avoid them.
const plainName = /[A-Za-z_]\w*(?![\w\u0080-\uffff])/y;
const anyName = /[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*/uy;

/** Where the name that starts at `from` ends, which is `from` if none does. */
function endOfName(text: string, from: number): number {
  plainName.lastIndex = anyName.lastIndex = from;
  if (plainName.test(text)) return plainName.lastIndex;
  return anyName.test(text) ? anyName.lastIndex : from;
}

/** Whether a formula could use the text as a name. */
export function isName(text: string): boolean {
  return text !== "" && endOfName(text, 0) === text.length;
}

/** Cuts a formula into tokens. */
export class Scanner {
  /** The formula. */
  readonly text: string;
  /** The kind of the current token. */
  token: Token = "end";
  /** Where the current token starts. */
  start = 0;
  private end = 0;

  /** Starts at the first token. */
  constructor(text: string) {
    this.text = text;
    this.advance();
  }

  /** The current token as it is written. */
  get word(): string {
    return this.text.slice(this.start, this.end);
  }

  /** Whether the current token is of this kind. */
  at(token: Token): boolean {
    return this.token === token;
  }

  /** Whether the current token is this name. No word is reserved: its place makes it a keyword. */
  atWord(word: string): boolean {
    return this.token === "name" && this.word === word;
  }

  /** Whether the current token is a comma within a number, as in 1,5. */
  atDecimalComma(): boolean {
    const { text } = this;
    let digits = this.start;
    while (digits > 0 && text[digits - 1] >= "0" && text[digits - 1] <= "9") digits--;
    commaInNumber.lastIndex = digits;
    return commaInNumber.test(text);
  }

  /** An error at a position, which is by default the current token. */
  error(reason: string, position = this.start): InputError {
    return errorAt(this.text, position, reason);
  }

  /** Moves to the next token. */
  advance(): void {
    const { text } = this;
    let start = this.end;
    while (start < text.length && isSpace(text[start])) start++;
    this.start = this.end = start;
    this.token = start === text.length ? "end" : this.scan();
  }

  private scan(): Token {
    const { text, start } = this;
    const first = text[start];
    const second = text[start + 1];
    if (second === "=" || second === "*") {
      const pair = symbols[first + second];
      this.end = start + 2;
      if (pair) return pair;
    }
    const single = symbols[first];
    this.end = start + 1;
    if (single) return single;
    numberPattern.lastIndex = start;
    if (numberPattern.test(text)) {
      this.end = numberPattern.lastIndex;
      return "number";
    }
    if (first === "." && endOfName(text, start + 1) > start + 1) return ".";
    const closing = quotes[first];
    if (closing) {
      this.end = text.indexOf(closing, start + 1) + 1;
      if (this.end > 0) return "label";
      throw this.error("this quotation mark is never closed");
    }
    this.end = endOfName(text, start);
    if (this.end > start) return "name";
    throw this.error(complaintAbout(String.fromCodePoint(text.codePointAt(start) ?? 0)));
  }
}

function isSpace(character: string): boolean {
  return character === " " || ((character < " " || character > "~") && character.trim() === "");
}

function complaintAbout(character: string): string {
  if (character === "!" || character === "&") return 'join conditions with "and", "or" and "not"';
  if ("⁰¹²³⁴⁵⁶⁷⁸⁹⁻".includes(character)) return 'write a power with "^", as in x^2';
  if (character === "|") return "write an absolute value as abs(x)";
  const code = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
  return `unexpected character ${JSON.stringify(character)} (U+${code})`;
}
