import type { Method, Outcome, Problem, Run, Task } from "@inset/core";
import { floats } from "@inset/core/internal";
import { attempt } from "./attempt.js";

/** Chance can part two values of a noisy function by so many standard deviations. */
export const NOISE_RESOLUTION = 6;

/** Up to this many variables and constraints, another attempt is cheap enough to make for any shortfall. */
const SMALL = 1000;
/** On a larger problem, a gap within this many ε is left as it is. */
const CLOSE = 10;

/** Whether an outcome leaves nothing for another attempt to find. */
export function isConclusive(outcome: Outcome, problem: Problem<unknown>, task: Task): boolean {
  if (outcome.kind === "unbounded") return true;
  if (outcome.kind === "infeasible") return outcome.proof !== undefined || task.refutes(outcome);
  if (outcome.kind !== "converged") return false;
  const { x, multipliers, gap, shortfall } = outcome;
  if (shortfall !== undefined && !task.isFeasible(x)) return false;
  const epsilon = task.epsilon(problem.evaluate(x, floats(multipliers.length)));
  if (gap <= NOISE_RESOLUTION * (task.noise?.() ?? 0)) return true;
  return gap <= (x.length + multipliers.length <= SMALL ? 1 : CLOSE) * epsilon;
}

/** A further attempt, after one that fell short. */
export interface Retry {
  /** The same method, or another. */
  readonly method: Method;
  /** The problem of the earlier outcome. */
  readonly problem: Problem<unknown>;
  /** Its start may differ from the earlier one. */
  readonly task: Task;
  /** Why it runs, for the result's `attempts`. */
  readonly reason: string;
}

/** Makes a further attempt. Unless that is conclusive, the more informative outcome stands. */
export function* retry(earlier: Outcome, { method, problem, task, reason }: Retry): Run {
  const outcome = yield* attempt(method, problem, task, reason);
  return isConclusive(outcome, problem, task) ? outcome : betterOutcome(earlier, outcome);
}

const RANKS = { converged: 2, unbounded: 2, infeasible: 1, stopped: 0, failed: 0 };

/** Of two outcomes that settle nothing, the more informative. */
export function betterOutcome(first: Outcome, second: Outcome): Outcome {
  if (first.kind === "converged" && second.kind === "converged") {
    return second.gap < first.gap ? second : first;
  }
  return RANKS[second.kind] > RANKS[first.kind] ? second : first;
}
