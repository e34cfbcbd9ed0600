import type { Box } from "@inset/core";

/** A box that waits to be examined. */
export interface Node {
  readonly box: Box;
  /** Inherited from its parent. */
  readonly bound: number;
  readonly depth: number;
}

/** A node with its corners in one plain array, which takes a third of the memory of typed ones. */
interface Packed extends Omit<Node, "box"> {
  readonly corners: number[];
}

/** What the engine spends on a packed node besides its corners, with room to spare. */
const BYTES_PER_NODE = 160;

/** A binary heap of nodes, with the least bound first. */
export class OpenBoxes {
  readonly #heap: Packed[] = [];

  get size(): number {
    return this.#heap.length;
  }

  get bytes(): number {
    const corners = this.#heap[0]?.corners.length ?? 0;
    return this.size * (BYTES_PER_NODE + corners * Float64Array.BYTES_PER_ELEMENT);
  }

  /** The least bound, or Infinity. */
  get bound(): number {
    return this.#heap[0]?.bound ?? Infinity;
  }

  /** Keeps a copy. */
  push({ box: { lower, upper }, bound, depth }: Node): void {
    const heap = this.#heap;
    const corners = new Array<number>(2 * lower.length);
    for (let j = 0; j < lower.length; j++) {
      corners[j] = lower[j];
      corners[lower.length + j] = upper[j];
    }
    const node = { corners, bound, depth };
    let place = heap.length;
    for (; place > 0 && precedes(node, heap[(place - 1) >> 1]); place = (place - 1) >> 1) {
      heap[place] = heap[(place - 1) >> 1];
    }
    heap[place] = node;
  }

  pop(): Node | undefined {
    const heap = this.#heap;
    const [first, last] = [heap[0], heap.pop()];
    if (!last) return undefined;
    let place = 0;
    for (let child = 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], last)) break;
      heap[place] = heap[child];
      place = child;
    }
    if (heap.length > 0) heap[place] = last;
    const { corners, bound, depth } = first;
    const lower = new Float64Array(corners.slice(0, corners.length / 2));
    return { box: { lower, upper: new Float64Array(corners.slice(lower.length)) }, bound, depth };
  }
}

/** Among equal bounds the larger box goes first, so that no corner takes all the time. */
function precedes(a: Packed, b: Packed): boolean {
  return a.bound < b.bound || (a.bound === b.bound && a.depth < b.depth);
}
