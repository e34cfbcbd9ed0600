import type { SparsePattern } from "../types.js";

/**
 * The graph of a partly eliminated matrix, in no more room than the original takes. A node starts
 * as a variable. Once eliminated it is an element, which stands for the clique of its variables.
 */
export class QuotientGraph {
  /** Each node's list: for a variable its elements then its variables, for an element its variables. */
  lists: Int32Array;
  /** Where the unused part of `lists` begins. */
  free = 0;
  readonly starts: Int32Array;
  readonly lengths: Int32Array;
  /** How many entries at the front of a variable's list are elements. */
  readonly elementCounts: Int32Array;
  /** The number of rows that a variable stands for or an element spans; 0 once the node is gone. */
  readonly weights: Int32Array;

  /** The graph of a lower triangle, without the rows that have over `maxDegree` neighbours. */
  constructor(pattern: SparsePattern, maxDegree: number) {
    const degrees = countNeighbours(pattern);
    const size = degrees.length;
    this.starts = new Int32Array(size);
    this.lengths = new Int32Array(size);
    this.elementCounts = new Int32Array(size);
    this.weights = new Int32Array(size);
    this.#layOut(degrees, maxDegree);
    this.lists = new Int32Array(2 * (this.free + size));
    this.#connect(pattern);
  }

  /** Makes room after `free` for a list of any length, dropping dead lists if need be. */
  reserve(): void {
    const { lists, starts, lengths, weights } = this;
    if (this.free + starts.length <= lists.length) return;
    // Live lists never outgrow the original graph, so a store of the same size is enough.
    this.lists = new Int32Array(lists.length);
    let free = 0;
    for (let node = 0; node < starts.length; node++) {
      if (weights[node] === 0) continue;
      const start = starts[node];
      starts[node] = free;
      for (let k = 0; k < lengths[node]; k++) this.lists[free++] = lists[start + k];
    }
    this.free = free;
  }

  #layOut(degrees: Int32Array, maxDegree: number): void {
    for (let node = 0; node < degrees.length; node++) {
      if (degrees[node] > maxDegree) continue;
      this.weights[node] = 1;
      this.starts[node] = this.free;
      this.free += degrees[node];
    }
  }

  #connect({ rowStarts, columns }: SparsePattern): void {
    const { lists, starts, lengths, weights } = this;
    for (let i = 0; i < starts.length; i++) {
      if (weights[i] === 0) continue;
      for (let k = rowStarts[i]; k < rowStarts[i + 1] - 1; k++) {
        const j = columns[k];
        if (weights[j] === 0) continue;
        lists[starts[i] + lengths[i]++] = j;
        lists[starts[j] + lengths[j]++] = i;
      }
    }
  }
}

function countNeighbours({ rowStarts, columns }: SparsePattern): Int32Array {
  const degrees = new Int32Array(rowStarts.length - 1);
  for (let i = 0; i < degrees.length; i++) {
    const diagonal = rowStarts[i + 1] - 1;
    degrees[i] = diagonal - rowStarts[i];
    for (let k = rowStarts[i]; k < diagonal; k++) degrees[columns[k]]++;
  }
  return degrees;
}
