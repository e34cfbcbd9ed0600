import type { Cursor } from "./cursor.js";
import { sizeOf } from "./vectors.js";

/** An estimate takes the minimiser to be within this many times the point's own size. */
const RADIUS = 10;

/**
 * The most that a convex function can fall within the box, given a plane under its graph with this
 * slope, `depth` below the current value. Infinity when the function is not known to be convex, or
 * nothing stops the fall.
 */
export function provedGap(cursor: Cursor, subgradient: Float64Array, depth = 0): number {
  const { modulus } = cursor.objective;
  if (modulus === undefined) return Infinity;
  const fall = (curvature: number) => greatestFall(cursor, subgradient, curvature, Infinity);
  if (depth === 0) return fall(modulus);
  // A plane that touches elsewhere is still under the graph halfway to the minimiser, where strong
  // convexity puts the function modulus·‖s‖²/8 below the chord.
  return Math.min(depth + fall(0), 2 * depth + fall(modulus / 2));
}

/**
 * The same bound, supposing convexity and a minimiser within a radius. It is linear in the gradient,
 * where the true gap is quadratic, so no ill-conditioning can make it too small.
 */
export function estimatedGap(cursor: Cursor, subgradient: Float64Array): number {
  return greatestFall(cursor, subgradient, 0, RADIUS * sizeOf(cursor.here.x));
}

/** The maximum of −gᵀs − modulus·‖s‖²/2 over the steps s within the box and the radius. */
function greatestFall(
  { stepBounds }: Cursor,
  gradient: Float64Array,
  modulus: number,
  radius: number,
) {
  let fall = 0;
  for (let j = 0; j < gradient.length; j++) {
    const slope = Math.abs(gradient[j]);
    if (slope === 0) continue;
    const distance = Math.min(gradient[j] > 0 ? -stepBounds.lower[j] : stepBounds.upper[j], radius);
    const step = Math.min(distance, slope / modulus);
    fall += step * (modulus > 0 ? slope - (modulus * step) / 2 : slope);
  }
  return fall * (1 + (gradient.length + 4) * Number.EPSILON);
}

/**
 * Returns the estimate for methods that solve their model only roughly, to call once in each
 * iteration with the fall that the model predicts. That fall covers a minimiser out of reach.
 * The estimate must hold twice running, since one step may reveal what a steep variable hid.
 */
export function gradientEstimator(cursor: Cursor): (predictedFall: number) => number {
  let previous = Infinity;
  return (predictedFall) => {
    const gap = estimatedGap(cursor, cursor.here.gradient);
    const estimate = gap === 0 ? 0 : Math.max(previous, gap + predictedFall);
    previous = gap + predictedFall;
    return estimate;
  };
}
