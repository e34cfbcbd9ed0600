import type { Outcome, Problem, Task } from "@inset/core";
import { floats } from "@inset/core/internal";

/** Up to this many variables and rows, another attempt is cheap enough to make for any shortfall. */
const SMALL = 1000;
/** On a larger problem, a gap within this many ε is left as it is. */
const CLOSE = 10;

/** Whether an outcome leaves nothing for another attempt to find. */
export function isConclusive(outcome: Outcome, problem: Problem<unknown>, task: Task): boolean {
  if (outcome.kind === "unbounded") return true;
  if (outcome.kind === "infeasible") return outcome.proof !== undefined || task.refutes(outcome);
  if (outcome.kind !== "converged") return false;
  const { x, multipliers, gap } = outcome;
  const epsilon = task.epsilon(problem.evaluate(x, floats(multipliers.length)));
  return gap <= (x.length + multipliers.length <= SMALL ? 1 : CLOSE) * epsilon;
}

const RANKS = { converged: 2, unbounded: 2, infeasible: 1, stopped: 0, failed: 0 };

/** Of two outcomes that settle nothing, the more informative. */
export function betterOutcome(first: Outcome, second: Outcome): Outcome {
  if (first.kind === "converged" && second.kind === "converged") {
    return second.gap < first.gap ? second : first;
  }
  return RANKS[second.kind] > RANKS[first.kind] ? second : first;
}
