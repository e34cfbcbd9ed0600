import type { Analysis } from "./analysis.js";
import { InputError } from "./errors.js";
import { listInequalities } from "./inequalities.js";
import type { Problem } from "./problem.js";
import { requireNumber } from "./require-number.js";

/** How an estimator of σ is told where the feasible set has room. */
export interface SlaterOptions {
  /** A point x̄ within the bounds with g(x̄) < 0. Default: the start, moved into the bounds. */
  readonly point?: ArrayLike<number>;
  /** The paper's −λ′, the largest margin to be used: below −g(x̄). Default: half of −g(x̄). */
  readonly depth?: number;
}

/** A point that shows that D(depth) is not empty. */
export interface SlaterPoint {
  /** The point x̄. */
  readonly x: Float64Array;
  /** −g(x̄), less its rounding error where that is known. */
  readonly slack: number;
  /** The paper's −λ′, below the slack. */
  readonly depth: number;
}

/**
 * Checks the options' form now, and returns what checks them against a problem. Both throw an
 * `InputError` in the name of the `owner`, the estimator.
 */
export function slaterPointReader(
  owner: string,
  options: SlaterOptions,
): (problem: Problem<unknown>) => SlaterPoint {
  const path = `${owner}.point`;
  const { point, depth } = options;
  if (depth !== undefined) requireNumber(`${owner}.depth`, depth, { above: 0 });
  const given =
    point && Float64Array.from(point, (entry, j) => requireNumber(`${path}[${j}]`, entry));
  return (problem) => {
    requireInequalities(owner, problem);
    const { lower, upper, start } = problem.variables;
    if (given && given.length !== start.length) {
      throw new InputError(`must have ${start.length} entries, but has ${given.length}`, { path });
    }
    given?.forEach((entry, j) => {
      requireNumber(`${path}[${j}]`, entry, { atLeast: lower[j], atMost: upper[j] });
    });
    const x = given ?? start.map((entry, j) => Math.min(Math.max(entry, lower[j]), upper[j]));
    const slack = slackAt(problem, x, path);
    const range = { above: 0, below: slack };
    return { x, slack, depth: requireNumber(`${owner}.depth`, depth ?? slack / 2, range) };
  };
}

/** The problem's analysis if it establishes that every fᵢ is convex, or else an `InputError`. */
export function requireConvexInequalities(owner: string, problem: Problem<unknown>): Analysis {
  const { analysis, constraints, variables } = problem;
  if (!analysis) {
    const reason = "needs convex constraints, but nothing is known or declared about their shape";
    throw new InputError(reason, { path: owner });
  }
  const shapes = analysis.curvatures(variables).rows;
  const { rows, signs } = listInequalities(constraints);
  rows.forEach((row, i) => {
    if (shapes[row] === "affine" || shapes[row] === (signs[i] > 0 ? "convex" : "concave")) return;
    const reason = `needs convex constraints, but ${constraints.name(row)} is not known to be one`;
    throw new InputError(reason, { path: owner });
  });
  return analysis;
}

function requireInequalities(owner: string, { constraints }: Problem<unknown>): void {
  const equality = constraints.lower.findIndex((limit, row) => limit === constraints.upper[row]);
  if (equality >= 0) {
    const reason = `σ is for inequalities, but ${constraints.name(equality)} is an equality`;
    throw new InputError(reason, { path: owner });
  }
  if (listInequalities(constraints).count === 0) {
    throw new InputError("σ is for inequalities, but the problem has none", { path: owner });
  }
}

function slackAt(problem: Problem<unknown>, x: Float64Array, path: string): number {
  const inequalities = listInequalities(problem.constraints);
  const rowValues = new Float64Array(problem.constraints.lower.length);
  const values = new Float64Array(inequalities.count);
  problem.evaluate(x, rowValues);
  inequalities.evaluate(rowValues, values);
  const errors = problem.analysis?.rounding?.(x).rows;
  return inequalities.rows.reduce((least, row, i) => {
    const slack = -values[i] - (errors?.[row] ?? 0);
    if (slack > 0) return Math.min(least, slack);
    const name = problem.constraints.name(row);
    throw new InputError(
      `must satisfy every inequality strictly, but ${name} has a slack of ${-values[i]} at this ` +
        "point (by default the start)",
      { path },
    );
  }, Infinity);
}
