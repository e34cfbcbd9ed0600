import {
  conclude,
  confirmUnbounded,
  InsetRun,
  inequalityTerm,
  type Link,
  type MinimizerChoice,
  minimizersFor,
  type Stage,
  sumOfSizes,
} from "@inset/certify";
import {
  type Barrier,
  type BarrierSchedule,
  InputError,
  type MarginRule,
  type Method,
  type Minimizer,
  type Problem,
  type Run,
  requireNumber,
  type Task,
} from "@inset/core";
import { interiorStart } from "./interior-start.js";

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

/** tᵢ = −1/fᵢ, inside the feasible set. */
const RECIPROCAL: Link = {
  argument: (value) => (value < 0 ? -1 / value : Number.NaN),
  slope: (t) => t * t,
  curvature: (t) => 2 * t * t * t,
};

/**
 * Algorithm 2: minimises f + τ·b for falling τ, and stops once the minimum has left the inset set
 * D(p) or is otherwise known to be within ε. It finds its own interior start, and takes no
 * equalities.
 */
export function barrierMethod(options: BarrierMethodOptions): Method {
  const { barrier, margin, schedule, stop = "gap" } = options;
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
  let point = yield* interiorStart(run, parts.minimizerAt(0));
  if ("kind" in point) return point;
  let reason = `the weight was still too large after ${MOST_STEPS} steps`;
  for (let step = 0; step < MOST_STEPS; step++) {
    const weight = parts.weightAt(step);
    const minimizer = parts.minimizerAt(step);
    const term = inequalityTerm(run.inequalities, {
      aggregator: parts.barrier,
      link: RECIPROCAL,
      weight,
    });
    const stage: Stage = yield* run.auxiliary.minimize({
      term,
      minimizer,
      start: point.x,
      tolerance: 0,
    });
    const diverged = stage.status === "unbounded";
    const unbounded =
      diverged && (yield* confirmUnbounded(run.auxiliary, { far: stage, minimizer }));
    if (unbounded) return unbounded;
    if (!diverged) point = stage;

    const margin = run.margin(point, sumOfSizes(point.multipliers));
    yield { x: point.x, multipliers: point.multipliers, weight, margin: margin.size };
    const { count } = run.inequalities;
    const level = count > 0 ? parts.barrier.level(margin.size, count) : 0;
    const surplus = Math.max(0, weight * level - term.value(point.rows));
    const cost = margin.cost ?? margin.size * sumOfSizes(point.multipliers);
    const epsilon = task.epsilon(point.objective);
    const spent = surplus < Math.max(epsilon, cost) / 1000;
    const stops =
      parts.stop === "level" ? surplus === 0 : cost + surplus + stage.error <= epsilon || spent;
    if (stops && !diverged)
      return yield* conclude(run, { stage, minimizer, margin, cost, surplus });
    if (surplus < Number.EPSILON * epsilon) {
      reason = diverged ? DIVERGED : BELOW_LEVEL;
      break;
    }
  }
  return { kind: "stopped", x: point.x, multipliers: point.multipliers, reason };
}

const DIVERGED =
  "f + τ·b is unbounded below; bounds on the variables or a positive barrier would help";
const BELOW_LEVEL =
  'the barrier stays below its level, as at an interior optimum or with a logarithm; stop: "gap" ends such runs';
