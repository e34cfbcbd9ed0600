import type { Box, Minimizer, Outcome } from "@inset/core";
import { fallsWithoutLimit } from "../evidence/horizon.js";
import type { AuxiliaryFunction, Stage, Subproblem } from "./auxiliary-function.js";
import { squaredViolation } from "./terms.js";

/** A least violation is known if its error is below this share of it. */
const SETTLED = 1e-6;
/** A violation within this many rounding errors is no evidence of a conflict. */
const NOISE = 1e4;

/** The rows' limits, each moved inwards by its margin but by no more than a quarter of its range. */
export function insetLimits({ lower, upper }: Box, margin: (row: number) => number): Box {
  const margins = lower.map((limit, row) => Math.min(margin(row), (upper[row] - limit) / 4));
  return {
    lower: lower.map((limit, row) => limit + margins[row]),
    upper: upper.map((limit, row) => limit - margins[row]),
  };
}

/** A search for the least violation of some limits. */
export interface Restoration extends Pick<Subproblem, "minimizer" | "start"> {
  /** The limits of the rows. */
  readonly limits: Box;
  /** The δ that is small enough. Default: 0. */
  readonly tolerance?: number;
}

/** Minimises half the sum of the squared violations, which come back as the multipliers. */
export function reduceViolation(
  auxiliary: AuxiliaryFunction,
  { limits, minimizer, start, tolerance = 0 }: Restoration,
): Generator<Float64Array, Stage> {
  const term = squaredViolation(limits);
  return auxiliary.minimize({ term, withoutObjective: true, minimizer, start, tolerance });
}

/** Whether `reduceViolation` ended at a local minimum that is clearly above 0. */
export function isConflict(least: Stage): boolean {
  const clear = (excess: number, row: number) =>
    Math.abs(excess) > NOISE * Math.max(least.rounding[row], Number.EPSILON);
  return least.error < SETTLED * least.value && least.multipliers.some(clear);
}

/**
 * Tells an unbounded problem from a weight that is too small or an optimum that is remote, after a
 * minimizer has run away: only in the first case does f fall on along feasible points.
 */
export function* confirmUnbounded(
  auxiliary: AuxiliaryFunction,
  { far, minimizer }: { far: Stage; minimizer: Minimizer },
): Generator<Float64Array, Outcome | undefined> {
  const { problem, task } = auxiliary;
  const limits = insetLimits(problem.constraints, (row) => NOISE * far.rounding[row]);
  const { x } = task.isFeasible(far.x)
    ? far
    : yield* reduceViolation(auxiliary, { limits, minimizer, start: far.x });
  const isUnbounded = (earlier: Float64Array) =>
    fallsWithoutLimit(problem, task, { earlier, later: x });
  if (!isUnbounded(far.previous) && !isUnbounded(task.start)) return undefined;
  return { kind: "unbounded", x, multipliers: far.multipliers.map(() => 0) };
}
