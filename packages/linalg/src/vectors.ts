/** The inner product, over the length of the first vector. */
export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += a[j] * b[j];
  return sum;
}

/** The largest magnitude among the first `length` entries, or NaN if there is one. */
export function maxNorm(vector: Float64Array, length = vector.length): number {
  let most = 0;
  for (let j = 0; j < length; j++) most = Math.max(most, Math.abs(vector[j]));
  return most;
}

/** target += factor·source. */
export function addScaled(target: Float64Array, factor: number, source: Float64Array): void {
  for (let j = 0; j < target.length; j++) target[j] += factor * source[j];
}

/** Fills a vector with numbers in (−1, 1) that follow no symmetry, the same for the same seed. */
export function scatter(vector: Float64Array, seed = 0): void {
  for (let j = 0; j < vector.length; j++) {
    vector[j] = (1e4 * Math.sin(1 + j + seed * vector.length)) % 1;
  }
}

/** The Euclidean length. */
export function norm(vector: Float64Array): number {
  return Math.sqrt(dot(vector, vector));
}
