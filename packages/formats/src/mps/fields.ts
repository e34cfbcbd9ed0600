import { textOf } from "../input/decode.js";
import { nonBreakingSpace, notANumber, quote } from "../input/messages.js";
import { carriageReturn, continuesCharacter, lineFeed, Scanner, space } from "../input/scanner.js";
import type { NameTable } from "./name-table.js";

const dollar = 36,
  asterisk = 42;

/** No record has more fields than this, so later ones are only counted. */
const mostFields = 6;

/** Where the fields of a fixed record begin and end, from 0. A number may run into the gap after it. */
const fixedStarts = [1, 4, 14, 24, 39, 49];
const fixedEnds = [3, 12, 22, 39, 47, 72];
const fixedNumbers = [3, 5];

/** The fields of one line of an MPS file after another, as offsets into its bytes. */
export class Fields {
  /** How many the line has. Blank fields of a fixed record are left out. */
  count = 0;
  /** Whether the line begins with a blank, as data does and the title of a section does not. */
  indented = false;
  /** Whether a field that begins with `$` is a name. If not, it begins a comment. */
  isName: (field: number) => boolean = () => false;
  private readonly starts = new Int32Array(mostFields);
  private readonly ends = new Int32Array(mostFields);
  private readonly scanner: Scanner;
  private lineStart = 0;
  private lineEnd = -1;
  /** How far the last record that named its column was indented. */
  private nameIndent = Infinity;

  constructor(
    private readonly bytes: Uint8Array,
    file: string | undefined,
  ) {
    this.scanner = new Scanner(bytes, file);
  }

  /** The offset of the current line. */
  get offset(): number {
    return this.lineStart;
  }

  /** Splits the next line that is neither blank nor a comment at its blanks. False at the end. */
  next(): boolean {
    const { bytes } = this;
    do {
      this.lineStart = this.lineEnd + 1;
      if (this.lineStart >= bytes.length) return false;
      this.splitAtBlanks();
    } while (this.count === 0 || bytes[this.lineStart] === asterisk);
    this.indented = this.starts[0] > this.lineStart;
    return true;
  }

  /** Splits the line again by the columns of the fixed format, whose names may hold spaces. */
  splitAtColumns(): void {
    const { bytes, starts, ends } = this;
    this.count = 0;
    let field = 0;
    let column = -1;
    let previous = -1;
    for (let offset = this.lineStart; offset < this.lineEnd; offset++) {
      if (!continuesCharacter(bytes[offset])) column++;
      if (bytes[offset] <= space) continue;
      while (column >= fixedEnds[field]) field++;
      // Punched cards were numbered from column 73.
      if (column >= 72 && bytes[offset - 1] <= space) break;
      const isInside = column >= fixedStarts[field];
      if (bytes[offset] === dollar && (!isInside || fixedNumbers.includes(field))) break;
      if (!isInside) {
        if (this.cutComment()) return;
        this.failAt("this lies outside the fields of fixed MPS", offset);
      }
      if (field !== previous) starts[this.count++] = offset;
      ends[this.count - 1] = offset + 1;
      previous = field;
    }
    this.cutComment();
  }

  /**
   * In a record of a column and one or two pairs, the field where the pairs begin. That is 0 if the
   * name is blank, which repeats the last. Indentation tells this from a record that lost a field.
   */
  firstPair(shape: string): number {
    const indent = this.starts[0] - this.lineStart;
    if (this.count === 3 || this.count === 5) {
      this.nameIndent = indent;
      return 1;
    }
    const isBlank = (this.count === 2 || this.count === 4) && indent > this.nameIndent;
    return isBlank ? 0 : this.expected(shape);
  }

  /** Begins a section, whose first record has no name to repeat. */
  forgetColumn(): void {
    this.nameIndent = Infinity;
  }

  /** The text of all lines before this one. */
  textBefore(): string {
    return textOf(this.bytes, 0, this.lineStart);
  }

  /** The text of a field. */
  text(field: number): string {
    return textOf(
      this.bytes,
      this.starts[field],
      Math.min(this.ends[field], this.starts[field] + 256),
    );
  }

