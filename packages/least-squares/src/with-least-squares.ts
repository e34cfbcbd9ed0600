import type { Method, Outcome, Problem, Run, Task } from "@inset/core";
import { floats, requirePart } from "@inset/core/internal";
import { attempt, isConclusive } from "@inset/kit";
import { levenbergMarquardt } from "./levenberg-marquardt.js";
import { MOST_ENTRIES } from "./require-residuals.js";

/** Beyond this many variables, a sparse factorization is as a rule quicker than a dense SVD. */
const MOST_VARIABLES = 30;

/**
 * Gives a small sum of squares without constraints to {@link levenbergMarquardt} first. The method
 * runs on every other problem, and wherever that finds no strict minimum.
 */
export function withLeastSquares(method: Method): Method {
  requirePart("withLeastSquares.method", method, "method");
  const fitting = levenbergMarquardt();
  function* run(problem: Problem<unknown>, task: Task): Run {
    if (!isSmallFit(problem)) return yield* method.run(problem, task);
    const objectiveOf = ({ x }: Outcome) => problem.evaluate(x, floats(0));
    const fit = yield* attempt(fitting, problem, task);
    const settled = fit.kind === "converged" && isConclusive(fit, problem, task);
    if (settled && fit.curvature === "positive") return fit;
    const reason = "fallback: Gauss-Newton steps found no strict minimum";
    const other = yield* attempt(method, problem, task, reason);
    const objective = objectiveOf(fit);
    const lead = (objectiveOf(other) - objective) / task.epsilon(objective);
    return settled && lead > (isConclusive(other, problem, task) ? 1 : -1) ? fit : other;
  }
  return { name: method.name, run };
}

/** Newton's method needs one step for a quadratic, and a kink needs its reformulation. */
function isSmallFit(problem: Problem<unknown>): boolean {
  const size = problem.variables.lower.length;
  if (size > MOST_VARIABLES || problem.constraints.lower.length > 0) return false;
  if (problem.quadraticObjective || problem.kinked) return false;
  const count = problem.residuals?.()?.count ?? 0;
  return count >= size && count * size <= MOST_ENTRIES && count > 0;
}
