import {
  type Barrier,
  type BarrierSchedule,
  checkOptions,
  InputError,
  type MarginRule,
  type Method,
  type Minimizer,
  type Problem,
  type Run,
  requireNumber,
  type Task,
} from "@inset/core";
import { requirePart } from "@inset/core/internal";
import { conclude, InsetRun, type MinimizerChoice, minimizersFor } from "@inset/kit/internal";
import { InsetBarrier } from "./inset-barrier.js";
import { enterInterior } from "./interior-start.js";

/** Where the margin has used up ε, a surplus of this share of it no longer matters. */
const LEAST_ALLOWANCE = 1e-3;

/** The parts of Algorithm 2. */
export interface BarrierMethodOptions {
  /** s. */
  readonly barrier: Barrier;
  /** Chooses p. */
  readonly margin: MarginRule;
  /** τ_k: a schedule, or any function of the step k = 0, 1, … that tends to 0. */
  readonly schedule: BarrierSchedule | BarrierSchedule["weight"];
  /** A_k: one minimizer, or a function of the step. */
  readonly minimizer: MinimizerChoice;
  /**
   * "level" is the printed test b(x) ≥ ᾱ, which never holds at an interior optimum. "gap" stops
   * once L·σ⁻¹(p) + τ·max(0, ᾱ − b(x)) + δ ≤ ε. Default: "gap".
   */
  readonly stop?: "gap" | "level";
}

interface Parts extends Required<Pick<BarrierMethodOptions, "barrier" | "margin" | "stop">> {
  weightAt(step: number): number;
  minimizerAt(step: number): Minimizer;
}

const MOST_STEPS = 1000;

/**
 * Algorithm 2: minimises f + τ·b for falling τ, and stops once the minimum has left the inset set
 * D(p) or is otherwise known to be within ε. It finds its own interior start, and takes no
 * equalities.
 */
export function barrierMethod(options: BarrierMethodOptions): Method {
  checkOptions("barrierMethod", options, {
    barrier: "required",
    margin: "required",
    schedule: "required",
    minimizer: "required",
    stop: "optional",
  });
  const { barrier, margin, schedule, stop = "gap" } = options;
  requirePart("barrierMethod.barrier", barrier, "barrier");
  requirePart("barrierMethod.margin", margin, "margin rule");
  if (typeof schedule !== "function")
    requirePart("barrierMethod.schedule", schedule, "barrier schedule");
  if (stop !== "gap" && stop !== "level") {
    throw new InputError('must be "gap" or "level"', { path: "barrierMethod.stop" });
  }
  const minimizerAt = minimizersFor(barrier, options.minimizer);
  const weightAt = (step: number) => {
    const weight = typeof schedule === "function" ? schedule(step) : schedule.weight(step);
    return requireNumber(`schedule(${step})`, weight, { above: 0 });
  };
  const parts = { barrier, margin, stop, weightAt, minimizerAt };
  return {
    name: `barrier method (${barrier.name}, ${margin.name})`,
    run: (problem, task) => algorithm2(problem, task, parts),
  };
}

function* algorithm2(problem: Problem<unknown>, task: Task, parts: Parts): Run {
  const run = new InsetRun(problem, task, parts.margin);
  const barrier = new InsetBarrier(run, parts.barrier);
  const setback = yield* enterInterior(run, parts.minimizerAt(0));
  if (setback) return setback;
  for (let step = 0; step < MOST_STEPS; step++) {
    const weight = parts.weightAt(step);
    const minimizer = parts.minimizerAt(step);
    const stage = yield* run.minimize(barrier.term(weight), minimizer);
    if ("kind" in stage) return stage;
    const { margin, cost, surplus } = barrier.review(weight);
    yield run.iterate(weight, margin);

    const diverged = stage.status === "unbounded";
    // The gap rule also ends a run whose gap a smaller weight would hardly change.
    const allowance = Math.max(
      run.epsilon - cost - stage.error,
      Math.max(run.epsilon, cost) * LEAST_ALLOWANCE,
    );
    if (!diverged && surplus <= (parts.stop === "level" ? 0 : allowance)) {
      return yield* conclude(run, {
        stage,
        aggregator: parts.barrier,
        minimizer,
        margin,
        cost,
        surplus,
      });
    }
    if (!(surplus >= Number.EPSILON * run.epsilon))
      return run.stop(diverged ? DIVERGED : BELOW_LEVEL);
  }
  return run.stop(`the barrier parameter was still too large after ${MOST_STEPS} steps`);
}

const DIVERGED =
  "f + τ·b is unbounded below; bounds on the variables or a positive barrier would help";
const BELOW_LEVEL =
  'the barrier stays below its level, as at an interior optimum or with a logarithm; stop: "gap" ends such runs';
