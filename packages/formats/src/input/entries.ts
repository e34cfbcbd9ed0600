import { filledFrom, floats, ints } from "@inset/core/internal";
import type { LinearParts } from "@inset/model/internal";

/** A growing list of the entries of a sparse matrix, in any order. */
export class Entries {
  length = 0;
  rows: Int32Array;
  columns: Int32Array;
  values: Float64Array;

  /** `capacity` is a guess at the number of entries. */
  constructor(capacity: number) {
    this.rows = ints(capacity + 1);
    this.columns = ints(capacity + 1);
    this.values = floats(capacity + 1);
  }

  /** Appends an entry. */
  add(row: number, column: number, value: number): void {
    const entry = this.length++;
    if (entry === this.rows.length) {
      this.rows = filledFrom(ints(2 * entry), this.rows);
      this.columns = filledFrom(ints(2 * entry), this.columns);
      this.values = filledFrom(floats(2 * entry), this.values);
    }
    this.rows[entry] = row;
    this.columns[entry] = column;
    this.values[entry] = value;
  }

  /** The entries by rows, each row in the order given. */
  compress(rowCount: number): LinearParts {
    const { length, rows } = this;
    const rowStarts = ints(rowCount + 1);
    const columns = ints(length);
    const values = floats(length);
    for (let entry = 0; entry < length; entry++) rowStarts[rows[entry]]++;
    for (let row = 0; row < rowCount; row++) rowStarts[row + 1] += rowStarts[row];
    for (let entry = length - 1; entry >= 0; entry--) {
      const slot = --rowStarts[rows[entry]];
      columns[slot] = this.columns[entry];
      values[slot] = this.values[entry];
    }
    return { rowStarts, columns, values };
  }
}
