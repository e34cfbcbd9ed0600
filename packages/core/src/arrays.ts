// A typed array with a buffer of its own costs about a microsecond, which would be much of the
// time to solve a small model. Small arrays are therefore cut from a slab, and never reused.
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

/** Whether two arrays hold the same numbers. */
export function areEqual(first: ArrayLike<number>, second: ArrayLike<number>): boolean {
  if (first.length !== second.length) return false;
  for (let index = 0; index < first.length; index++) {
    if (first[index] !== second[index]) return false;
  }
  return true;
}
