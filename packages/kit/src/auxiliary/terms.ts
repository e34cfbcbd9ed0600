import type { Box, Fold, Inequalities } from "@inset/core";
import { derivativesFor } from "./auxiliary-function.js";

/** What turns fᵢ into an aggregator's argument t: a shift by p, or −1/fᵢ. */
export interface Link {
  /** t, or NaN where fᵢ is not allowed. */
  argument(value: number): number;
  /** dt/dfᵢ, in terms of t. */
  slope(argument: number): number;
  /** d²t/dfᵢ², in terms of t. */
  curvature(argument: number): number;
}

/** weight·aggregator(link(f₁), …, link(f_m)), as a function of the rows' values. */
export function inequalityTerm(
  inequalities: Inequalities,
  { aggregator, link, weight }: { aggregator: Fold; link: Link; weight: number },
): Fold {
  const { count, rows, signs } = inequalities;
  const point = new Float64Array(count);
  const inner = derivativesFor(count);
  function place(rowValues: Float64Array): boolean {
    inequalities.evaluate(rowValues, point);
    for (let i = 0; i < count; i++) point[i] = link.argument(point[i]);
    return !point.includes(Number.NaN);
  }
  return {
    value(rowValues) {
      if (count === 0) return 0;
      return place(rowValues) ? weight * aggregator.value(point) : Number.NaN;
    },
    differentiate(rowValues, outer) {
      outer.gradient.fill(0);
      outer.diagonal.fill(0);
      outer.direction.fill(0);
      outer.coupling = 0;
      if (count === 0 || !place(rowValues)) return;
      aggregator.differentiate(point, inner);
      outer.coupling = weight * inner.coupling;
      for (let i = 0; i < count; i++) {
        const slope = link.slope(point[i]);
        const bend =
          inner.diagonal[i] * slope * slope + inner.gradient[i] * link.curvature(point[i]);
        outer.gradient[rows[i]] += signs[i] * weight * inner.gradient[i] * slope;
        outer.diagonal[rows[i]] += weight * bend;
        outer.direction[rows[i]] += signs[i] * inner.direction[i] * slope;
      }
    },
  };
}

/**
 * The shifted penalty Σ C·dist(cᵢ + yᵢ/C, limits)²/2 − yᵢ²/(2C). With y = 0 it is the squared
 * violation. Its gradient is the next estimate of the multipliers.
 */
export function shiftedSquares(
  { lower, upper }: Box,
  { weight, multipliers }: { weight: number; multipliers: Float64Array },
): Fold {
  // Formed from cᵢ − limit, because cᵢ + yᵢ/C would round the shift away.
  function residual(value: number, row: number): number {
    const idle = -multipliers[row] / weight;
    if (lower[row] === -Infinity && upper[row] === Infinity) return idle;
    return Math.min(Math.max(idle, value - upper[row]), value - lower[row]);
  }
  return {
    value(rows) {
      let sum = 0;
      for (let row = 0; row < rows.length; row++) {
        const excess = residual(rows[row], row);
        sum += excess * (multipliers[row] + (weight * excess) / 2);
      }
      return sum;
    },
    differentiate(rows, derivatives) {
      derivatives.coupling = 0;
      for (let row = 0; row < rows.length; row++) {
        const excess = residual(rows[row], row);
        const active = excess === rows[row] - upper[row] || excess === rows[row] - lower[row];
        derivatives.gradient[row] = active ? multipliers[row] + weight * excess : 0;
        derivatives.diagonal[row] = active ? weight : 0;
      }
    },
  };
}
