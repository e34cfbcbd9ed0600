import type { Block } from "./symmetric.js";

/** The integers grow with each pivot, so larger blocks would take too long. */
const MAX_ORDER = 24;

/** Decides a small block by fraction-free elimination in integers. False for a large one. */
export function isExactlySemidefinite(block: Block): boolean {
  if (block.variables.length > MAX_ORDER) return false;
  const rows = integerTriangle(block);
  if (!rows) return false;
  let previous = 1n;
  for (let step = 0; step < rows.length; step++) {
    const pivot = rows[step][step];
    if (pivot < 0n) return false;
    for (let i = step + 1; i < rows.length; i++) {
      if (pivot === 0n && rows[i][step] !== 0n) return false;
      for (let j = step + 1; pivot > 0n && j <= i; j++) {
        rows[i][j] = (pivot * rows[i][j] - rows[i][step] * rows[j][step]) / previous;
      }
    }
    if (pivot > 0n) previous = pivot;
  }
  return true;
}

/** The dense lower triangle, times a power of 2 that clears every fraction. */
function integerTriangle({ pattern, values, variables }: Block): bigint[][] | undefined {
  let scale = 1;
  for (const value of values) {
    while (!Number.isInteger(value * scale) && scale < Infinity) scale *= 2;
  }
  if (!values.every((value) => Number.isInteger(value * scale))) return undefined;
  return variables.map((_, row) => {
    const dense = new Array<bigint>(row + 1).fill(0n);
    for (let entry = pattern.rowStarts[row]; entry < pattern.rowStarts[row + 1]; entry++) {
      dense[pattern.columns[entry]] = BigInt(values[entry] * scale);
    }
    return dense;
  });
}
