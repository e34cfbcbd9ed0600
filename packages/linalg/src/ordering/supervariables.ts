import { NONE } from "../arrays.js";
import type { QuotientGraph } from "./quotient-graph.js";

/** Merges variables that have the same neighbours, so that they are eliminated as one. */
export class Supervariables {
  readonly #graph: QuotientGraph;
  /** Links the rows of each supervariable in a ring. */
  readonly #nextRow: Int32Array;
  /** A chained hash table of the variables proposed for merging. */
  readonly #heads: Int32Array;
  readonly #nextInChain: Int32Array;
  readonly #hashes: Int32Array;
  /** The number of the last comparison that found each node in its first list. */
  readonly #seenIn: Float64Array;
  #comparison = 0;

  constructor(graph: QuotientGraph) {
    const size = graph.weights.length;
    this.#graph = graph;
    this.#nextRow = new Int32Array(size);
    for (let row = 0; row < size; row++) this.#nextRow[row] = row;
    this.#heads = new Int32Array(2 ** (31 - Math.clz32(size + 1))).fill(NONE);
    this.#nextInChain = new Int32Array(size);
    this.#hashes = new Int32Array(size);
    this.#seenIn = new Float64Array(size);
  }

  /** Writes a variable's rows into `order` from `position` on, and returns where they end. */
  writeRows(variable: number, order: Int32Array, position: number): number {
    let end = position;
    let row = variable;
    do {
      order[end++] = row;
      row = this.#nextRow[row];
    } while (row !== variable);
    return end;
  }

  /** Offers a variable of the newest element for merging, with a hash of its list. */
  propose(variable: number, hash: number): void {
    const slot = hash & (this.#heads.length - 1);
    this.#hashes[variable] = hash;
    this.#nextInChain[variable] = this.#heads[slot];
    this.#heads[slot] = variable;
  }

  /** Merges the twins among the variables proposed in the same slot as this one, and clears it. */
  mergeTwins(variable: number): void {
    const { weights } = this.#graph;
    const next = this.#nextInChain;
    const slot = this.#hashes[variable] & (this.#heads.length - 1);
    for (let first = this.#heads[slot]; first !== NONE; first = next[first]) {
      if (weights[first] === 0) continue;
      for (let second = next[first]; second !== NONE; second = next[second]) {
        if (weights[second] !== 0 && this.#areTwins(first, second)) this.#merge(first, second);
      }
    }
    this.#heads[slot] = NONE;
  }

  #areTwins(first: number, second: number): boolean {
    const { lists, starts, lengths } = this.#graph;
    const length = lengths[first];
    if (this.#hashes[first] !== this.#hashes[second] || length !== lengths[second]) return false;
    const comparison = ++this.#comparison;
    // Both lists begin with the newest element.
    for (let k = 1; k < length; k++) this.#seenIn[lists[starts[first] + k]] = comparison;
    for (let k = 1; k < length; k++) {
      if (this.#seenIn[lists[starts[second] + k]] !== comparison) return false;
    }
    return true;
  }

  #merge(kept: number, absorbed: number): void {
    const { weights } = this.#graph;
    weights[kept] += weights[absorbed];
    weights[absorbed] = 0;
    const following = this.#nextRow[kept];
    this.#nextRow[kept] = this.#nextRow[absorbed];
    this.#nextRow[absorbed] = following;
  }
}
