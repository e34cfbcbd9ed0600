import type { Run } from "@inset/core";
import { type Context, report } from "./context.js";
import { Divergence } from "./divergence.js";
import { STALLED, type Stepper } from "./stepper.js";
import { Termination } from "./termination.js";

/** One run of the interior-point method: test, step, report. */
export function* mainLoop(context: Context, stepper: Stepper, maxIterations: number): Run {
  const { iterate, margins, task } = context;
  if (!stepper.start()) {
    const reason = "the functions are undefined at and around the start";
    return { kind: "failed", reason, x: task.start, multipliers: iterate.multipliers };
  }
  iterate.barrier.dampBeyond(iterate.point.w);
  iterate.refresh();
  const termination = new Termination(context, stepper);
  const divergence = new Divergence(context);

  for (let iteration = 0; iteration < maxIterations; iteration++) {
    const epsilon = task.epsilon(iterate.point.objective);
    if (margins.follow(epsilon)) stepper.restart();
    const gap = termination.observe(epsilon);
    if (gap !== undefined) termination.confirm(gap, epsilon);
    if (termination.isReached) return yield* termination.conclude(STALLED);
    const unbounded = divergence.observe();
    if (unbounded) return unbounded;

    const step = stepper.advance();
    const setback = !step && (stepper.recover ? yield* stepper.recover() : STALLED);
    if (setback) return "x" in setback ? setback : yield* termination.conclude(setback);
    iterate.refresh();
    yield report(context, step, step ? undefined : "restoration");
  }
  const reason = `the limit of ${maxIterations} iterations was reached`;
  return yield* termination.conclude({ kind: "stopped", reason });
}
