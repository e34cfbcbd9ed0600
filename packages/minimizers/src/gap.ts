import type { Cursor } from "./cursor.js";
import { sizeOf } from "./vectors.js";

/** An estimate takes the minimiser to be within this many times the point's own size. */
const REACH = 10;

/** How far from the current point, in each variable, an estimate allows the minimiser to be. */
export function reachOf(cursor: Cursor): number {
  return REACH * sizeOf(cursor.here.x);
}

/**
 * The most that a convex function can fall within the box from a point with this subgradient.
 * Infinity when the function is not known to be convex, or nothing stops the fall.
 */
export function provedGap(cursor: Cursor, subgradient: Float64Array): number {
  const { modulus } = cursor.objective;
  return modulus === undefined ? Infinity : greatestFall(cursor, subgradient, modulus, Infinity);
}

/**
 * The same bound, supposing convexity and a minimiser within reach. It is linear in the gradient,
 * where the true gap is quadratic, so no ill-conditioning can make it too small.
 */
export function estimatedGap(cursor: Cursor, subgradient: Float64Array): number {
  return greatestFall(cursor, subgradient, 0, reachOf(cursor));
}

/** The maximum of −gᵀs − modulus·‖s‖²/2 over the steps s within the box and the reach. */
function greatestFall({ room }: Cursor, gradient: Float64Array, modulus: number, reach: number) {
  let fall = 0;
  for (let j = 0; j < gradient.length; j++) {
    const slope = Math.abs(gradient[j]);
    if (slope === 0) continue;
    const distance = Math.min(gradient[j] > 0 ? -room.lower[j] : room.upper[j], reach);
    const step = Math.min(distance, slope / modulus);
    fall += step * (modulus > 0 ? slope - (modulus * step) / 2 : slope);
  }
  return fall * (1 + (gradient.length + 4) * Number.EPSILON);
}
