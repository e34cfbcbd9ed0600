import type { Box } from "@inset/core";
import { floats } from "@inset/core/internal";

/** A second difference within this many rounding errors of the values is 0. */
const ROUNDINGS = 4;

/**
 * Adds a function's Hessian to a full matrix, from n² + n + 1 values. The stencil moves inward to
 * fit within the box. An entry whose stencil leaves the function's domain counts as 0.
 */
export function addSecondDifferences(
  f: (x: Float64Array) => number,
  { x, lower, upper, steps: wanted }: Box & Record<"x" | "steps", Float64Array>,
  matrix: Float64Array,
): void {
  const size = x.length;
  const within = (value: number, j: number, clearance = 0) =>
    Math.min(Math.max(value, lower[j] + clearance), upper[j] - clearance);
  const steps = wanted.map((step, j) => x[j] + Math.min(step, (upper[j] - lower[j]) / 2) - x[j]);
  const middle = x.map((value, j) => within(value, j, steps[j]));
  const point = middle.slice();
  const centre = f(point);
  const rounding = ROUNDINGS * Number.EPSILON * Math.abs(centre);
  /** Along both variables at once, or along one if they are the same. */
  function bend(i: number, j: number): number {
    let sum = 0;
    for (const sign of [1, -1]) {
      point[i] = within(middle[i] + sign * steps[i], i);
      point[j] = within(middle[j] + sign * steps[j], j);
      sum += f(point) - centre;
    }
    point[i] = middle[i];
    point[j] = middle[j];
    return sum;
  }
  const bends = floats(size);
  for (let i = 0; i < size; i++) {
    if (!(steps[i] > 0)) continue;
    bends[i] = bend(i, i);
    for (let j = 0; j <= i; j++) {
      if (!(steps[j] > 0)) continue;
      const difference = j === i ? bends[i] : (bend(i, j) - bends[i] - bends[j]) / 2;
      if (!Number.isFinite(difference) || Math.abs(difference) <= rounding) continue;
      const entry = difference / (steps[i] * steps[j]);
      matrix[i * size + j] += entry;
      if (j !== i) matrix[j * size + i] += entry;
    }
  }
}
