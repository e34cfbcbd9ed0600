import {
  checkOptions,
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
import { requirePart } from "@inset/core/internal";
import { conclude, InsetRun, type MinimizerChoice, minimizersFor } from "@inset/kit/internal";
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

/**
 * Algorithm 1: minimises f + C·V for growing C, where V penalises leaving the inset set D(p), and
 * stops at the first minimum that lies in the feasible set D(0). It takes no equalities.
 */
export function penaltyMethod(options: PenaltyMethodOptions): Method {
  checkOptions("penaltyMethod", options, {
    penalty: "required",
    margin: "required",
    schedule: "required",
    minimizer: "required",
  });
  const { penalty, margin, schedule } = options;
  requirePart("penaltyMethod.penalty", penalty, "penalty");
  requirePart("penaltyMethod.margin", margin, "margin rule");
  if (typeof schedule !== "function")
    requirePart("penaltyMethod.schedule", schedule, "penalty schedule");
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
  let weight = 0;
  let feasible = false;
  for (let step = 1; step <= MOST_STEPS; step++) {
    // After a feasible point, a step only changes the margin.
    if (!feasible) weight = Math.max(weight, parts.weightAt(step, penalty.sufficient));
    const minimizer = parts.minimizerAt(step);
    const stage = yield* run.minimize(penalty.term(weight), minimizer);
    if ("kind" in stage) return stage;
    const { margin, cost, settled, ample } = penalty.review(weight, stage.error);
    yield run.iterate(weight, margin);

    const diverged = stage.status === "unbounded";
    feasible = !diverged && task.isFeasible(stage.x);
    if (feasible && settled) {
      return yield* conclude(run, { stage, aggregator: parts.penalty, minimizer, margin, cost });
    }
    if (!feasible && ample) return yield* run.giveUp(minimizer, diverged ? DIVERGED : OUTSIDE);
  }
  return run.stop(`the schedule gave no sufficient penalty parameter in ${MOST_STEPS} steps`);
}

const DIVERGED =
  "f + C·V is unbounded below even at a large penalty parameter; bounds on the variables would help";
const OUTSIDE =
  "no penalty parameter brought the minimum into the feasible set: the inset set may be empty, or the minimizer too inexact";
