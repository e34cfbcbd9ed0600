import type { Method, Outcome, Problem, Task } from "@inset/core";

/** A gap within this many ε is what rounding left, and another method would do no better. */
const CLOSE = 10;

/**
 * Tries the methods in turn, each from the given start, until one settles the problem. If none
 * does, the most informative outcome stands.
 */
export function fallOver(first: Method, ...others: readonly Method[]): Method {
  return {
    name: [first, ...others].map(({ name }) => name).join(", then "),
    *run(problem, task) {
      let best = yield* first.run(problem, task);
      for (const method of others) {
        if (settles(best, problem, task)) break;
        const outcome = yield* method.run(problem, task);
        if (settles(outcome, problem, task) || isBetter(outcome, best)) best = outcome;
      }
      return best;
    },
  };
}

function settles(outcome: Outcome, problem: Problem<unknown>, task: Task): boolean {
  if (outcome.kind === "unbounded") return true;
  // Without convexity, another path may well find a feasible point.
  if (outcome.kind === "infeasible") return task.isConvex();
  if (outcome.kind !== "converged") return false;
  const objective = problem.evaluate(outcome.x, new Float64Array(outcome.multipliers.length));
  return outcome.gap <= CLOSE * task.epsilon(objective);
}

const RANKS = { converged: 3, unbounded: 3, infeasible: 2, stopped: 1, failed: 0 };

function isBetter(outcome: Outcome, best: Outcome): boolean {
  if (outcome.kind === "converged" && best.kind === "converged") return outcome.gap < best.gap;
  return RANKS[outcome.kind] > RANKS[best.kind];
}
