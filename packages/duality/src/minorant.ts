import type { Box, Lagrangian, Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import type { Linearization } from "./linearization.js";

/** Covers the rounding of an error bound itself. */
const ROUNDED_UP = 1 + 1e-9;
/** Twice the unit roundoff, so that allowances made with it also cover their own rounding. */
const ROUNDOFF = Number.EPSILON;

/**
 * The function value + rᵀ(z − x) + Σ μⱼ(zⱼ − xⱼ)²/2, which for some r within `slopeErrors` of
 * `slopes` lies below w·f at every feasible z.
 */
export interface Minorant {
  readonly x: Float64Array;
  readonly value: number;
  readonly slopes: Float64Array;
  readonly slopeErrors: Float64Array;
  readonly moduli: Float64Array;
}

/** The tangent of a convex Lagrangian whose multipliers each press on a finite limit. */
export function tangent(
  problem: Problem<unknown>,
  at: Linearization,
  { objectiveWeight, multipliers }: Lagrangian,
): Omit<Minorant, "moduli"> {
  const { rowStarts, columns } = problem.jacobian;
  const { lower, upper } = problem.constraints;
  const { errors } = at;
  const slopes = floats(at.x.length);
  const slopeErrors = floats(at.x.length);
  let value = 0;
  let error = 0;
  if (objectiveWeight !== 0) {
    value = objectiveWeight * at.objective;
    error = objectiveWeight * errors.objective + ROUNDOFF * Math.abs(value);
    for (let j = 0; j < slopes.length; j++) {
      slopes[j] = objectiveWeight * at.gradient[j];
      slopeErrors[j] = objectiveWeight * errors.gradient[j] + ROUNDOFF * Math.abs(slopes[j]);
    }
  }
  for (let row = 0; row < multipliers.length; row++) {
    const y = multipliers[row];
    if (y === 0) continue;
    const term = y * (at.rows[row] - (y > 0 ? upper[row] : lower[row]));
    value += term;
    error += Math.abs(y) * errors.rows[row] + ROUNDOFF * (2 * Math.abs(term) + Math.abs(value));
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const j = columns[entry];
      const slope = y * at.jacobian[entry];
      slopes[j] += slope;
      slopeErrors[j] +=
        Math.abs(y) * errors.jacobian[entry] + ROUNDOFF * (Math.abs(slope) + Math.abs(slopes[j]));
    }
  }
  return { x: at.x, value: value - 2 * error, slopes, slopeErrors };
}

/** A number that the minorant does not fall below on the box, or −∞. */
export function leastValue(minorant: Minorant, box: Box): number {
  let value = minorant.value;
  let error = 0;
  for (let j = 0; j < minorant.x.length; j++) {
    const change = leastChange(minorant, box, j);
    value += change;
    if (change !== 0) error += ROUNDOFF * Math.abs(value);
  }
  return Number.isNaN(value - error) ? -Infinity : value - error;
}

/** The least of one variable's terms over its range. */
export function leastChange(minorant: Minorant, box: Box, j: number): number {
  const { x, slopes, slopeErrors, moduli } = minorant;
  const below = box.lower[j] - x[j];
  const above = box.upper[j] - x[j];
  const error = slopeErrors[j] * ROUNDED_UP;
  const rightwards =
    above < 0 ? Infinity : leastOfParabola(slopes[j] - error, moduli[j], Math.max(below, 0), above);
  const leftwards =
    below > 0
      ? Infinity
      : leastOfParabola(-slopes[j] - error, moduli[j], Math.max(-above, 0), -below);
  return Math.min(rightwards, leftwards);
}

/** The least of slope·t + modulus·t²/2 for 0 ≤ near ≤ t ≤ far. */
function leastOfParabola(slope: number, modulus: number, near: number, far: number): number {
  if (modulus > 0) return parabola(slope, modulus, Math.min(Math.max(-slope / modulus, near), far));
  if (far === Infinity) return modulus === 0 && slope >= 0 ? parabola(slope, 0, near) : -Infinity;
  return Math.min(parabola(slope, modulus, near), parabola(slope, modulus, far));
}

function parabola(slope: number, modulus: number, t: number): number {
  if (t === 0) return 0;
  const linear = slope * t;
  const square = (modulus * t * t) / 2;
  return linear + square - 4 * ROUNDOFF * (Math.abs(linear) + Math.abs(square));
}
