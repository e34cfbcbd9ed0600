import {
  type LinearSolver,
  type Method,
  type Outcome,
  type Problem,
  type Run,
  requireNumber,
  type Setback,
  type Task,
} from "@inset/core";
import { Divergence } from "./divergence.js";
import { Finish } from "./finish.js";
import { NewtonSystem } from "./newton-system.js";
import { PathFollowing } from "./path-following.js";
import { PredictorCorrector } from "./predictor-corrector.js";
import { State } from "./state.js";
import { type Context, STALLED, type Stepper } from "./stepper.js";

/** Options of {@link mixedMethod}. */
export interface MixedMethodOptions {
  /** Factors the Newton systems, as `sparseLdl()` does. */
  readonly linearSolver: LinearSolver;
  /** The most Newton steps from one start. Default 3000. */
  readonly maxIterations?: number;
}

/**
 * The mixed primal-dual method: a logarithmic barrier on the bounds and on a slack s for each row,
 * with the shifted penalty on c(x) − s. It needs second derivatives, but no feasible start.
 */
export function mixedMethod({ linearSolver, maxIterations = 3000 }: MixedMethodOptions): Method {
  requireNumber("maxIterations", maxIterations, { integer: true, atLeast: 1 });

  function contextFor(problem: Problem<unknown>, task: Task): Context {
    const state = new State(problem);
    return { state, task, system: new NewtonSystem(state, linearSolver, () => task.checkpoint()) };
  }

  return {
    name: "mixed",
    *run(problem, task) {
      let context = contextFor(problem, task);
      if (context.state.isQuadraticProgram && task.isConvex()) {
        const outcome = yield* iterate(
          context,
          new PredictorCorrector(context),
          Math.min(maxIterations, 250),
        );
        if (outcome.kind === "converged" || outcome.kind === "unbounded") return outcome;
        // Only the line search can tell an infeasible program from a hard one.
        context = contextFor(problem, { ...task, multipliers: undefined });
      }
      return yield* iterate(context, new PathFollowing(context), maxIterations);
    },
  };
}

function* iterate(context: Context, stepper: Stepper, maxIterations: number): Run {
  const { state } = context;
  const finish = new Finish(context, stepper);
  const divergence = new Divergence(context);
  const { multipliers } = state;
  const end = (setback: Setback): Outcome =>
    finish.best ?? { ...setback, x: state.position.x, multipliers };

  if (!stepper.start()) {
    return end({ kind: "failed", reason: "the functions are undefined at and around the start" });
  }
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    state.refresh();
    const outcome = finish.review() ?? divergence.observe();
    if (outcome) return outcome;
    if (!stepper.advance()) {
      const setback = stepper.recover ? yield* stepper.recover() : STALLED;
      if (setback) return end(setback);
    }
    yield {
      x: state.position.x,
      multipliers,
      weight: state.weight,
      margin: finish.margins.largest,
    };
  }
  return end({ kind: "stopped", reason: `the limit of ${maxIterations} iterations was reached` });
}
