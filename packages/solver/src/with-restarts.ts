import type {
  Convergence,
  Iterate,
  Method,
  Outcome,
  PrimalDual,
  Problem,
  Run,
  Task,
} from "@inset/core";
import { floats, requirePart } from "@inset/core/internal";
import { attempt, isConclusive } from "@inset/kit";
import { TimeUp } from "@inset/kit/internal";
import { restartsFor } from "./restart-points.js";

/** After this many lower points in a row, the objective is taken for an endless stair. */
const MOST_RESTARTS = 10;
/** Outer iterations that a restart may take, at least, to find a lower objective. */
const LEAST_PATIENCE = 50;
/** A restart that did not converge must gain this many ε, which no equality's tolerance explains. */
const CLEAR_GAIN = 100;
/** An answer whose restarts were cut short is given a gap of at least this many ε. */
const UNCONFIRMED = 1.01;

/**
 * Guards against stopping at a saddle, an inflection or a kink. Unless the answer is proved or the
 * derivatives vouch for it, the method runs again from either side of it, until that finds nothing
 * better.
 */
export function withRestarts(method: Method): Method {
  requirePart("withRestarts.method", method, "method");
  return { name: method.name, run: (problem, task) => runAndRestart(method, problem, task) };
}

/** @deprecated Use {@link withRestarts}. */
export function withSecondLook(method: Method): Method {
  requirePart("withSecondLook.method", method, "method");
  return withRestarts(method);
}

function* runAndRestart(method: Method, problem: Problem<unknown>, task: Task): Run {
  let iterations = 0;
  let best = yield* watched(attempt(method, problem, task), () => {
    iterations++;
    return true;
  });
  const patience = Math.max(LEAST_PATIENCE, iterations);
  for (let count = 0; count < MOST_RESTARTS; count++) {
    if (best.kind !== "converged" || !isConclusive(best, problem, task)) return best;
    const answer = best;
    try {
      const improved = yield* restartBeside(answer, { method, problem, task, patience });
      if (!improved) return best;
      best = improved;
    } catch (error) {
      const kept = error instanceof TimeUp && unconfirmed(answer, problem, task);
      if (kept) return kept;
      throw error;
    }
  }
  if (best.kind !== "converged") return best;
  const { x, multipliers } = best;
  return {
    kind: "failed",
    reason: "each stationary point had a lower one beside it",
    x,
    multipliers,
  };
}

/** What can still be said of an answer when time runs out: nothing, if a lower point is known. */
function unconfirmed(
  answer: PrimalDual & Convergence,
  problem: Problem<unknown>,
  task: Task,
): Outcome | undefined {
  const rows = floats(answer.multipliers.length);
  const objective = problem.evaluate(answer.x, rows);
  const gap = Math.max(answer.gap, UNCONFIRMED * task.epsilon(objective));
  const lowest = task.incumbent?.();
  if (lowest && problem.evaluate(lowest, rows) < objective - gap) return undefined;
  if (task.findBetterPoint?.(answer)) return undefined;
  return { ...answer, gap, shortfall: "time ran out before a saddle or a kink was ruled out" };
}

interface Search {
  readonly method: Method;
  readonly problem: Problem<unknown>;
  readonly task: Task;
  readonly patience: number;
}

/** The first outcome, from either side of an answer, that is feasible and better than it. */
function* restartBeside(
  answer: PrimalDual & Convergence,
  { method, problem, task, patience }: Search,
): Generator<Iterate | Float64Array, Outcome | undefined> {
  const rows = floats(answer.multipliers.length);
  const objective = problem.evaluate(answer.x, rows);
  const gain = (x: Float64Array) =>
    (objective - problem.evaluate(x, rows)) / task.epsilon(objective);
  for (const { reason, ...restart } of restartsFor(answer, problem, task)) {
    let iterations = 0;
    const outcome = yield* watched(
      attempt(method, problem, { ...task, ...restart }, reason),
      ({ x }) => ++iterations !== patience || gain(x) > 1,
    );
    // A run that was cut short has not said how it ended.
    task.attempts?.end(outcome.kind);
    const needed = outcome.kind === "converged" ? 1 : CLEAR_GAIN;
    if (gain(outcome.x) > needed && task.isFeasible(outcome.x)) return outcome;
  }
  return undefined;
}

/** Passes a run on for as long as `goesOn` accepts its iterates. */
function* watched(run: Run, goesOn: (iterate: Iterate) => boolean): Run {
  for (;;) {
    const { done, value } = run.next();
    if (done) return value;
    yield value;
    if (value instanceof Float64Array || goesOn(value)) continue;
    const { x, multipliers } = value;
    return { kind: "stopped", reason: "a restart found nothing better", x, multipliers };
  }
}
