import type { Problem } from "@inset/core";
import { floats } from "@inset/core/internal";

/** The sizes of a problem's values and derivatives at one point. What is not finite counts as 0. */
export interface Sample {
  readonly x: Float64Array;
  /** Each row's size: the largest of its nearer limit, its distance from it, and its terms. */
  readonly rows: Float64Array;
  readonly gradient: Float64Array;
  readonly jacobian: Float64Array;
  /** The diagonal of ∇²f, worked out on first use. */
  curvatures(): Float64Array;
}

export function sampleAt(problem: Problem<unknown>, x: Float64Array): Sample {
  const { lower, upper } = problem.constraints;
  const { rowStarts, columns } = problem.jacobian;
  const rows = floats(lower.length);
  const gradient = floats(x.length);
  const jacobian = floats(columns.length);
  problem.evaluate(x, rows);
  problem.differentiate(x, gradient, jacobian);
  for (let i = 0; i < rows.length; i++) {
    const limit = Math.abs(rows[i] - lower[i]) < Math.abs(rows[i] - upper[i]) ? lower[i] : upper[i];
    rows[i] = Math.max(Math.abs(rows[i] - limit), Math.abs(limit));
    // A start that lies on a limit of 0 would otherwise pass for a sign of tiny units.
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      const term = Math.abs(jacobian[k] * x[columns[k]]);
      if (term > rows[i]) rows[i] = term;
    }
  }
  let curvatures: Float64Array | undefined;
  return {
    x,
    rows: sizes(rows),
    gradient: sizes(gradient),
    jacobian: sizes(jacobian),
    curvatures: () => (curvatures ??= sizes(hessianDiagonal(problem, x))),
  };
}

function hessianDiagonal(problem: Problem<unknown>, x: Float64Array): Float64Array {
  const diagonal = floats(x.length);
  const hessian = problem.hessian?.();
  if (!hessian || hessian.learned) return diagonal;
  const { rowStarts, columns } = hessian.pattern;
  const values = floats(columns.length);
  hessian.evaluate(x, 1, floats(problem.constraints.lower.length), values);
  for (let j = 0; j < x.length; j++) {
    const last = rowStarts[j + 1] - 1;
    if (last >= rowStarts[j] && columns[last] === j) diagonal[j] = values[last];
  }
  return diagonal;
}

function sizes(values: Float64Array): Float64Array {
  for (let i = 0; i < values.length; i++)
    values[i] = Number.isFinite(values[i]) ? Math.abs(values[i]) : 0;
  return values;
}
