import {
  checkOptions,
  type LinearSolver,
  type Method,
  type Outcome,
  type Problem,
  type Run,
  requireNumber,
  type Setback,
  type Task,
} from "@inset/core";
import { requirePart } from "@inset/core/internal";
import { Divergence } from "./divergence.js";
import { Finish } from "./finish.js";
import { NewtonSystem } from "./newton-system.js";
import { PathFollowing } from "./path-following.js";
import { PredictorCorrector } from "./predictor-corrector.js";
import { Restoration } from "./restoration.js";
import { tether } from "./sides.js";
import { placeInside } from "./start.js";
import { State } from "./state.js";
import { type Context, STALLED, type Stepper } from "./stepper.js";

/** Options of {@link mixedMethod}. */
export interface MixedMethodOptions {
  /** Factors the Newton systems, as `sparseLdl()` does. */
  readonly linearSolver: LinearSolver;
  /** The most Newton steps from one start. Default 3000. */
  readonly maxIterations?: number;
}

/** A quadratic program that predictor-corrector steps have not solved by now never will be. */
const MAX_PREDICTIONS = 250;

/**
 * The mixed primal-dual method: a logarithmic barrier on the bounds and on a slack s for each row,
 * with the shifted penalty on c(x) − s. It needs second derivatives, but no feasible start.
 */
export function mixedMethod(options: MixedMethodOptions): Method {
  checkOptions("mixedMethod", options, { linearSolver: "required", maxIterations: "optional" });
  const { linearSolver, maxIterations = 3000 } = options;
  requirePart("mixedMethod.linearSolver", linearSolver, "linear solver");
  requireNumber("maxIterations", maxIterations, { integer: true, atLeast: 1 });
  const settings = { linearSolver, maxIterations };
  return { name: "mixed", run: (problem, task) => runMixed(problem, task, settings) };
}

function* runMixed(
  problem: Problem<unknown>,
  task: Task,
  settings: Required<MixedMethodOptions>,
): Run {
  const { linearSolver, maxIterations } = settings;
  const context = contextFor(problem, task, linearSolver);
  if (!(context.state.isQuadraticProgram && task.isConvex())) {
    return yield* iterate(context, new PathFollowing(context), maxIterations);
  }
  const limit = Math.min(maxIterations, MAX_PREDICTIONS);
  const quick = yield* iterate(context, new PredictorCorrector(context), limit);
  const gap = quick.kind === "converged" ? quick.gap : Infinity;
  const epsilon = task.epsilon(context.state.position.objective);
  if (gap <= epsilon || quick.kind === "unbounded" || quick.kind === "infeasible") return quick;
  const fresh = contextFor(problem, { ...task, multipliers: undefined }, linearSolver);
  const careful = yield* iterate(fresh, new PathFollowing(fresh), maxIterations);
  const better = careful.kind === "converged" ? careful.gap < gap : gap === Infinity;
  return better || careful.kind === "infeasible" ? careful : quick;
}

function contextFor(problem: Problem<unknown>, task: Task, solver: LinearSolver): Context {
  const state = new State(problem);
  return { state, task, system: new NewtonSystem(state, solver, () => task.checkpoint()) };
}

function* iterate(context: Context, stepper: Stepper, maxIterations: number): Run {
  const { state } = context;
  const { multipliers } = state;
  const finish = new Finish(context, stepper);
  const divergence = new Divergence(context);
  if (!stepper.start()) {
    const reason = "the functions are undefined at and around the start";
    return { kind: "failed", reason, x: context.task.start, multipliers };
  }
  tether(state.sides, state.position.w);

  for (let iteration = 0; iteration < maxIterations; iteration++) {
    state.refresh();
    if (finish.isReached()) return yield* conclude(context, finish, STALLED);
    const unbounded = divergence.observe();
    if (unbounded) return unbounded;
    if (!stepper.advance()) {
      const setback = stepper.recover ? yield* stepper.recover() : STALLED;
      if (setback) return yield* conclude(context, finish, setback);
    }
    yield {
      x: state.position.x,
      multipliers,
      weight: state.weight,
      margin: finish.margins.largest,
    };
  }
  const reason = `the limit of ${maxIterations} iterations was reached`;
  return yield* conclude(context, finish, { kind: "stopped", reason });
}

/** The best point, unless it is infeasible and that proves to be the problem's fault. */
function* conclude(
  context: Context,
  { best }: Finish,
  setback: Setback,
): Generator<Float64Array, Outcome> {
  if (best?.feasible) return best.outcome;
  const { state, task } = context;
  const here = () => ({ x: state.position.x.slice(), multipliers: state.multipliers.slice() });
  const otherwise = best?.outcome ?? { ...setback, ...here() };
  if (setback.kind !== "infeasible") {
    // A run that got nowhere may have strayed so far that rounding hides the conflict.
    if (!best && placeInside(context)) state.refresh();
    const isEnough = () => state.violation() <= 1e-12;
    const ending = isEnough() ? undefined : yield* new Restoration(context).run(isEnough);
    if (ending?.kind !== "infeasible") return otherwise;
  }
  const point = here();
  if (task.refutes(point) || !(best || task.isConvex())) return { kind: "infeasible", ...point };
  return otherwise;
}
