import type { PrimalDual, Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import { maxNorm } from "@inset/linalg/internal";
import { type LinearRows, readLinearRows } from "../presolve/linear-rows.js";

/** A limit that is nearer than this share of a row's size is active, whatever its multiplier. */
const TOUCHING = 1e-10;
/** One that is further than this share is not. */
const APART = 1e-4;

/** The linear rows and the bounds that hold with equality at an answer. */
export interface ActiveSet {
  readonly problem: Problem<unknown>;
  readonly rows: LinearRows;
  /** The limit that each row rests on, or NaN. */
  readonly limits: Float64Array;
  /** The sign of each row's multiplier: 1 at an upper limit, −1 at a lower, and else 0. */
  readonly sides: Float64Array;
  /** |limit| + Σ|term| of each row, to which its rounding error is proportional. */
  readonly sizes: Float64Array;
  /** The sign of each reduced cost: 1 at a lower bound, −1 at an upper, and else 0. */
  readonly bounds: Float64Array;
  /** ∇f. */
  readonly gradient: Float64Array;
}

/**
 * Tells the active set by complementarity: of a slack and its multiplier, the smaller tends to 0.
 * There is none if a nonlinear row is active.
 */
export function activeSetAt(problem: Problem<unknown>, point: PrimalDual): ActiveSet | undefined {
  const { x, multipliers } = point;
  const { constraints, variables } = problem;
  const { rowStarts, columns } = problem.jacobian;
  const [values, limits, sides, sizes] = [0, 0, 0, 0].map(() => floats(multipliers.length));
  const gradient = floats(x.length);
  const slopes = floats(columns.length);
  problem.evaluate(x, values);
  problem.differentiate(x, gradient, slopes);
  const reducedCosts = gradient.slice();
  const force = maxNorm(gradient) || 1;
  const isActive = (slack: number, pressure: number) =>
    slack <= Math.max(TOUCHING, Math.min(APART, pressure / force));
  const typical = Math.min(1, maxNorm(x)) || 1;

  for (let i = 0; i < values.length; i++) {
    const lower = constraints.lower[i];
    const upper = constraints.upper[i];
    const side = upper - values[i] < values[i] - lower ? 1 : -1;
    const limit = side > 0 ? upper : lower;
    let steepest = 0;
    sizes[i] = Math.abs(limit);
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      sizes[i] += Math.abs(slopes[k] * x[columns[k]]);
      steepest = Math.max(steepest, Math.abs(slopes[k]));
      reducedCosts[columns[k]] += multipliers[i] * slopes[k];
    }
    const slack = (side * (limit - values[i])) / Math.max(sizes[i], steepest * typical);
    const active = lower === upper || isActive(slack, side * multipliers[i] * steepest);
    if (active && !constraints.linear?.[i]) return undefined;
    limits[i] = active ? limit : Number.NaN;
    sides[i] = active && lower < upper ? side : 0;
  }
  const bounds = x.map((value, j) => {
    const side = value - variables.lower[j] < variables.upper[j] - value ? 1 : -1;
    const slack = Math.abs(value - variables[side > 0 ? "lower" : "upper"][j]);
    return isActive(slack / Math.max(typical, Math.abs(value)), side * reducedCosts[j]) ? side : 0;
  });
  const rows = { ...readLinearRows(problem), coefficients: slopes };
  return { problem, rows, limits, sides, sizes, bounds, gradient };
}

/** The value of a linear row, summed from left to right. */
export function rowValue(rows: LinearRows, row: number, x: Float64Array): number {
  const { rowStarts, columns, coefficients, offsets } = rows;
  let sum = 0;
  for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) sum += coefficients[k] * x[columns[k]];
  return sum + offsets[row];
}

/** The largest coefficient of each row, in size. */
export function rowNorms({ rowStarts, coefficients, offsets }: LinearRows): Float64Array {
  return offsets.map((_, i) => maxNorm(coefficients.subarray(rowStarts[i], rowStarts[i + 1])) || 1);
}