  /** The rest of the line from a field on, as that one field. */
  joinFrom(field: number): void {
    this.ends[field] = this.ends[Math.min(this.count, mostFields) - 1];
    this.count = field + 1;
  }

  /** A field of one or two letters, in upper case, or else "". */
  code(field: number): string {
    const start = this.starts[field];
    const length = this.ends[field] - start;
    const first = this.bytes[start] & ~32;
    if (length === 1) return String.fromCharCode(first);
    return length === 2 ? String.fromCharCode(first, this.bytes[start + 1] & ~32) : "";
  }

  /** The number in a field, which may be infinite. */
  limit(field: number): number {
    const { scanner } = this;
    scanner.position = this.starts[field];
    const value = scanner.real();
    if (scanner.position !== this.ends[field]) this.fail(notANumber(this.text(field)), field);
    return value;
  }

  /** The finite number in a field. */
  coefficient(field: number): number {
    const value = this.limit(field);
    return Number.isFinite(value) ? value : this.fail("this number must be finite", field);
  }

  /** The index of the name in a field, or −1. */
  find(names: NameTable, field: number): number {
    return names.find(this.bytes, this.starts[field], this.ends[field]);
  }

  /** The index of the name in a field, which must have been declared in a section. */
  declared(names: NameTable, field: number, section: string): number {
    const index = this.find(names, field);
    return index >= 0
      ? index
      : this.fail(`${quote(this.text(field))} is not declared in ${section}`, field);
  }

  /** The index of the name in a field, which is added if it is new. */
  intern(names: NameTable, field: number): number {
    const { bytes } = this;
    // At either end of a name it would make a second name that looks like the first.
    if (bytes[this.starts[field]] > 127 || bytes[this.ends[field] - 1] > 127) {
      const name = this.text(field);
      if (nonBreakingSpace.test(name[0] + name.slice(-1)))
        this.fail(`the name ${quote(name)} begins or ends with a blank`, field);
    }
    return names.intern(bytes, this.starts[field], this.ends[field]);
  }

  /** Whether a field holds the name with this index, which may be −1. */
  holds(names: NameTable, field: number, index: number): boolean {
    return index >= 0 && names.matches(index, this.bytes, this.starts[field], this.ends[field]);
  }

  /** Throws, saying what the line should have held. */
  expected(shape: string): never {
    if (this.lineEnd === this.bytes.length)
      this.fail("the file is truncated: it ends before ENDATA");
    return this.fail(
      `expected ${shape}, but found ${this.count} field${this.count === 1 ? "" : "s"}`,
    );
  }

  /** Throws an error at a field. */
  fail(reason: string, field = 0): never {
    return this.failAt(reason, this.starts[field]);
  }

  /** Throws an error at an offset. */
  failAt(reason: string, offset: number): never {
    return this.scanner.fail(reason, Math.min(offset, this.bytes.length));
  }

  /** Drops the fields from a `$` that is no name. True if there was one. */
  private cutComment(): boolean {
    const stored = Math.min(this.count, mostFields);
    for (let field = 0; field < stored; field++) {
      if (this.bytes[this.starts[field]] !== dollar || this.isName(field)) continue;
      this.count = field;
      return true;
    }
    return false;
  }

  private splitAtBlanks(): void {
    const { bytes, starts, ends } = this;
    const { length } = bytes;
    let count = 0;
    let inComment = false;
    let hasDollar = false;
    let offset = this.lineStart;
    while (offset < length) {
      const byte = bytes[offset];
      if (byte <= space) {
        if (byte === lineFeed || byte === carriageReturn) break;
        offset++;
        continue;
      }
      const start = offset++;
      while (offset < length && bytes[offset] > space) offset++;
      if (byte === dollar) {
        hasDollar = true;
        if (offset === start + 1) inComment = true;
      }
      if (inComment) continue;
      if (count < mostFields) {
        starts[count] = start;
        ends[count] = offset;
      }
      count++;
    }
    this.count = count;
    this.lineEnd = offset;
    if (hasDollar) this.cutComment();
  }
}
