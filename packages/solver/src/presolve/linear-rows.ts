import type { Problem, SparsePattern } from "@inset/core";
import { floats } from "@inset/core/internal";

/** The affine rows of a problem, as offset + Σ coefficient·x. Other rows' entries mean nothing. */
export interface LinearRows extends SparsePattern {
  readonly coefficients: Float64Array;
  readonly offsets: Float64Array;
}

/** Reads them off the point nearest the origin, where the offsets suffer the least rounding. */
export function readLinearRows(problem: Problem<unknown>): LinearRows {
  const { lower, upper } = problem.variables;
  const { rowStarts, columns } = problem.jacobian;
  const coefficients = floats(columns.length);
  const offsets = floats(rowStarts.length - 1);
  const rows = { rowStarts, columns, coefficients, offsets };
  if (!problem.constraints.linear?.includes(1)) return rows;
  const x = floats(lower.length);
  for (let j = 0; j < x.length; j++) x[j] = Math.min(upper[j], Math.max(lower[j], 0));
  problem.evaluate(x, offsets);
  problem.differentiate(x, floats(x.length), coefficients);
  for (let i = 0; i < offsets.length; i++) {
    let sum = 0;
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) sum += coefficients[k] * x[columns[k]];
    offsets[i] -= sum;
  }
  return rows;
}
