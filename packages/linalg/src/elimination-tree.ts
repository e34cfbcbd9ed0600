import { accumulate, invert, NONE } from "./arrays.js";
import type { Pacer } from "./pacer.js";
import type { SparsePattern } from "./types.js";

/** The most entries that a factor may have: 2 GiB of numbers. */
const MAX_ENTRIES = 2 ** 28;

/** The lower triangle of a matrix with its rows and columns reordered, by unsorted rows. */
export interface PermutedPattern {
  /** The original row at each position. */
  readonly order: Int32Array;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  /** Where each entry is among the original values. */
  readonly sources: Int32Array;
}

/** The shape of a factor L. */
export interface EliminationTree {
  /** The row of each column's first entry below the diagonal, or `NONE`. */
  readonly parents: Int32Array;
  /** The number of entries below the diagonal in each column. */
  readonly counts: Int32Array;
  /** The sum of the counts. */
  readonly entries: number;
  /** The multiplications that a factorisation takes. */
  readonly operations: number;
}

/** Reorders the rows and columns of a lower triangle. */
export function permute(pattern: SparsePattern, order: Int32Array, pacer: Pacer): PermutedPattern {
  const positions = invert(order);
  const rowStarts = permutedRowStarts(pattern, positions);
  const next = rowStarts.slice();
  const columns = new Int32Array(rowStarts[order.length]);
  const sources = new Int32Array(columns.length);
  const permuted = { order, rowStarts, columns, sources };
  for (let i = 0; i < order.length; i++) {
    for (let k = pattern.rowStarts[i]; k < pattern.rowStarts[i + 1]; k++) {
      const other = positions[pattern.columns[k]];
      const slot = next[Math.max(positions[i], other)]++;
      columns[slot] = Math.min(positions[i], other);
      sources[slot] = k;
    }
    pacer.advance(pattern.rowStarts[i + 1] - pattern.rowStarts[i]);
  }
  return permuted;
}

function permutedRowStarts({ rowStarts, columns }: SparsePattern, positions: Int32Array) {
  const starts = new Int32Array(positions.length + 1);
  for (let i = 0; i < positions.length; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      starts[Math.max(positions[i], positions[columns[k]]) + 1]++;
    }
  }
  accumulate(starts);
  return starts;
}

/**
 * Finds the tree and the column counts together: row i of L holds the nodes on the paths from the
 * entries of row i of the matrix up to i. Throws a RangeError if L would be too large to store.
 * Gives up, with the tree unfinished, once the operations pass `limit`.
 */
export function eliminationTree(
  matrix: PermutedPattern,
  pacer: Pacer,
  limit = Infinity,
): EliminationTree {
  const { rowStarts, columns } = matrix;
  const size = rowStarts.length - 1;
  const parents = new Int32Array(size).fill(NONE);
  const counts = new Int32Array(size);
  const lastRow = new Int32Array(size);
  const tree = { parents, counts, entries: 0, operations: 0 };
  for (let i = 0; i < size; i++) {
    let length = 0;
    let operations = 0;
    lastRow[i] = i;
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      for (let j = columns[k]; lastRow[j] !== i; j = parents[j]) {
        if (parents[j] === NONE) parents[j] = i;
        lastRow[j] = i;
        operations += ++counts[j];
        length++;
      }
    }
    tree.entries += length;
    tree.operations += operations;
    if (tree.operations > limit) break;
    requireStorable(tree.entries, size);
    pacer.advance(length + 10);
  }
  return tree;
}

/** Throws a RangeError if a factor with this many entries is too large to allocate. */
export function requireStorable(entries: number, size: number): void {
  if (entries <= MAX_ENTRIES) return;
  throw new RangeError(
    `A matrix of order ${size} fills in too much to factor: it needs over ${MAX_ENTRIES} entries (2 GiB).`,
  );
}
