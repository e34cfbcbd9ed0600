import type { Barrier, Iterate, LinearSolver, MarginRule, Problem, Task } from "@inset/core";
import { maxNorm } from "@inset/linalg/internal";
import { BarrierParameter } from "./barrier-parameter.js";
import type { StepLengths } from "./direction.js";
import { PrimalDualIterate } from "./iterate.js";
import { KktSystem } from "./kkt-system.js";
import { Margins } from "./margins.js";

/** What every part of one run shares. */
export interface Context {
  readonly iterate: PrimalDualIterate;
  readonly parameter: BarrierParameter;
  readonly margins: Margins;
  readonly system: KktSystem;
  readonly task: Task;
}

export function contextFor(
  problem: Problem<unknown>,
  task: Task,
  parts: {
    barrier?: Barrier;
    margin?: MarginRule;
    linearSolver: LinearSolver;
    isLimitedMemory?: boolean;
  },
): Context {
  const hessian = parts.isLimitedMemory ? undefined : problem.hessian?.();
  const iterate = new PrimalDualIterate(problem, hessian, parts.barrier);
  return {
    iterate,
    task,
    parameter: new BarrierParameter(iterate, task),
    margins: new Margins(iterate, parts.margin?.prepare(problem)),
    system: new KktSystem(iterate, parts.linearSolver, () => task.checkpoint()),
  };
}

/** The iterate as a run yields it, after a step. */
export function report(context: Context, step?: StepLengths, phase?: "restoration"): Iterate {
  const { iterate, parameter, margins, system } = context;
  return {
    x: iterate.point.x,
    multipliers: iterate.multipliers,
    weight: parameter.tau,
    margin: margins.largest,
    diagnostics: () => ({
      primalResidual: maxNorm(iterate.point.residuals),
      dualResidual: maxNorm(iterate.dualResiduals),
      complementarity: iterate.complementarity(),
      primalStep: step?.primalStep,
      dualStep: step?.dualStep,
      regularization: system.regularization,
      phase,
    }),
  };
}
