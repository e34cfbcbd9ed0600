import { InputError } from "@inset/core";
import { longDecimal, roomForDigit, shortDecimal } from "./decimal.js";
import { textOf } from "./decode.js";
import { notANumber, quote, spaceAdvice } from "./messages.js";

/** The bytes that the scanners look for. */
const tab = 9;
export const lineFeed = 10,
  carriageReturn = 13,
  space = 32;
export const hash = 35;
const plus = 43,
  minus = 45,
  point = 46,
  zero = 48,
  nine = 57,
  lowerD = 100,
  lowerE = 101;

/** What `peek` gives past the last byte. */
export const endOfFile = -1;

/** Reads words and numbers straight from UTF-8. Lines are counted only to report an error. */
export class Scanner {
  /** The offset of the next byte. */
  position = 0;

  constructor(
    readonly bytes: Uint8Array,
    readonly file: string | undefined,
  ) {}

  /** The byte at an offset. Reading past the end of an array would deoptimise the caller. */
  peek(offset: number): number {
    return offset < this.bytes.length ? this.bytes[offset] : endOfFile;
  }

  /** Moves past spaces and tabs, and gives the byte that follows them. */
  skipBlanks(): number {
    const { bytes } = this;
    for (; this.position < bytes.length; this.position++) {
      const byte = bytes[this.position];
      if (byte !== space && byte !== tab) return byte;
    }
    return endOfFile;
  }

  /** Moves to the start of the next line. False if the file ends first. */
  skipLine(): boolean {
    let byte = this.peek(this.position);
    while (!endsLine(byte)) byte = this.peek(++this.position);
    if (byte === endOfFile) return false;
    if (this.peek(++this.position) === lineFeed && byte === carriageReturn) this.position++;
    return true;
  }

  /** Whether only blanks and a # comment are left on the line. */
  atLineEnd(): boolean {
    const byte = this.skipBlanks();
    return byte === hash || endsLine(byte);
  }

  /** The next word on the line, which may be empty. */
  word(): string {
    this.skipBlanks();
    const start = this.position;
    while (this.peek(this.position) > space) this.position++;
    return textOf(this.bytes, start, this.position);
  }

  /** A whole number without a sign. */
  integer(): number {
    let byte = this.skipBlanks();
    const { bytes, position: start } = this;
    let position = start;
    let value = 0;
    // The loops over digits call nothing, since a file is read mostly before they are optimised.
    while (byte >= zero && byte <= nine) {
      value = 10 * value + (byte - zero);
      byte = ++position < bytes.length ? bytes[position] : endOfFile;
    }
    if (position === start || (byte > space && byte !== hash)) this.expected("a whole number");
    this.position = position;
    return value;
  }

  /** A correctly rounded number. Its exponent may be marked by Fortran's D, and it may be infinite. */
  real(): number {
    const { bytes } = this;
    const sign = this.skipBlanks();
    const first = sign === minus || sign === plus ? this.position + 1 : this.position;
    let position = first;
    let byte = this.peek(position);
    let head = 0;
    let tail = 0;
    let tailLength = 0;
    let pointAt = -1;
    for (; ; byte = ++position < bytes.length ? bytes[position] : endOfFile) {
      if (byte < zero || byte > nine) {
        if (byte !== point || pointAt >= 0) break;
        pointAt = position;
      } else if (head < roomForDigit) {
        head = 10 * head + (byte - zero);
      } else {
        tail = 10 * tail + (byte - zero);
        tailLength++;
      }
    }
    if (position - first === (pointAt < 0 ? 0 : 1)) return this.unusualReal();
    let exponent = pointAt < 0 ? 0 : pointAt + 1 - position;
    if ((byte | 32) === lowerE || (byte | 32) === lowerD) {
      const exponentSign = this.peek(++position);
      byte = exponentSign === minus || exponentSign === plus ? this.peek(++position) : exponentSign;
      if (!isDigit(byte)) return this.unusualReal();
      let written = 0;
      for (; isDigit(byte); byte = this.peek(++position)) written = 10 * written + (byte - zero);
      exponent += exponentSign === minus ? -written : written;
    }
    const value =
      tailLength === 0
        ? shortDecimal(head, exponent)
        : longDecimal(head, tail, tailLength, exponent);
    if (Number.isNaN(value) || (byte > space && byte !== hash)) return this.unusualReal();
    this.position = position;
    return sign === minus ? -value : value;
  }

  /** Throws, saying what stands here in place of what was wanted. */
  expected(wanted: string): never {
    const start = this.position;
    if (this.skipBlanks() === endOfFile)
      this.fail(`the file is truncated: expected ${wanted}`, start);
    const found = this.atLineEnd()
      ? "the end of the line"
      : quote(this.word() || textOf(this.bytes, start, start + 1));
    return this.fail(`expected ${wanted}, but found ${found}`, start);
  }

  /** Throws an error that gives the line and column of an offset. */
  fail(reason: string, offset = this.position): never {
    let line = 1;
    let column = 1;
    let lineStart = 0;
    for (let index = 0; index < offset; index++) {
      const byte = this.peek(index);
      if (byte === lineFeed || (byte === carriageReturn && this.peek(index + 1) !== lineFeed)) {
        line++;
        column = 1;
        lineStart = index + 1;
      } else if (!continuesCharacter(byte)) column++;
    }
    let lineEnd = offset;
    while (!endsLine(this.peek(lineEnd))) lineEnd++;
    const advice = spaceAdvice(textOf(this.bytes, lineStart, lineEnd));
    throw new InputError(reason + advice, { file: this.file, line, column });
  }

  /** Leaves to the engine what the exact shortcuts cannot settle. */
  private unusualReal(): number {
    if (this.atLineEnd()) this.expected("a number");
    const start = this.position;
    const word = this.word().split("#", 1)[0];
    const plain = word.replace("−", "-");
    if (plain === word) this.position = start + word.length;
    if (/^[+-]?inf(?:inity)?$/i.test(plain)) return plain[0] === "-" ? -Infinity : Infinity;
    if (!/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?$/i.test(plain))
      this.fail(notANumber(word), start);
    return Number(plain.replace(/d/i, "e"));
  }
}

/** Whether a byte is a line break or the end of the file. */
function endsLine(byte: number): boolean {
  return byte === lineFeed || byte === carriageReturn || byte === endOfFile;
}

/** Whether a byte of UTF-8 belongs to the same character as the one before it. */
export function continuesCharacter(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

function isDigit(byte: number): boolean {
  return byte >= zero && byte <= nine;
}
