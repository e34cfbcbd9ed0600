import {
  checkOptions,
  type MarginRule,
  type Method,
  type Minimizer,
  type Outcome,
  type Penalty,
  type Problem,
  type Run,
  requireNumber,
  separableFold,
  type Task,
} from "@inset/core";
import { requirePart } from "@inset/core/internal";
import { kktResiduals, startsAround } from "@inset/kit";
import {
  AuxiliaryFunction,
  confirmUnbounded,
  isConflict,
  minimizersFor,
  offBounds,
  reduceViolation,
  type Stage,
} from "@inset/kit/internal";
import { adaptiveMargin } from "@inset/margins";
import { lbfgs, newton } from "@inset/minimizers";
import { Candidates } from "./candidates.js";
import { ConstraintMargins } from "./margins.js";
import { Parameters } from "./parameters.js";
import { requireSeparable, SeparablePenalty } from "./separable-penalty.js";

/** The parts of {@link augmentedLagrangian}. */
export interface AugmentedLagrangianOptions {
  /**
   * P: any separable, differentiable penalty. Its arguments are the inequalities, and then the size
   * of each equality's residual. Default: Σ t²/2.
   */
  readonly penalty?: Penalty;
  /** Asked for the margin of each inequality. Default: `adaptiveMargin({ largest: 1e-8 })`. */
  readonly margin?: MarginRule;
  /** Default: `newton()` where the problem and P have second derivatives, and otherwise `lbfgs()`. */
  readonly minimizer?: Minimizer;
  /** The first penalty parameter C. By default it balances the objective and the violation. */
  readonly firstParameter?: number;
}

type Parts = Required<Omit<AugmentedLagrangianOptions, "firstParameter">> &
  Pick<AugmentedLagrangianOptions, "firstParameter">;

/** The margin where a multiplier is small. A wider one would more often leave D(p) empty. */
const WIDEST_MARGIN = 1e-8;
/** A guard only: a run ends far sooner when it stalls. */
const MOST_STEPS = 200;

/**
 * The augmented Lagrangian method on the inset set D(p). It minimises f + C·Σ P(cᵢ + pᵢ + θᵢ), where
 * the shift θᵢ solves C·P′(θᵢ) = yᵢ for the latest multipliers, so that C can stay moderate.
 */
export function augmentedLagrangian(options: AugmentedLagrangianOptions = {}): Method {
  checkOptions("augmentedLagrangian", options, {
    penalty: "optional",
    margin: "optional",
    minimizer: "optional",
    firstParameter: "optional",
  });
  const { penalty = halfSquare(), margin = adaptiveMargin({ largest: WIDEST_MARGIN }) } = options;
  const { minimizer, firstParameter } = options;
  requirePart("augmentedLagrangian.penalty", penalty, "penalty");
  requirePart("augmentedLagrangian.margin", margin, "margin rule");
  requireSeparable(penalty, 2);
  if (minimizer !== undefined) {
    requirePart("augmentedLagrangian.minimizer", minimizer, "minimizer");
    minimizersFor(penalty, minimizer);
  }
  if (firstParameter !== undefined) {
    requireNumber("augmentedLagrangian.firstParameter", firstParameter, { above: 0 });
  }
  function partsFor({ hessian }: Problem<unknown>): Parts {
    const smooth = hessian && penalty.smoothness === "twice-differentiable";
    if (minimizer || smooth)
      return { penalty, margin, minimizer: minimizer ?? newton(), firstParameter };
    // A large C costs a first-order minimizer dearly, so this one starts small.
    return { penalty, margin, minimizer: lbfgs(), firstParameter: firstParameter ?? 1 };
  }
  const chosen = [options.penalty, options.margin, minimizer].flatMap((part) => part?.name ?? []);
  return {
    name: `augmented Lagrangian${chosen.length > 0 ? ` (${chosen.join(", ")})` : ""}`,
    run: (problem, task) => iterate(problem, task, partsFor(problem)),
  };
}

function halfSquare(): Penalty {
  const value = (t: number) => (t * t) / 2;
  const fold = separableFold({ value, slope: (t) => t, curvature: () => 1 });
  return { name: "half square", smoothness: "twice-differentiable", ...fold, safeLevel: value };
}

function* iterate(problem: Problem<unknown>, task: Task, parts: Parts): Run {
  const { minimizer, firstParameter } = parts;
  const penalty = new SeparablePenalty(parts.penalty, problem.constraints);
  const margins = new ConstraintMargins(problem, parts.margin);
  const auxiliary = new AuxiliaryFunction(problem, task, { separable: true });
  let point = auxiliary.at(task.multipliers ? task.start : coldStart(auxiliary));
  const parameters = new Parameters({ penalty, margins, firstParameter }, task, point);
  const candidates = new Candidates(problem.constraints, task, point);
  for (let step = 0; step < MOST_STEPS && !parameters.exhausted; step++) {
    const { tolerance, parameter } = parameters;
    const term = parameters.term();
    const stage = yield* auxiliary.minimize({ term, minimizer, start: point.x, tolerance });
    if (stage.status === "unbounded") {
      const unbounded = yield* confirmUnbounded(auxiliary, { far: stage, minimizer });
      if (unbounded) return unbounded;
      parameters.raise();
      continue;
    }
    point = stage;
    const { x, multipliers } = stage;
    const diagnostics = () => kktResiduals(problem, stage);
    yield { x, multipliers, weight: parameter, margin: margins.widest, diagnostics };
    if (candidates.offer(stage)) break;

    parameters.update(term, stage);
    const inset = candidates.insetOptimum(stage, margins);
    if (inset) return inset;
    const conflict =
      parameters.stuck && (yield* findConflict(auxiliary, { margins, minimizer, stage }));
    if (conflict && !candidates.sawFeasible) return conflict;
  }
  return candidates.outcome();
}

/** A bound often guards a pole or the tip of a cone, from which no minimizer gets away. */
function coldStart(auxiliary: AuxiliaryFunction): Float64Array {
  const { problem, task } = auxiliary;
  const { lower, upper } = problem.variables;
  const isDefined = (x: Float64Array) => {
    const { objective, rows } = auxiliary.at(x);
    return Number.isFinite(objective) && rows.every(Number.isFinite);
  };
  for (const start of startsAround(task.start)) {
    const x = start.map((value, j) => offBounds(value, lower[j], upper[j]));
    if (isDefined(x)) return x;
    if (start === task.start && isDefined(start)) break;
  }
  return task.start;
}

/**
 * Finds out why the violation has stopped falling. Where margins conflict they are narrowed, where
 * the bounds themselves do that is the outcome, and otherwise only C was too small.
 */
function* findConflict(
  auxiliary: AuxiliaryFunction,
  { margins, minimizer, stage }: { margins: ConstraintMargins; minimizer: Minimizer; stage: Stage },
): Generator<Float64Array, Outcome | undefined> {
  if (margins.relax(stage)) return undefined;
  let least = stage;
  do {
    least = yield* reduceViolation(auxiliary, {
      limits: margins.bounds,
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
