import { InputError } from "@inset/core";
import { textOf } from "../input/decode.js";
import { endOfFile, hash, lineFeed, Scanner } from "../input/scanner.js";
import type { BinaryLayout } from "./header.js";

/** The items of an .nl file's segments, which are the same in its text and binary forms. */
export interface Tokens {
  /** The character that opens a record, or `endOfFile`. */
  key(): number;
  /** A count or an index, which is never negative. */
  integer(): number;
  /** The code of an operator. */
  opcode(): number;
  /** A number, which is never NaN. */
  real(): number;
  /** A signed whole number that the binary form stores in this many bytes. */
  signed(size: 2 | 4): number;
  /** The name of a suffix or a function. */
  word(): string;
  /** Ends a record. */
  endRecord(): void;
  /** Throws an error at the start of the current record. */
  fail(reason: string): never;
}

/** Reads an index, and checks it against the number of things that it chooses from. */
export function readIndex(tokens: Tokens, count: number, what: string): number {
  const index = tokens.integer();
  if (index >= count) tokens.fail(`there is no ${what} ${index}: the header declares ${count}`);
  return index;
}

/** Reads a number that must be finite. */
export function readCoefficient(tokens: Tokens): number {
  const value = tokens.real();
  if (!Number.isFinite(value)) tokens.fail("this number must be finite");
  return value;
}

/** The text form: one record a line, and perhaps a comment. */
export class TextTokens extends Scanner implements Tokens {
  private recordStart = 0;

  key(): number {
    let key = this.peek(this.position);
    // Blanks, line breaks and the mark of a comment all come before the digits and letters.
    if (key <= hash) {
      while (this.atLineEnd() && this.skipLine());
      key = this.peek(this.position);
    }
    if (key === endOfFile) return key;
    this.recordStart = this.position++;
    return key;
  }

  opcode(): number {
    return this.integer();
  }

  signed(): number {
    return this.real();
  }

  endRecord(): void {
    if (this.peek(this.position) === lineFeed) this.position++;
    else if (!this.atLineEnd()) this.expected("the end of the line");
    // Only the line break shows that the last number is whole.
    else if (!this.skipLine())
      this.fail("the file may be truncated: its last line must end with a line break");
    this.recordStart = this.position;
  }

  override fail(reason: string, offset = this.recordStart): never {
    return super.fail(reason, offset);
  }
}

/** The binary form, in either byte order. */
export class BinaryTokens implements Tokens {
  private readonly view: DataView;
  private position: number;

  /** Goes on from where the scanner of the header stopped. */
  constructor(
    private readonly source: Scanner,
    private readonly layout: BinaryLayout,
  ) {
    const { bytes, position } = source;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.position = position;
  }

  key(): number {
    return this.position < this.view.byteLength ? this.view.getUint8(this.position++) : endOfFile;
  }

  integer(): number {
    return this.view.getUint32(this.advance(4), this.layout.littleEndian);
  }

  opcode(): number {
    return this.signed(this.layout.shortOpcodes ? 2 : 4);
  }

  real(): number {
    const value = this.view.getFloat64(this.advance(8), this.layout.littleEndian);
    return Number.isNaN(value) ? this.fail("expected a number, but found NaN") : value;
  }

  signed(size: 2 | 4): number {
    const { view, layout } = this;
    const offset = this.advance(size);
    return size === 2
      ? view.getInt16(offset, layout.littleEndian)
      : view.getInt32(offset, layout.littleEndian);
  }

  word(): string {
    const start = this.advance(this.integer());
    return textOf(this.source.bytes, start, Math.min(this.position, start + 1024));
  }

  endRecord(): void {}

  fail(reason: string): never {
    throw new InputError(reason, { file: this.source.file, path: `byte ${this.position}` });
  }

  private advance(size: number): number {
    if (this.position + size > this.view.byteLength) this.fail("the file is truncated");
    this.position += size;
    return this.position - size;
  }
}
