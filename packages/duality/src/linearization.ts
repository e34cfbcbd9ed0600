import type { Assumption, Box, Problem, RoundingErrors } from "@inset/core";
import { floats } from "@inset/core/internal";

/** A problem's values and first derivatives at one point, as computed. */
export interface Linearization {
  readonly x: Float64Array;
  readonly objective: number;
  readonly rows: Float64Array;
  readonly gradient: Float64Array;
  readonly jacobian: Float64Array;
  /** How far each of them can be from the truth. */
  readonly errors: RoundingErrors;
}

/** The relative error assumed of functions that give no account of their own rounding. */
const CONVENTIONAL_ERROR = 1e-14;

export function clampedTo({ lower, upper }: Box, x: Float64Array): Float64Array {
  const inside = floats(x.length);
  for (let j = 0; j < x.length; j++) inside[j] = Math.min(Math.max(x[j], lower[j]), upper[j]);
  return inside;
}

export function linearize(problem: Problem<unknown>, x: Float64Array): Linearization {
  const rows = floats(problem.constraints.lower.length);
  const gradient = floats(x.length);
  const jacobian = floats(problem.jacobian.columns.length);
  const objective = problem.evaluate(x, rows);
  problem.differentiate(x, gradient, jacobian);
  const values = { x, objective, rows, gradient, jacobian };
  const errors = problem.analysis?.rounding?.(x) ?? conventionalErrors(problem, values);
  return { x, objective, rows, gradient, jacobian, errors };
}

/** What a proof assumes about the errors of `linearize`. */
export function roundingAssumptions(problem: Problem<unknown>): Assumption[] {
  if (problem.analysis?.rounding) return [];
  const statement = `The functions and their derivatives are computed to ${CONVENTIONAL_ERROR} of their size.`;
  return [{ statement, basis: "declared" }];
}

function conventionalErrors(
  problem: Problem<unknown>,
  { x, objective, rows, gradient, jacobian }: Omit<Linearization, "errors">,
): RoundingErrors {
  const { rowStarts, columns } = problem.jacobian;
  const errorOf = (value: number) => CONVENTIONAL_ERROR * Math.abs(value);
  return {
    objective: gradient.reduce((sum, slope, j) => sum + errorOf(slope * x[j]), errorOf(objective)),
    rows: rows.map((value, row) => {
      let error = errorOf(value);
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        error += errorOf(jacobian[entry] * x[columns[entry]]);
      }
      return error;
    }),
    gradient: gradient.map(errorOf),
    jacobian: jacobian.map(errorOf),
  };
}
