import type { SparsePattern } from "@inset/core";
import { areEqual, floats, ints } from "@inset/core/internal";

/** Some rows and columns of a sparse matrix. */
export interface Submatrix {
  readonly pattern: SparsePattern;
  /** Where each entry is in the whole matrix. */
  readonly entries: Int32Array;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** The last part taken of each pattern. Solving again then meets the same pattern object. */
const lastTaken = new WeakMap<SparsePattern, Submatrix>();

/** `rows` and `columns` list the indices to keep, in order. */
export function submatrix(whole: SparsePattern, rows: Int32Array, columns: Int32Array): Submatrix {
  const last = lastTaken.get(whole);
  if (last && areEqual(last.rows, rows) && areEqual(last.columns, columns)) return last;
  // One more than each kept column's new index, so that 0 marks a dropped one.
  const places = ints((columns.at(-1) ?? 0) + 1);
  for (let j = 0; j < columns.length; j++) places[columns[j]] = j + 1;
  const rowStarts = ints(rows.length + 1);
  const kept = ints(whole.columns.length);
  const entries = ints(whole.columns.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    for (let k = whole.rowStarts[rows[i]]; k < whole.rowStarts[rows[i] + 1]; k++) {
      const column = whole.columns[k];
      if (column >= places.length || places[column] === 0) continue;
      kept[count] = places[column] - 1;
      entries[count++] = k;
    }
    rowStarts[i + 1] = count;
  }
  const pattern = { rowStarts, columns: kept.subarray(0, count) };
  const part = { pattern, entries: entries.subarray(0, count), rows, columns };
  lastTaken.set(whole, part);
  return part;
}

export function gather(
  whole: ArrayLike<number>,
  indices: Int32Array,
  part: Float64Array = floats(indices.length),
): Float64Array {
  for (let i = 0; i < indices.length; i++) part[i] = whole[indices[i]];
  return part;
}

export function scatter(
  part: Float64Array,
  indices: Int32Array,
  whole: Float64Array,
): Float64Array {
  for (let i = 0; i < indices.length; i++) whole[indices[i]] = part[i];
  return whole;
}
