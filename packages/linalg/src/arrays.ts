/** Turns counts, held from index 1 on, into the start of each group. Returns the total. */
export function accumulate(starts: Int32Array): number {
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
  return starts[starts.length - 1];
}

/** The inverse of a permutation. */
export function invert(permutation: Int32Array): Int32Array {
  const inverse = new Int32Array(permutation.length);
  for (let k = 0; k < permutation.length; k++) inverse[permutation[k]] = k;
  return inverse;
}

/** Sets `target[k]` to `source[indices[k]]`. */
export function gather(target: Float64Array, source: Float64Array, indices: Int32Array): void {
  for (let k = 0; k < indices.length; k++) target[k] = source[indices[k]];
}

/** Sets `target[indices[k]]` to `source[k]`. */
export function scatter(target: Float64Array, source: Float64Array, indices: Int32Array): void {
  for (let k = 0; k < indices.length; k++) target[indices[k]] = source[k];
}

/** Marks the end of a linked list, or a missing parent. */
export const NONE = -1;
