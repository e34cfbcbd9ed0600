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
        const curvature =
          inner.diagonal[i] * slope * slope + inner.gradient[i] * link.curvature(point[i]);
        outer.gradient[rows[i]] += signs[i] * weight * inner.gradient[i] * slope;
        outer.diagonal[rows[i]] += weight * curvature;
        outer.direction[rows[i]] += signs[i] * inner.direction[i] * slope;
      }
    },
  };
}

/** Σ dist(cᵢ, bounds)²/2. Its gradient holds the signed violations. */
export function squaredViolation({ lower, upper }: Box): Fold {
  function excess(value: number, row: number): number {
    if (lower[row] === -Infinity && upper[row] === Infinity) return 0;
    return Math.min(Math.max(0, value - upper[row]), value - lower[row]);
  }
  return {
    value: (rows) => rows.reduce((sum, value, row) => sum + excess(value, row) ** 2 / 2, 0),
    differentiate(rows, derivatives) {
      derivatives.coupling = 0;
      for (let row = 0; row < rows.length; row++) {
        const active = rows[row] >= upper[row] || rows[row] <= lower[row];
        derivatives.gradient[row] = active ? excess(rows[row], row) : 0;
        derivatives.diagonal[row] = active ? 1 : 0;
      }
    },
  };
}
