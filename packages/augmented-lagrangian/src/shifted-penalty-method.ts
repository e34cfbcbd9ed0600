import {
  checkOptions,
  type Method,
  type Minimizer,
  type Outcome,
  type Problem,
  type Run,
  requireNumber,
  type Task,
} from "@inset/core";
import { requirePart } from "@inset/core/internal";
import {
  AuxiliaryFunction,
  confirmUnbounded,
  isConflict,
  reduceViolation,
  type Stage,
  startsAround,
} from "@inset/kit";
import { Candidates } from "./candidates.js";
import type { RowMargins } from "./margins.js";
import { ShiftedPenalty } from "./shifted-penalty.js";

/** Options of {@link shiftedPenaltyMethod}. */
export interface ShiftedPenaltyMethodOptions {
  /** Minimises each subproblem. */
  readonly minimizer: Minimizer;
  /** The first weight C. By default it balances the objective and the violation at the start. */
  readonly firstWeight?: number;
}

const MOST_STEPS = 200;
/** How far a cold start is kept from a bound, relative to its size or range. */
const CLEARANCE = 0.01;

/**
 * The augmented Lagrangian on the inset set D(p). Each step's multipliers shift the next penalty,
 * so the weight stays moderate. Every inequality gets its own adaptive margin, and equalities are
 * rows with none.
 */
export function shiftedPenaltyMethod(options: ShiftedPenaltyMethodOptions): Method {
  checkOptions("shiftedPenaltyMethod", options, { minimizer: "required", firstWeight: "optional" });
  const { minimizer, firstWeight } = options;
  requirePart("shiftedPenaltyMethod.minimizer", minimizer, "minimizer");
  if (firstWeight !== undefined) {
    requireNumber("shiftedPenaltyMethod.firstWeight", firstWeight, { above: 0 });
  }
  return {
    name: `shifted penalty method (${minimizer.name})`,
    run: (problem, task) => shiftedPenalty(problem, task, { minimizer, firstWeight }),
  };
}

function* shiftedPenalty(
  problem: Problem<unknown>,
  task: Task,
  options: ShiftedPenaltyMethodOptions,
): Run {
  const { minimizer } = options;
  const auxiliary = new AuxiliaryFunction(problem, task, { separable: true });
  let point = auxiliary.at(task.multipliers ? task.start : offBounds(auxiliary));
  const penalty = new ShiftedPenalty(problem.constraints, task, point, options.firstWeight);
  const candidates = new Candidates(problem.constraints, task, point);
  for (let step = 0; step < MOST_STEPS && !penalty.exhausted; step++) {
    const { term, tolerance, weight, margins } = penalty;
    const stage = yield* auxiliary.minimize({ term, minimizer, start: point.x, tolerance });
    if (stage.status === "unbounded") {
      const unbounded = yield* confirmUnbounded(auxiliary, { far: stage, minimizer });
      if (unbounded) return unbounded;
      penalty.stiffen();
      continue;
    }
    point = stage;
    yield { x: stage.x, multipliers: stage.multipliers, weight, margin: margins.widest };
    if (candidates.offer(stage)) break;

    penalty.update(stage);
    const conflict =
      penalty.stuck && (yield* findConflict(auxiliary, { margins, minimizer, stage }));
    if (conflict && !candidates.sawFeasible) return conflict;
  }
  return candidates.outcome();
}

/** A bound often guards a pole or the tip of a cone, from which no minimizer gets away. */
function offBounds(auxiliary: AuxiliaryFunction): Float64Array {
  const { problem, task } = auxiliary;
  const { lower, upper } = problem.variables;
  const isDefined = (x: Float64Array) => {
    const { objective, rows } = auxiliary.at(x);
    return Number.isFinite(objective) && rows.every(Number.isFinite);
  };
  for (const start of startsAround(task.start)) {
    const x = start.map((value, j) => {
      const clearance = CLEARANCE * Math.min(Math.max(1, Math.abs(value)), upper[j] - lower[j]);
      return Math.min(Math.max(value, lower[j] + clearance), upper[j] - clearance);
    });
    if (isDefined(x)) return x;
    if (start === task.start && isDefined(start)) break;
  }
  return task.start;
}

/**
 * Finds out why the violation has stopped falling. Where margins conflict they are narrowed, where
 * the limits themselves do that is the outcome, and otherwise only the weight was too small.
 */
function* findConflict(
  auxiliary: AuxiliaryFunction,
  { margins, minimizer, stage }: { margins: RowMargins; minimizer: Minimizer; stage: Stage },
): Generator<Float64Array, Outcome | undefined> {
  if (margins.relax(stage)) return undefined;
  let least = stage;
  do {
    least = yield* reduceViolation(auxiliary, {
      limits: margins.limits,
      minimizer,
      start: least.x,
    });
  } while (margins.narrow(least.multipliers));
  if (!isConflict(least)) return undefined;
  const limits = auxiliary.problem.constraints;
  least = yield* reduceViolation(auxiliary, { limits, minimizer, start: least.x });
  return isConflict(least)
    ? { kind: "infeasible", x: least.x, multipliers: least.multipliers }
    : undefined;
}
