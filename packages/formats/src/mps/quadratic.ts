import { filledFrom, ints } from "@inset/core/internal";
import type { QuadraticParts } from "@inset/model/internal";
import { Entries } from "../input/entries.js";
import { quote } from "../input/messages.js";
import type { Fields } from "./fields.js";
import type { NameTable } from "./name-table.js";
import { PairTable } from "./pair-table.js";

/** The sections that hold a symmetric matrix Q. */
export type QuadraticSection = "QUADOBJ" | "QSECTION" | "QMATRIX" | "QCMATRIX";

/** The quadratic terms of all functions, read one section after another. */
export class Quadratics {
  private readonly entries = new Entries(15);
  /** For each entry, its function and its line. */
  private functions = ints(16);
  private offsets = ints(16);
  private readonly functionsRead = new Set<number>();
  /** The open section: its function, its first entry, and how it states Q. */
  private target = -1;
  private first = 0;
  private section: QuadraticSection = "QUADOBJ";
  private isTriangle = true;
  private column = -1;

  constructor(
    private readonly fields: Fields,
    private readonly columns: NameTable,
  ) {}

  /** Begins the matrix of a function, or of a dropped row if `target` is −1. */
  open(section: QuadraticSection, target: number): void {
    if (target >= 0 && this.functionsRead.has(target))
      this.fields.fail("this row already has a quadratic section");
    this.functionsRead.add(target);
    this.target = target;
    this.section = section;
    this.isTriangle = section === "QUADOBJ" || section === "QSECTION";
  }

  /** Reads a record. */
  read(): void {
    const { fields, columns, entries } = this;
    if (fields.count !== 3 && fields.count !== 5) fields.expected("two columns and a value");
    if (!fields.holds(columns, 0, this.column))
      this.column = fields.declared(columns, 0, "COLUMNS");
    for (let field = 1; field < fields.count; field += 2) {
      const { column } = this;
      const other = fields.declared(columns, field, "COLUMNS");
      const value = fields.coefficient(field + 1);
      if (this.target < 0) continue;
      if (entries.length === this.offsets.length) {
        this.offsets = filledFrom(ints(4 * entries.length), this.offsets);
        this.functions = filledFrom(ints(4 * entries.length), this.functions);
      }
      this.offsets[entries.length] = fields.offset;
      this.functions[entries.length] = this.target;
      // QCMATRIX means xᵀQx, and the others ½xᵀQx. A triangle's entry stands for its mirror too.
      const whole = this.section === "QCMATRIX" || (this.isTriangle && other !== column);
      if (this.isTriangle && other > column) entries.add(other, column, value);
      else entries.add(column, other, whole ? value : value / 2);
    }
  }

  /** Ends a section. Programs disagree on repeated and unmatched entries, so both are refused. */
  close(): void {
    const { entries, first, section } = this;
    if (first === entries.length) return;
    const table = new PairTable(entries, entries.length - first);
    for (let entry = first; entry < entries.length; entry++) {
      if (table.add(entry)) continue;
      this.fail(
        entry,
        `is given twice${this.isTriangle ? `: ${section} takes one triangle, and QMATRIX both` : ""}`,
      );
    }
    for (let entry = first; !this.isTriangle && entry < entries.length; entry++) {
      if (
        table.find(entries.columns[entry], entries.rows[entry]) >= 0 ||
        entries.values[entry] === 0
      )
        continue;
      this.fail(entry, `has no mirror image: ${section} takes both triangles`);
    }
    this.first = entries.length;
  }

  /** The terms, once the file is read. */
  finish(): QuadraticParts {
    const { length, rows, columns, values } = this.entries;
    return {
      functions: this.functions.subarray(0, length),
      first: rows.subarray(0, length),
      second: columns.subarray(0, length),
      values: values.subarray(0, length),
    };
  }

  private fail(entry: number, fault: string): never {
    const pair = [this.entries.rows[entry], this.entries.columns[entry]].map((index) =>
      quote(this.columns.name(index)),
    );
    return this.fields.failAt(`the entry for ${pair.join(" and ")} ${fault}`, this.offsets[entry]);
  }
}
