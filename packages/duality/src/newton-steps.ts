import type { PrimalDual, Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import { sparseLdl } from "@inset/linalg";
import { KktMatrix } from "@inset/linalg/internal";

/** From a neighbouring problem's answer, Newton's method needs no more than these. */
const MOST_STEPS = 5;
/** Keeps the pivots of flat directions and dependent rows above rounding, in the rows' own units. */
const REGULARIZATION = 1e-10;
/** A step goes this share of the way to a bound, where a logarithm may be undefined. */
const TO_BOUND = 0.999;
/** The curvature that holds a variable still. */
const RIGID = 1e100;
/** A Hessian that may have more entries than this is not worth a proof. */
const MOST_ENTRIES = 2e6;

/**
 * A point, and then Newton's steps from it towards the least of one row of a convex system, subject
 * to the others. That row keeps its multiplier. Nothing is trusted of these points but that they lie
 * within the bounds. The steps are those of a primal-dual method with its barrier at 0.
 */
export function* newtonSteps(
  problem: Problem<unknown>,
  start: PrimalDual,
  anchor: number,
): Generator<PrimalDual> {
  yield start;
  const { variables, constraints, jacobian: pattern } = problem;
  const { rowStarts, columns } = pattern;
  const entries = start.multipliers.reduce(
    (sum, _, i) => sum + (constraints.linear?.[i] ? 0 : (rowStarts[i + 1] - rowStarts[i]) ** 2),
    0,
  );
  const hessian = entries <= MOST_ENTRIES ? problem.hessian?.() : undefined;
  if (!hessian) return;
  const matrix = new KktMatrix({ hessian: hessian.pattern, rows: pattern }, sparseLdl(), () => {});
  const [n, m] = [start.x.length, start.multipliers.length];
  const [values, rows] = [floats(m), floats(columns.length)];
  const curvature = floats(hessian.pattern.columns.length);
  const isEquality = (i: number) => constraints.lower[i] === constraints.upper[i];
  let { x, multipliers } = start;
  for (let count = 0; count < MOST_STEPS; count++) {
    const rhs = floats(n + m);
    problem.evaluate(x, values);
    problem.differentiate(x, floats(n), rows);
    hessian.evaluate(x, 0, multipliers, curvature);
    const units = x.map((value) => Math.max(1, Math.abs(value)));
    const moves = (i: number) => i !== anchor && (multipliers[i] !== 0 || isEquality(i));
    const sizes = floats(m);
    let force = 0;
    multipliers.forEach((y, i) => {
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        if (y !== 0) rhs[columns[k]] -= y * rows[k];
        sizes[i] += Math.abs(rows[k]) * units[columns[k]];
        if (!moves(i)) rows[k] = 0;
      }
      if (y !== 0) force += Math.abs(y) * sizes[i];
    });
    const primal = x.map((value, j) => {
      const room = rhs[j] > 0 ? variables.upper[j] - value : value - variables.lower[j];
      const barrier = room > 0 ? Math.min(Math.abs(rhs[j]) / room, RIGID) : RIGID;
      return barrier + (REGULARIZATION * force) / units[j] ** 2;
    });
    const dual = multipliers.map((y, i) => {
      if (!moves(i) || sizes[i] === 0) return 1;
      rhs[n + i] = constraints[y > 0 ? "upper" : "lower"][i] - values[i];
      const barrier = isEquality(i) ? 0 : Math.max(0, rhs[n + i] / y);
      return barrier + (REGULARIZATION * sizes[i] ** 2) / force;
    });
    const step = floats(n + m);
    matrix.load({ hessian: curvature, rows, primal, dual });
    matrix.factor({ curvature: 0, convex: true });
    matrix.solve(rhs, step, floats(n + m));
    if (!step.every(Number.isFinite)) return;
    x = x.map((value, j) => {
      const [down, up] = [variables.lower[j] - value, variables.upper[j] - value];
      return value + Math.min(Math.max(step[j], TO_BOUND * down), TO_BOUND * up);
    });
    multipliers = multipliers.map((y, i) =>
      isEquality(i) || y * (y + step[n + i]) > 0 ? y + step[n + i] : 0,
    );
    yield { x, multipliers };
  }
}
