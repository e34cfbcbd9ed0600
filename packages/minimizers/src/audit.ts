import type { Goal, Minimum, Objective } from "@inset/core";
import { levelBundle } from "./level-bundle.js";

/** A minimizer's run. */
type Run = Generator<Float64Array, Minimum>;

/** Above this many variables a second opinion would cost more than the run that it checks. */
const MAX_VARIABLES = 50;
/** An error this small, relative to the value, leaves a second opinion nothing to add. */
const NEGLIGIBLE = 1e-12;

/** Finds how low the function goes near x by the bundle method, and yields no point but x. */
export function* audit(objective: Objective, x: Float64Array, goal: Goal): Run {
  const auditor = levelBundle({ maxIterations: 1000 + 100 * x.length });
  const run = auditor.minimize(objective, x, { ...goal, tolerance: goal.tolerance / 2 });
  for (let state = run.next(); ; state = run.next()) {
    if (state.done) return state.value;
    yield x;
  }
}

/** The error of a value, as an audit shows it. */
export function auditedError(value: number, reference: Minimum): number {
  return value - reference.value + reference.error;
}

/**
 * Gives a stalled run a second opinion on its error. Under a large weight, rounding keeps every
 * single gradient far from 0 at the minimum, but an average of nearby ones can still vanish.
 */
export function* auditIfStalled(run: Run, objective: Objective, goal: Goal): Run {
  const minimum = yield* run;
  const { status, x, value } = minimum;
  const unconfirmed = status === "stalled" && minimum.error > NEGLIGIBLE * Math.abs(value);
  if (!unconfirmed || x.length > MAX_VARIABLES) return minimum;
  const reference = yield* audit(objective, x, goal);
  const error = auditedError(value, reference);
  if (!(error < minimum.error)) return minimum;
  const { proved } = reference;
  return { status: error <= goal.tolerance ? "converged" : status, x, value, error, proved };
}
