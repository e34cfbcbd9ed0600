import {
  conclude,
  confirmUnbounded,
  InsetRun,
  type MinimizerChoice,
  minimizersFor,
} from "@inset/certify";
import {
  type MarginRule,
  type Method,
  type Minimizer,
  type Penalty,
  type PenaltySchedule,
  type Problem,
  type Run,
  requireNumber,
  type Task,
} from "@inset/core";
import { InsetPenalty } from "./inset-penalty.js";

/** The parts of Algorithm 1. */
export interface PenaltyMethodOptions {
  /** P. */
  readonly penalty: Penalty;
  /** Chooses p. */
  readonly margin: MarginRule;
  /** h: a schedule, or any increasing function of the step k = 1, 2, …. */
  readonly schedule: PenaltySchedule | PenaltySchedule["weight"];
  /** A_k: one minimizer, or a function of the step. */
  readonly minimizer: MinimizerChoice;
}

interface Parts extends Pick<PenaltyMethodOptions, "penalty" | "margin"> {
  readonly weightAt: PenaltySchedule["weight"];
  minimizerAt(step: number): Minimizer;
}

const MOST_STEPS = 1000;
/** How far past the sufficient weight an inexact minimizer may need to go. */
const OVERSHOOT = 100;

/**
 * Algorithm 1: minimises f + C·V for growing C, where V penalises leaving the inset set D(p), and
 * stops at the first minimum that lies in the feasible set D(0). It takes no equalities.
 */
export function penaltyMethod(options: PenaltyMethodOptions): Method {
  const { penalty, margin, schedule } = options;
  const minimizerAt = minimizersFor(penalty, options.minimizer);
  const weightAt: Parts["weightAt"] = (step, sufficient) => {
    const weight =
      typeof schedule === "function"
        ? schedule(step, sufficient)
        : schedule.weight(step, sufficient);
    return requireNumber(`schedule(${step})`, weight, { atLeast: 0 });
  };
  return {
    name: `penalty method (${penalty.name}, ${margin.name})`,
    run: (problem, task) => algorithm1(problem, task, { penalty, margin, weightAt, minimizerAt }),
  };
}

function* algorithm1(problem: Problem<unknown>, task: Task, parts: Parts): Run {
  const run = new InsetRun(problem, task, parts.margin);
  const penalty = new InsetPenalty(run, parts.penalty);
  let point = run.auxiliary.at(task.start);
  let margin = run.margin(point, 0);
  let weight = 0;
  let feasible = false;
  for (let step = 1; step <= MOST_STEPS; step++) {
    const sufficient = penalty.sufficientWeights(margin, task.epsilon(point.objective));
    // A step that only narrows the margin keeps its weight.
    if (!feasible) weight = Math.max(weight, parts.weightAt(step, sufficient));
    const minimizer = parts.minimizerAt(step);
    const term = penalty.term(margin, weight);
    const stage = yield* run.auxiliary.minimize({ term, minimizer, start: point.x, tolerance: 0 });
    const diverged = stage.status === "unbounded";
    const unbounded =
      diverged && (yield* confirmUnbounded(run.auxiliary, { far: stage, minimizer }));
    if (unbounded) return unbounded;
    if (!diverged) point = stage;
    yield { x: point.x, multipliers: point.multipliers, weight, margin: margin.size };

    feasible = !diverged && task.isFeasible(stage.x);
    const { cost, next, final } = penalty.review({ ...point, error: stage.error }, margin, weight);
    if (feasible && final)
      return yield* conclude(run, { stage, minimizer, margin, cost, surplus: 0 });
    const hopeless = weight >= OVERSHOOT * Math.max(sufficient.sigma, sufficient.epsilon);
    if (!feasible && hopeless && next.size > margin.size / 2) {
      return yield* run.giveUp(point.x, minimizer, diverged ? DIVERGED : OUTSIDE);
    }
    margin = next;
  }
  const reason = `the schedule gave no sufficient weight in ${MOST_STEPS} steps`;
  return { kind: "stopped", x: point.x, multipliers: point.multipliers, reason };
}

const DIVERGED =
  "f + C·V is unbounded below even at a large weight; bounds on the variables would help";
const OUTSIDE =
  "no weight brought the minimum into the feasible set: the inset set may be empty, or the minimizer too inexact";
