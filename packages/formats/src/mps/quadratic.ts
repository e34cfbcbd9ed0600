import { filledFrom, ints } from "@inset/core/internal";
import type { QuadraticParts } from "@inset/model/internal";
import { Entries } from "../input/entries.js";
import { quote } from "../input/messages.js";
import type { Fields } from "./fields.js";
import type { NameTable } from "./name-table.js";
import { PairTable } from "./pair-table.js";

/** The sections that hold a symmetric matrix Q. */
export type QuadraticSection = "QUADOBJ" | "QSECTION" | "QMATRIX" | "QCMATRIX";

/** Mirror images may differ by this share: a field of fixed MPS can hold as few as six digits. */
const mirrorTolerance = 1e-5;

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
  }

  /** Reads a record. */
  read(): void {
    const { fields, columns, entries } = this;
    const first = fields.firstPair("two columns and a value");
    if (first === 1 && !fields.holds(columns, 0, this.column))
      this.column = fields.declared(columns, 0, "COLUMNS");
    for (let field = first; field < fields.count; field += 2) {
      const other = fields.declared(columns, field, "COLUMNS");
      const value = fields.coefficient(field + 1);
      if (this.target < 0) continue;
      if (entries.length === this.offsets.length) {
        this.offsets = filledFrom(ints(4 * entries.length), this.offsets);
        this.functions = filledFrom(ints(4 * entries.length), this.functions);
      }
      this.offsets[entries.length] = fields.offset;
      this.functions[entries.length] = this.target;
      entries.add(this.column, other, value);
    }
  }

  /** Ends a section, and turns its entries into terms. */
  close(warnings: string[]): void {
    const { entries, first, section } = this;
    if (first === entries.length) return;
    const { rows, columns, values } = entries;
    const isWhole = this.hasBothTriangles();
    if (isWhole && !section.endsWith("MATRIX"))
      warnings.push(`${section} has both triangles, so it is read as the whole matrix`);
    for (let entry = first; entry < entries.length; entry++) {
      const [row, column] = [rows[entry], columns[entry]];
      // QCMATRIX means xᵀQx, and the others ½xᵀQx. A triangle's entry stands for its mirror too.
      if (section !== "QCMATRIX" && (isWhole || row === column)) values[entry] /= 2;
      if (!isWhole && column > row) [rows[entry], columns[entry]] = [column, row];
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

  /** Programs disagree on repeated entries and on a part of a second triangle, so both are refused. */
  private hasBothTriangles(): boolean {
    const { entries, first, section } = this;
    const { rows, columns, values } = entries;
    const table = new PairTable(entries, entries.length - first);
    for (let entry = first; entry < entries.length; entry++) {
      if (!table.add(entry)) this.fail(entry, "is given twice");
    }
    const mustBeWhole = section.endsWith("MATRIX");
    let isWhole = mustBeWhole;
    let unmatched = -1;
    for (let entry = first; entry < entries.length; entry++) {
      if (rows[entry] === columns[entry] || values[entry] === 0) continue;
      const mirror = table.find(columns[entry], rows[entry]);
      if (mirror >= 0 && mustBeWhole) continue;
      if (mirror < 0 || values[mirror] === 0) {
        if (unmatched < 0) unmatched = entry;
      } else if (Math.abs(values[mirror] / values[entry] - 1) <= mirrorTolerance) isWhole = true;
      else this.fail(entry, `differs from its mirror image: ${section} takes a symmetric matrix`);
    }
    if (isWhole && unmatched >= 0) {
      const rule = mustBeWhole ? "both triangles" : "one triangle, or both in full";
      this.fail(unmatched, `has no mirror image: ${section} takes ${rule}`);
    }
    return isWhole;
  }

  private fail(entry: number, fault: string): never {
    const pair = [this.entries.rows[entry], this.entries.columns[entry]].map((index) =>
      quote(this.columns.name(index)),
    );
    return this.fields.failAt(`the entry for ${pair.join(" and ")} ${fault}`, this.offsets[entry]);
  }
}
