import type { Iterate, Setback, Task } from "@inset/core";
import { maxNorm } from "@inset/linalg/internal";
import type { BarrierParameter } from "./barrier-parameter.js";
import type { Direction, StepLengths } from "./direction.js";
import type { PrimalDualIterate } from "./iterate.js";
import type { KktSystem } from "./kkt-system.js";
import type { Margins } from "./margins.js";

/** What every part of one run shares. */
export interface Context {
  readonly iterate: PrimalDualIterate;
  readonly parameter: BarrierParameter;
  readonly margins: Margins;
  readonly system: KktSystem;
  readonly task: Task;
}

export const STALLED: Setback = { kind: "failed", reason: "no step made further progress" };

/** A rule for moving the iterate. */
export interface Stepper {
  /** Chooses the first iterate, and says whether the functions are defined there. */
  start(): boolean;
  /** A Newton step from near the iterate, which shows how far it is from a solution. */
  newtonStep(): Direction;
  /** Takes one step, unless steps of its kind make no more progress. */
  advance(): StepLengths | undefined;
  /** Looks for another way on when no step could be taken, or returns why there is none. */
  recover?(): Generator<Iterate, Setback | undefined>;
  /** Forgets the path so far, after the iterate was moved by other means. */
  restart(): void;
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
