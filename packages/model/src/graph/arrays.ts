// A typed array with a buffer of its own costs about a microsecond, which would be most of the
// time to compile a small model. Small arrays are therefore cut from a slab, and never reused.
const slabBytes = 32_768;
const largestCut = 2048;
let slab: ArrayBuffer | undefined;
let used = 0;

function cut<View>(
  View: new (buffer: ArrayBuffer, offset: number, length: number) => View,
  length: number,
  bytesEach: number,
): View {
  const size = length * bytesEach;
  if (size > largestCut) return new View(new ArrayBuffer(size), 0, length);
  if (slab === undefined || used + size > slabBytes) {
    slab = new ArrayBuffer(slabBytes);
    used = 0;
  }
  const view = new View(slab, used, length);
  used += (size + 7) & ~7;
  return view;
}

/** A zeroed array that is cheap to make. It may share its `buffer` with others. */
export function floats(length: number): Float64Array {
  return cut(Float64Array, length, 8);
}

/** A zeroed array that is cheap to make. It may share its `buffer` with others. */
export function ints(length: number): Int32Array {
  return cut(Int32Array, length, 4);
}

/** A zeroed array that is cheap to make. It may share its `buffer` with others. */
export function bytes(length: number): Uint8Array {
  return cut(Uint8Array, length, 1);
}

/** Copies `source` to the start of `target`, and returns `target`. */
export function filledFrom<Target extends Float64Array | Int32Array | Uint8Array>(
  target: Target,
  source: ArrayLike<number>,
): Target {
  target.set(source);
  return target;
}

/** A list of integers that grows. */
export class IntList {
  /** Valid up to `length`. It is replaced when the list grows. */
  items: Int32Array;
  /** The number of items. */
  length = 0;

  /** `capacity` is a guess at the final length. */
  constructor(capacity = 0) {
    this.items = ints(Math.max(16, capacity));
  }

  /** Appends an item. */
  push(item: number): void {
    if (this.length === this.items.length) {
      this.items = filledFrom(ints(2 * this.length), this.items);
    }
    this.items[this.length++] = item;
  }

  /** The items so far, without a copy. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}
