import type { SparsePattern } from "@inset/core";
import { ints } from "@inset/core/internal";
import { IntList } from "../graph/int-list.js";

/** Collects a sparse pattern row by row, from columns in any order and with repeats. */
export class PatternBuilder {
  /** Filled as far as the rows that are closed. */
  readonly rowStarts: Int32Array;
  /** The columns of all rows. */
  readonly columns: IntList;
  /** One past the latest position of each column. */
  private readonly ends: Int32Array;
  private row = 0;
  private rowStart = 0;

  /** `capacity` is a guess at the number of entries. */
  constructor(rowCount: number, columnCount: number, capacity: number) {
    this.rowStarts = ints(rowCount + 1);
    this.columns = new IntList(capacity);
    this.ends = ints(columnCount);
  }

  /** The number of columns in the open row. */
  get rowLength(): number {
    return this.columns.length - this.rowStart;
  }

  /** Puts a column in the open row. */
  add(column: number): void {
    if (this.ends[column] > this.rowStart) return;
    this.columns.push(column);
    this.ends[column] = this.columns.length;
  }

  /** Begins the pattern with a row for each column, which holds that alone. They need the capacity. */
  addIdentity(): void {
    const { rowStarts, columns } = this;
    const { items } = columns;
    const size = this.ends.length;
    for (let row = 0; row < size; row++) rowStarts[row] = items[row] = row;
    rowStarts[size] = columns.length = this.row = this.rowStart = size;
  }

  /** Closes a row that is empty. */
  skipRow(): void {
    this.rowStarts[++this.row] = this.rowStart;
  }

  /** Puts a stretch of columns in the open row. */
  addAll(columns: Int32Array, from: number, to: number): void {
    for (let entry = from; entry < to; entry++) this.add(columns[entry]);
  }

  /** Sorts the open row, and opens the next. */
  closeRow(): void {
    const { items, length } = this.columns;
    if (sortStretch(items, this.rowStart, length)) {
      for (let entry = this.rowStart; entry < length; entry++) this.ends[items[entry]] = entry + 1;
    }
    this.rowStart = length;
    this.rowStarts[++this.row] = length;
  }

  /** Where a column of the row just closed is among all entries. */
  position(column: number): number {
    return this.ends[column] - 1;
  }

  /** The pattern, once every row is closed. */
  pattern(): SparsePattern {
    return { rowStarts: this.rowStarts, columns: this.columns.view() };
  }
}

/** Returns whether anything moved. */
function sortStretch(items: Int32Array, from: number, to: number): boolean {
  let next = from + 1;
  while (next < to && items[next - 1] < items[next]) next++;
  if (next >= to) return false;
  if (to - from > 24) {
    items.subarray(from, to).sort();
    return true;
  }
  for (; next < to; next++) {
    const item = items[next];
    let place = next;
    for (; place > from && items[place - 1] > item; place--) items[place] = items[place - 1];
    items[place] = item;
  }
  return true;
}

/** Lists the indices that have each key, by compressed rows. Negative keys are left out. */
export function groupByKey(keys: Int32Array, keyCount: number): SparsePattern {
  const rowStarts = ints(keyCount + 1);
  for (let index = 0; index < keys.length; index++) if (keys[index] >= 0) rowStarts[keys[index]]++;
  for (let key = 0; key < keyCount; key++) rowStarts[key + 1] += rowStarts[key];
  const columns = ints(rowStarts[keyCount]);
  for (let index = keys.length - 1; index >= 0; index--) {
    if (keys[index] >= 0) columns[--rowStarts[keys[index]]] = index;
  }
  return { rowStarts, columns };
}
