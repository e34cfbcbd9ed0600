import {
  type Barrier,
  type BarrierUpdate,
  checkOptions,
  InputError,
  type LinearSolver,
  type MarginRule,
  type Method,
  type Problem,
  type Run,
  requireNumber,
  type StepAcceptance,
  type Task,
} from "@inset/core";
import { floats, requirePart } from "@inset/core/internal";
import { attempt, betterOutcome } from "@inset/kit";
import { sparseLdl } from "@inset/linalg";
import { filterAcceptance } from "./acceptance/filter.js";
import { checkBarrier } from "./barrier-function.js";
import { type Context, contextFor } from "./context.js";
import { diagnose, type Launcher } from "./diagnosis.js";
import { isQuadraticProgram } from "./iterate.js";
import { mainLoop } from "./main-loop.js";
import { PathFollowing } from "./path-following.js";
import { PredictorCorrector } from "./predictor-corrector.js";
import { mehrotraUpdate } from "./updates/adaptive.js";
import { monotoneUpdate } from "./updates/monotone.js";

/** The parts of {@link interiorPoint}. */
export interface InteriorPointOptions {
  /** Any separable, twice-differentiable s. Default: the logarithm. */
  readonly barrier?: Barrier;
  /** Insets the inequalities from the first step. Default: only at the end, against rounding. */
  readonly margin?: MarginRule;
  /**
   * How the barrier parameter falls. Default: `mehrotraUpdate()` where its corrector applies, and
   * otherwise `monotoneUpdate()`.
   */
  readonly update?: BarrierUpdate;
  /**
   * Which trial steps are taken. Default: `filterAcceptance()`, but every step that has Mehrotra's
   * corrector.
   */
  readonly acceptance?: StepAcceptance;
  /**
   * "limited-memory" learns the Hessian by BFGS from the last few steps, and cannot tell a saddle
   * from a minimum. Default: "auto", which does so only for a problem that has no Hessian.
   */
  readonly hessian?: "auto" | "limited-memory";
  /** Factors the KKT systems. Default: `sparseLdl()`. */
  readonly linearSolver?: LinearSolver;
  /** The most Newton steps from one start. Default: 3000. */
  readonly maxIterations?: number;
}

/** A quadratic program that predictor-corrector steps have not solved by now never will be. */
const MOST_PREDICTIONS = 250;

/**
 * The primal-dual interior-point method: Newton steps on a barrier problem over the variables and a
 * slack for each constraint. It needs neither second derivatives nor a feasible start.
 */
export function interiorPoint(options: InteriorPointOptions = {}): Method {
  checkOptions("interiorPoint", options, {
    barrier: "optional",
    margin: "optional",
    update: "optional",
    acceptance: "optional",
    hessian: "optional",
    linearSolver: "optional",
    maxIterations: "optional",
  });
  const { barrier, margin, update = monotoneUpdate(), acceptance = filterAcceptance() } = options;
  const { hessian = "auto", linearSolver = sparseLdl(), maxIterations = 3000 } = options;
  if (barrier !== undefined) requirePart("interiorPoint.barrier", barrier, "barrier");
  if (margin !== undefined) requirePart("interiorPoint.margin", margin, "margin rule");
  requirePart("interiorPoint.update", update, "barrier update");
  requirePart("interiorPoint.acceptance", acceptance, "step acceptance");
  requirePart("interiorPoint.linearSolver", linearSolver, "linear solver");
  requireNumber("interiorPoint.maxIterations", maxIterations, { integer: true, atLeast: 1 });
  const isLimitedMemory = hessian === "limited-memory";
  if (!isLimitedMemory && hessian !== "auto") {
    throw new InputError('must be "auto" or "limited-memory"', { path: "interiorPoint.hessian" });
  }
  const isLogarithmic = !barrier || checkBarrier(barrier).isLogarithmic;
  const parts = {
    barrier: isLogarithmic ? undefined : barrier,
    margin,
    linearSolver,
    isLimitedMemory,
  };

  const methodWith = (steps: string, run: (context: Context) => Run): Method => ({
    name: `interior point (${[barrier?.name, margin?.name, steps].filter(Boolean).join(", ")})`,
    run: (problem, task) => run(contextFor(problem, task, parts)),
  });
  const searching = methodWith(
    `${update.name}, ${acceptance.name}${isLimitedMemory ? ", limited-memory" : ""}`,
    (context) => mainLoop(context, new PathFollowing(context, update, acceptance), maxIterations),
  );
  const quickUpdate = options.update ?? mehrotraUpdate();
  if (!isLogarithmic || !quickUpdate.corrector || options.acceptance || isLimitedMemory)
    return searching;
  const launch: Launcher = (problem, task) => {
    const context = contextFor(problem, task, { linearSolver });
    return [context, new PredictorCorrector(context, quickUpdate)];
  };
  const correcting = methodWith("predictor-corrector", function* (context) {
    const diagnosis = diagnose(context, launch);
    const stepper = new PredictorCorrector(context, quickUpdate, diagnosis);
    const outcome = yield* mainLoop(context, stepper, Math.min(maxIterations, MOST_PREDICTIONS));
    // Far out, rounding hides a conflict. A diagnosis that has already run returns nothing.
    return outcome.kind === "converged" ? outcome : ((yield* diagnosis) ?? outcome);
  });
  return {
    name: searching.name,
    run: (problem, task) =>
      problem.hessian && isQuadraticProgram(problem) && task.isConvex()
        ? correctThenSearch({ correcting, searching }, problem, task)
        : searching.run(problem, task),
  };
}

function* correctThenSearch(
  { correcting, searching }: Record<"correcting" | "searching", Method>,
  problem: Problem<unknown>,
  task: Task,
): Run {
  const quick = yield* attempt(correcting, problem, task);
  if (quick.kind === "unbounded" || quick.kind === "infeasible") return quick;
  const objective = problem.evaluate(quick.x, floats(quick.multipliers.length));
  if (quick.kind === "converged" && quick.gap <= task.epsilon(objective)) return quick;
  const reason = "steps with no line search fell short";
  const careful = yield* attempt(searching, problem, { ...task, multipliers: undefined }, reason);
  return careful.kind === "infeasible" ? careful : betterOutcome(careful, quick);
}
