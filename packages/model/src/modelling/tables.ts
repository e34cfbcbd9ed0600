import { InputError } from "@inset/core";
import { suggestion } from "@inset/core/internal";
import { describe, isList, isRecord } from "../input.js";
import { isName } from "./scanner.js";

/** The cells of a table, in code or in a file. A cell is checked only when its column is read. */
export interface Cells {
  /** What messages call the table. */
  readonly title: string;
  /** The heading of each column, as written. */
  readonly headings: readonly string[];
  /** The number of rows below the headings. */
  readonly length: number;
  /** A column as finite numbers. */
  numbers(column: number): readonly number[];
  /** A column as text, none of it blank. */
  labels(column: number): readonly string[];
  /** Where a cell is, for messages. */
  where(row: number, column: number): string;
}

/** So that a message about a very wide table stays short. */
const MOST_NAMES_LISTED = 20;

/**
 * Named columns of equal length. Its errors have no place: their reason says where the cell is, and
 * the caller adds the formula that asked for it.
 */
export class Table {
  /** What a formula calls each column, in normal form. */
  readonly names: readonly string[];
  /** The number of rows. */
  readonly length: number;
  private readonly cells: Cells;
  private readonly columns: ReadonlyMap<string, number>;
  private readonly read: (readonly number[] | undefined)[] = [];

  /** Names the columns, and reads none yet. */
  constructor(cells: Cells) {
    this.cells = cells;
    this.length = cells.length;
    this.names = namesFor(cells.headings);
    this.columns = new Map(this.names.map((name, column) => [name, column]));
  }

  /** A column as finite numbers. */
  numbers(name: string): readonly number[] {
    const column = this.columnOf(name);
    this.read[column] ??= this.cells.numbers(column);
    return this.read[column];
  }

  /** A column as text, such as the labels of a set. They may repeat. */
  labels(name: string): readonly string[] {
    return this.cells.labels(this.columnOf(name));
  }

  /** Where a cell is, for messages. Rows count from 0. */
  where(row: number, name: string): string {
    return this.cells.where(row, this.columnOf(name));
  }

  private columnOf(name: string): number {
    const column = this.columns.get(name.normalize());
    if (column !== undefined) return column;
    const { names } = this;
    const folded = name.normalize().toLowerCase();
    const alike = [...names.keys()].filter((index) => names[index].toLowerCase() === folded);
    if (alike.length === 1) return alike[0];
    const listed = names.slice(0, MOST_NAMES_LISTED).join(", ");
    const advice =
      suggestion(name, names) ||
      `. Its columns are: ${listed}${names.length > MOST_NAMES_LISTED ? ", …" : ""}`;
    throw new InputError(`${this.cells.title} has no column "${name}"${advice}`);
  }
}

/** "Mass (kg)" becomes `Mass_kg`, "2024" `_2024`, a second "x" `x_2`, and a blank third `column_3`. */
function namesFor(headings: readonly string[]): string[] {
  const written = headings.map((heading) => heading.trim().normalize());
  const reserved = new Set(written);
  const counts = new Map<string, number>();
  const taken = new Set<string>();
  return written.map((heading, column) => {
    const stem = isName(heading) ? heading : nameLike(heading) || `column_${column + 1}`;
    let count = counts.get(stem) ?? 1;
    let name = stem;
    while (taken.has(name) || (name !== heading && reserved.has(name))) name = `${stem}_${++count}`;
    counts.set(stem, count);
    taken.add(name);
    return name;
  });
}

function nameLike(heading: string): string {
  const joined = (heading.match(/[\p{L}\p{M}\p{Nd}_₀-₉]+/gu) ?? []).join("_");
  return joined === "" || isName(joined) ? joined : `_${joined}`;
}

/** The table called `name`: an object of columns, a list of records, or one read from a file. */
export function readTable(name: string, given: unknown): Table {
  if (given instanceof Table) return given;
  const path = `tables.${name}`;
  if (Array.isArray(given)) return fromRecords(name, given);
  if (isRecord(given) && typeof given.file !== "string") return fromColumns(name, given);
  const advice =
    typeof given === "string" || isRecord(given) ? ". To read a file, use parseTable" : "";
  const reason = `must be an object of columns or a list of records, but is ${describe(given)}`;
  throw new InputError(reason + advice, { path });
}

function fromColumns(name: string, given: Readonly<Record<string, unknown>>): Table {
  const headings = Object.keys(given);
  const columns: unknown[][] = [];
  for (const heading of headings) {
    const column = given[heading];
    const path = `tables.${name}.${heading}`;
    if (!isList(column))
      throw new InputError(`must be a list, but is ${describe(column)}`, { path });
    if (columns.length > 0 && column.length !== columns[0].length) {
      const reason = `has ${column.length} entries, but ${headings[0]} has ${columns[0].length}`;
      throw new InputError(reason, { path });
    }
    columns.push(Array.from(column));
  }
  return tableOf(name, headings, columns, (row, heading) => `${name}.${heading}[${row}]`);
}

function fromRecords(name: string, records: readonly unknown[]): Table {
  const columns = new Map<string, unknown[]>();
  for (const [row, record] of records.entries()) {
    if (!isRecord(record)) {
      const reason = `must be a record, such as { x: 1, y: 2 }, but is ${describe(record)}`;
      throw new InputError(reason, { path: `tables.${name}[${row}]` });
    }
    for (const heading of Object.keys(record)) {
      const column = columns.get(heading) ?? new Array(records.length);
      column[row] = record[heading];
      columns.set(heading, column);
    }
  }
  const where = (row: number, heading: string) => `${name}[${row}].${heading}`;
  return tableOf(name, [...columns.keys()], [...columns.values()], where);
}

function tableOf(
  name: string,
  headings: readonly string[],
  columns: readonly (readonly unknown[])[],
  placeOf: (row: number, heading: string) => string,
): Table {
  const length = columns[0]?.length ?? 0;
  if (length === 0) throw new InputError("has no rows", { path: `tables.${name}` });
  const where = (row: number, column: number) => placeOf(row, headings[column]);
  const refuse = (row: number, column: number, wanted: string): never => {
    const cell = columns[column][row] ?? "";
    const found = cell === "" ? "blank" : describe(cell);
    throw new InputError(`${where(row, column)} must be ${wanted}, but is ${found}`);
  };
  return new Table({
    title: `the table ${name}`,
    headings,
    length,
    where,
    numbers: (column) =>
      Array.from(columns[column], (cell, row) =>
        typeof cell === "number" && Number.isFinite(cell)
          ? cell
          : refuse(row, column, "a finite number"),
      ),
    labels: (column) =>
      Array.from(columns[column], (cell, row) =>
        (typeof cell === "string" && cell !== "") || Number.isFinite(cell)
          ? String(cell)
          : refuse(row, column, "a label"),
      ),
  });
}
