import { InputError } from "@inset/core";
import type { Cells } from "@inset/model/internal";
import { quote } from "../input/messages.js";
import { cleaned, type Grid, isBlank, type Row } from "./grid.js";
import { type DecimalMark, evidenceIn, isNumber, numberIn } from "./numbers.js";

const markNames = { ".": "point", ",": "comma" };
/** A total that was rounded for display still agrees with the sum to this share. */
const TOTAL_TOLERANCE = 1e-3;

/** The cells below the headings of a file, read as they are asked for. */
export class Sheet implements Cells {
  /** The file, and its row of headings if that is not the first. */
  readonly title: string;
  /** As written. */
  readonly headings: readonly string[];
  /** The number of rows that are not blank. */
  readonly length: number;
  /** The index in the grid of each of those. */
  private readonly kept: number[] = [];

  /** Refuses a grid with no data, or with cells that may have slipped into the wrong column. */
  constructor(
    private readonly file: string,
    private readonly grid: Grid,
    private readonly decimal: DecimalMark | undefined,
  ) {
    const { rows, header } = grid;
    if (rows.every(isBlank)) throw new InputError(`${file} is empty`);
    for (let index = header + 1; index < rows.length; index++) {
      if (!isBlank(rows[index])) this.kept.push(index);
    }
    this.length = this.kept.length;
    if (this.length === 0) {
      throw new InputError(`${file} has no rows below its headings, in row ${header + 1}`);
    }
    this.title = `${file}, with headings in row ${header + 1},`;
    this.headings = rows[header].map((cell) => cleaned(cell));
    const named = this.headings.findLastIndex((heading) => heading !== "") + 1;
    this.kept.forEach((index, row) => {
      if (rows[index].length > this.headings.length) this.requireNoSurplus(rows[index], row, named);
    });
  }

  /** A column as finite numbers. */
  numbers(column: number): number[] {
    const cells = this.cellsOf(column);
    const mark = this.decimal ?? this.markOf(cells, column);
    const numbers = cells.map((cell, row) => {
      const value = numberIn(cell, mark);
      return Number.isFinite(value) ? value : this.refuse(row, column, whyNot(cell, mark));
    });
    this.requireNoTotal(numbers, column);
    return numbers;
  }

  /** A column as text. */
  labels(column: number): string[] {
    return this.cellsOf(column).map(
      (cell, row) => cell || this.refuse(row, column, "the cell is blank, but a label is needed"),
    );
  }

  /** The file, and the row and column as a spreadsheet shows them. */
  where(row: number, column: number): string {
    const heading = this.headings[column] ? ` (${quote(this.headings[column])})` : "";
    return `${this.file}, row ${this.kept[row] + 1}, column ${lettersOf(column)}${heading}`;
  }

  private cellsOf(column: number): string[] {
    return this.kept.map((index) => cleaned(this.grid.rows[index][column]));
  }

  private markOf(cells: readonly string[], column: number): DecimalMark {
    const { ".": point, ",": comma, either } = evidenceIn(cells);
    if (point !== undefined && comma !== undefined) {
      const [first, second] = [Math.min(point, comma), Math.max(point, comma)];
      const other = `${quote(cells[first])} in row ${this.kept[first] + 1}`;
      this.refuse(second, column, `${quote(cells[second])} and ${other} differ in decimal mark`);
    }
    if (comma !== undefined) return ",";
    if (point !== undefined || either === undefined) return ".";
    const cell = cells[either];
    const mark = cell.includes(",") ? "," : ".";
    if (this.isCustomary(mark)) return mark;
    const readings = `${numberIn(cell, ".")} or ${numberIn(cell, ",")}`;
    const setting = (given: string) => `{ file: ${quote(this.file)}, decimal: "${given}" }`;
    const advice = `Give the table as ${setting(".")} for the first, or ${setting(",")} for the second`;
    return this.refuse(either, column, `${quote(cell)} could be ${readings}. ${advice}`);
  }

  /** Whether the rest of the file shows a mark to be decimal. Semicolons go with decimal commas. */
  private isCustomary(mark: DecimalMark): boolean {
    const evidence = this.headings.map((_, column) => evidenceIn(this.cellsOf(column)));
    const shows = (shown: DecimalMark) => evidence.some((column) => column[shown] !== undefined);
    const hasSemicolons = this.grid.separator === ";";
    return mark === "."
      ? !shows(",") && (shows(".") || !hasSemicolons)
      : !shows(".") && shows(",") && hasSemicolons;
  }

  private requireNoSurplus(cells: Row, row: number, named: number): void {
    const column = cells.findIndex((cell, index) => index >= named && cell.trim() !== "");
    if (column < 0) return;
    const advice = `Put quotes around any cell that holds ${quote(this.grid.separator)}`;
    const headings = `the headings in row ${this.grid.header + 1}`;
    this.refuse(row, column, `${quote(cells[column])} lies beyond ${headings}. ${advice}`);
  }

  /** A spreadsheet's row of totals would pass for one more observation. */
  private requireNoTotal(numbers: readonly number[], column: number): void {
    const last = this.length - 1;
    const isLabel = (cell: string) => /^\s*(?:(?:grand )?totals?|sum):?\s*$/i.test(cell);
    if (last < 2 || !this.grid.rows[this.kept[last]].some(isLabel)) return;
    const sum = numbers.slice(0, last).reduce((total, value) => total + value);
    if (Math.abs(sum - numbers[last]) >= TOTAL_TOLERANCE * Math.abs(sum)) return;
    this.refuse(last, column, "this is the total of the rows above. Remove its row");
  }

  private refuse(row: number, column: number, cause: string): never {
    throw new InputError(`${this.where(row, column)}: ${cause}`);
  }
}

function whyNot(cell: string, mark: DecimalMark): string {
  if (cell === "") return "the cell is blank, but a number is needed";
  if (!Number.isNaN(numberIn(cell, mark))) return `${quote(cell)} is too large a number`;
  if (isNumber(cell)) return `${quote(cell)} is not a number with a decimal ${markNames[mark]}`;
  if (isNumber(cell.replace(/^\((.*)\)$|^(.*)-$/, "$1$2"))) {
    return `${quote(cell)} is not a number. If it is negative, save it with a minus in front`;
  }
  const advice = /\d/.test(cell) && /[%\p{Sc}]/u.test(cell) ? ". Save it without its unit" : "";
  return `${quote(cell)} is not a number${advice}`;
}

/** A, …, Z, AA, and so on. */
function lettersOf(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : lettersOf(Math.floor(column / 26) - 1) + letter;
}
