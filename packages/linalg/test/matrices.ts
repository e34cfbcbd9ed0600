import { Matrix } from "ml-matrix";

export const noCheckpoint = () => {};

/** The lower triangle, diagonal included, of the graph with these edges. */
export function patternOf(size, edges) {
  const rows = Array.from({ length: size }, (_, i) => new Set([i]));
  for (const [i, j] of edges) rows[Math.max(i, j)].add(Math.min(i, j));
  const rowStarts = new Int32Array(size + 1);
  for (let i = 0; i < size; i++) rowStarts[i + 1] = rowStarts[i] + rows[i].size;
  const columns = Int32Array.from(rows.flatMap((row) => [...row].sort((a, b) => a - b)));
  return { rowStarts, columns };
}

export const range = (length) => Array.from({ length }, (_, i) => i);

export const path = (size) => range(size - 1).map((i) => [i, i + 1]);

export const clique = (size) => range(size).flatMap((i) => range(i).map((j) => [i, j]));

export function grid(side) {
  const across = path(side * side).filter(([, next]) => next % side !== 0);
  return [...across, ...range(side * (side - 1)).map((i) => [i, i + side])];
}

/** Numbers in [0, 1), the same for the same seed. */
export function randomNumbers(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

export function randomPattern(size, edgeCount, random) {
  const node = () => Math.floor(random() * size);
  return patternOf(
    size,
    range(edgeCount).map(() => [node(), node()]),
  );
}

export function* entriesOf({ rowStarts, columns }) {
  for (let i = 0; i + 1 < rowStarts.length; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) yield [i, columns[k], k];
  }
}

/** Random values with a dominant diagonal of either sign, so that every pivot order is stable. */
export function dominantMatrix(pattern, random) {
  const sums = new Float64Array(pattern.rowStarts.length - 1).fill(0.1);
  const values = Float64Array.from(pattern.columns, () => 2 * random() - 1);
  for (const [i, j, k] of entriesOf(pattern)) {
    sums[i] += Math.abs(values[k]);
    sums[j] += Math.abs(values[k]);
  }
  const signs = Int8Array.from(sums, () => (random() < 0.6 ? 1 : -1));
  for (let i = 0; i < sums.length; i++) values[pattern.rowStarts[i + 1] - 1] = signs[i] * sums[i];
  return { values, signs };
}

export function toDense(pattern, values) {
  const size = pattern.rowStarts.length - 1;
  const matrix = Matrix.zeros(size, size);
  for (const [i, j, k] of entriesOf(pattern)) matrix.set(i, j, values[k]).set(j, i, values[k]);
  return matrix;
}

export function multiply(pattern, values, x) {
  const product = new Float64Array(x.length);
  for (const [i, j, k] of entriesOf(pattern)) {
    product[i] += values[k] * x[j];
    if (i !== j) product[j] += values[k] * x[i];
  }
  return product;
}

export const distance = (a, b) => a.reduce((most, ai, i) => Math.max(most, Math.abs(ai - b[i])), 0);
