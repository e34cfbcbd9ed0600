/** The largest magnitude among the first `length` entries. */
export function largest(vector: Float64Array, length = vector.length): number {
  let most = 0;
  for (let i = 0; i < length; i++) most = Math.max(most, Math.abs(vector[i]));
  return most;
}

/** Over the length of the first vector. */
export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function addScaled(target: Float64Array, scale: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += scale * source[i];
}

/** A fixed sequence in (−1, 1) with no symmetry, so that runs repeat exactly. */
export function scatter(index: number): number {
  return 2 * (((index + 1) * 0.6180339887498949 + (index % 7) ** 2 * 0.137) % 1) - 1;
}
