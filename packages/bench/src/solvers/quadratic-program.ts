import { type Box, InputError, type Problem, type SparsePattern } from "@inset/solver";
import { clip } from "../running/measure.js";

/** One nonzero of a matrix. */
export interface Entry {
  readonly row: number;
  readonly column: number;
  readonly value: number;
}

/** Minimise xᵀHx/2 + cᵀx, with limits on x and on A·x. */
export interface QuadraticProgram {
  /** The lower triangle of H, by rows. */
  readonly hessian: readonly Entry[];
  readonly costs: Float64Array;
  /** The entries of A, in the pattern of the problem's Jacobian. */
  readonly coefficients: Float64Array;
  readonly limits: Box;
}

/** Reads the matrices off a problem's derivatives, or declines a problem that has none. */
export function quadraticProgram(problem: Problem<unknown>): QuadraticProgram {
  const { variables, constraints, jacobian } = problem;
  const linear = constraints.lower.every((_, row) => constraints.linear?.[row]);
  const second = linear && problem.quadraticObjective ? problem.hessian?.() : undefined;
  if (!second) throw new InputError("it takes only a quadratic objective with linear constraints");
  const x = clip(new Float64Array(variables.lower.length), variables);
  const constants = new Float64Array(constraints.lower.length);
  const costs = new Float64Array(x.length);
  const coefficients = new Float64Array(jacobian.columns.length);
  const curvatures = new Float64Array(second.pattern.columns.length);
  second.evaluate(x, 1, new Float64Array(constants.length), curvatures);
  problem.evaluate(x, constants);
  problem.differentiate(x, costs, coefficients);
  const hessian = entriesOf(second.pattern, curvatures);
  for (const { row, column, value } of hessian) {
    costs[row] -= value * x[column];
    if (row !== column) costs[column] -= value * x[row];
  }
  for (const { row, column, value } of entriesOf(jacobian, coefficients)) {
    constants[row] -= value * x[column];
  }
  const shifted = (limits: Float64Array) => limits.map((limit, row) => limit - constants[row]);
  const limits = { lower: shifted(constraints.lower), upper: shifted(constraints.upper) };
  return { hessian, costs, coefficients, limits };
}

function entriesOf({ rowStarts, columns }: SparsePattern, values: Float64Array): Entry[] {
  const entries: Entry[] = [];
  for (let row = 0; row + 1 < rowStarts.length; row++) {
    for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
      if (values[k] !== 0) entries.push({ row, column: columns[k], value: values[k] });
    }
  }
  return entries;
}
