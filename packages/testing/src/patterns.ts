import type { SparsePattern } from "@inset/core";

function leadingColumns(lengths: readonly number[]): SparsePattern {
  const rowStarts = new Int32Array(lengths.length + 1);
  lengths.forEach((length, row) => {
    rowStarts[row + 1] = rowStarts[row] + length;
  });
  const columns = lengths.flatMap((length) => Array.from({ length }, (_, column) => column));
  return { rowStarts, columns: Int32Array.from(columns) };
}

/** Every entry of a matrix. */
export function densePattern(rows: number, columns: number): SparsePattern {
  return leadingColumns(new Array<number>(rows).fill(columns));
}

/** Every entry on or below the diagonal. */
export function lowerTrianglePattern(size: number): SparsePattern {
  return leadingColumns(Array.from({ length: size }, (_, row) => row + 1));
}
