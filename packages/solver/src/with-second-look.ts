import type { Method, Outcome, Problem, Run, Task } from "@inset/core";
import { settles } from "./settles.js";

/** How far a point is displaced, as a share of its size. */
const NUDGE = 0.01;
const MAX_LOOKS = 10;

/**
 * Guards a method that cannot tell a minimum from a saddle or an inflection. Unless the problem is
 * convex, the method runs again from either side of its answer, until that finds nothing better.
 */
export function withSecondLook(method: Method): Method {
  return { name: method.name, run: (problem, task) => runAndLook(method, problem, task) };
}

function* runAndLook(method: Method, problem: Problem<unknown>, task: Task): Run {
  let best = yield* method.run(problem, task);
  if (best.kind !== "converged" || task.isConvex()) return best;
  const rows = new Float64Array(best.multipliers.length);
  const isBetter = (outcome: Outcome) => {
    if (outcome.kind !== "converged") return outcome.kind === "unbounded";
    const objective = problem.evaluate(best.x, rows);
    return (
      problem.evaluate(outcome.x, rows) < objective - task.epsilon(objective) &&
      task.isFeasible(outcome.x)
    );
  };
  for (let look = 0, fruitless = 0; look < MAX_LOOKS && fruitless < 2; look++) {
    if (best.kind !== "converged" || !settles(best, problem, task)) break;
    const start = nudged(problem, best.x, fruitless === 0 ? NUDGE : -NUDGE);
    const outcome: Outcome = yield* method.run(problem, {
      ...task,
      start,
      multipliers: best.multipliers,
    });
    fruitless = isBetter(outcome) ? 0 : fruitless + 1;
    if (fruitless === 0) best = outcome;
  }
  return best;
}

/** Uneven steps, so that no symmetry of the problem survives them. */
function nudged({ variables }: Problem<unknown>, x: Float64Array, share: number): Float64Array {
  return x.map((value, j) => {
    const moved = value + share * Math.sin(1 + j * j) * Math.max(1, Math.abs(value));
    return Math.min(variables.upper[j], Math.max(variables.lower[j], moved));
  });
}
