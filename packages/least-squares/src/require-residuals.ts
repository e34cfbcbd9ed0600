import { InputError, type Problem, type Residuals } from "@inset/core";

/** The most entries of a dense Jacobian, 400 MB. */
export const MOST_ENTRIES = 50_000_000;

/** The residuals of a problem, for the function `owner`, which keeps their Jacobian dense. */
export function requireResiduals(owner: string, problem: Problem<unknown>): Residuals {
  const residuals = problem?.residuals?.();
  if (!residuals) {
    const advice = "Write it as sum((model - data)^2), or give fromCallbacks the residuals";
    throw new InputError(`needs an objective that is a sum of squares. ${advice}`, { path: owner });
  }
  const size = problem.variables.lower.length;
  if (Math.max(residuals.count, size) * size > MOST_ENTRIES) {
    const reason = `keeps the Jacobian dense, and it may have at most ${MOST_ENTRIES} entries`;
    throw new InputError(reason, { path: owner });
  }
  return residuals;
}
