import { NONE } from "../arrays.js";

/** A priority queue of nodes with small integer keys. Among equal keys, the newest comes first. */
export class Buckets {
  readonly #heads: Int32Array;
  readonly #next: Int32Array;
  /** The node before, or the bitwise complement of the key for the first in a bucket. */
  readonly #previous: Int32Array;
  #lowest = 0;

  /** For nodes below `size`, and keys up to `size`. */
  constructor(size: number) {
    this.#heads = new Int32Array(size + 1).fill(NONE);
    this.#next = new Int32Array(size);
    this.#previous = new Int32Array(size);
  }

  insert(node: number, key: number): void {
    const head = this.#heads[key];
    this.#next[node] = head;
    this.#previous[node] = ~key;
    if (head !== NONE) this.#previous[head] = node;
    this.#heads[key] = node;
    if (key < this.#lowest) this.#lowest = key;
  }

  remove(node: number): void {
    const next = this.#next[node];
    const previous = this.#previous[node];
    if (next !== NONE) this.#previous[next] = previous;
    if (previous < 0) this.#heads[~previous] = next;
    else this.#next[previous] = next;
  }

  /** Removes and returns a node with the lowest key. The queue must not be empty. */
  pop(): number {
    while (this.#heads[this.#lowest] === NONE) this.#lowest++;
    const node = this.#heads[this.#lowest];
    this.remove(node);
    return node;
  }
}
