import type { Box } from "@inset/core";
import { maxNorm } from "@inset/linalg/internal";

/** The length that counts as a long way from x. */
export function sizeOf(x: Float64Array): number {
  return Math.max(1, maxNorm(x));
}

/** target = factor·source. The two may be one array. */
export function setScaled(target: Float64Array, factor: number, source: Float64Array): void {
  for (let j = 0; j < target.length; j++) target[j] = factor * source[j];
}

/** Zeroes the entries of the variables that are held. */
export function dropHeld(vector: Float64Array, held: Uint8Array): void {
  for (let j = 0; j < held.length; j++) if (held[j]) vector[j] = 0;
}

/** The nearest number to `value` between two limits. */
export function clamp(value: number, lower: number, upper: number): number {
  return Math.max(lower, Math.min(value, upper));
}

/** Moves a point to the nearest one in the box. */
export function project(x: Float64Array, { lower, upper }: Box): void {
  for (let j = 0; j < x.length; j++) x[j] = clamp(x[j], lower[j], upper[j]);
}

/** The longest multiple of a direction that can be added to x within the box. */
export function longestStep(x: Float64Array, direction: Float64Array, box: Box): number {
  let longest = Infinity;
  for (let j = 0; j < x.length; j++) {
    if (direction[j] === 0) continue;
    const bound = direction[j] < 0 ? box.lower[j] : box.upper[j];
    longest = Math.min(longest, (bound - x[j]) / direction[j]);
  }
  return longest;
}
