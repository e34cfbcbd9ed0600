import {
  type Fold,
  type Inequalities,
  InputError,
  type Iterate,
  listInequalities,
  type Margin,
  type MarginRule,
  type Minimizer,
  type Outcome,
  type Problem,
  type Task,
} from "@inset/core";
import { AuxiliaryFunction, type EvaluatedPoint, type Stage } from "./auxiliary-function.js";
import { confirmUnbounded, insetLimits, isConflict, reduceViolation } from "./violation.js";

/** A point within this share of the depth is deep enough. */
const DEPTH_ACCURACY = 0.01;
/** An inequality is active if its multiplier is this share of the largest. */
const ACTIVE = 1e-6;

/** What Algorithms 1 and 2 share: the latest point, the margin and the search for feasible points. */
export class InsetRun {
  /** The function that each step minimises. */
  readonly auxiliary: AuxiliaryFunction;
  /** The paper's fᵢ. */
  readonly inequalities: Inequalities;
  /** The latest minimum, from which the next step starts. */
  point: EvaluatedPoint;
  readonly #rule: ReturnType<MarginRule["prepare"]>;

  /** Refuses a problem with equalities, whose inset set is empty. */
  constructor(problem: Problem<unknown>, task: Task, rule: MarginRule) {
    const { lower, upper } = problem.constraints;
    const equality = lower.findIndex((limit, row) => limit === upper[row]);
    if (equality >= 0) {
      throw new InputError(
        `constraint "${problem.constraints.name(equality)}" is an equality, which leaves no interior to aim at. Use augmentedLagrangian, interiorPoint or the default method`,
        { path: "method" },
      );
    }
    this.auxiliary = new AuxiliaryFunction(problem, task);
    this.inequalities = listInequalities(problem.constraints);
    this.point = this.auxiliary.at(task.start);
    this.#rule = rule.prepare(problem);
  }

  /**
   * Minimises f + term from the latest point, which it replaces unless the function is unbounded
   * below. If the problem itself is, that is the outcome.
   */
  *minimize(term: Fold, minimizer: Minimizer): Generator<Float64Array, Stage | Outcome> {
    const start = this.point.x;
    const stage = yield* this.auxiliary.minimize({ term, minimizer, start, tolerance: 0 });
    if (stage.status === "unbounded") {
      return (yield* confirmUnbounded(this.auxiliary, { far: stage, minimizer })) ?? stage;
    }
    this.point = stage;
    return stage;
  }

  /** ε at the latest point. */
  get epsilon(): number {
    return this.auxiliary.task.epsilon(this.point.objective);
  }

  /** The margin that suits the latest point, where ‖y‖₁ is `multiplierSum`. */
  margin(multiplierSum: number): Margin {
    return this.#rule({
      epsilon: this.epsilon,
      multiplierSum,
      rounding: this.rounding(this.point),
    });
  }

  /** The latest point, as a method reports it. */
  iterate(weight: number, { size }: Margin): Iterate {
    return { x: this.point.x, multipliers: this.point.multipliers, weight, margin: size };
  }

  /** Ends the run at the latest point, for this reason. */
  stop(reason: string): Outcome {
    return { kind: "stopped", x: this.point.x, multipliers: this.point.multipliers, reason };
  }

  /** g(x), the largest of the inequalities. */
  largest(point: EvaluatedPoint): number {
    return this.inequalities.evaluate(point.rows, new Float64Array(this.inequalities.count));
  }

  /** Looks for a point of D(depth), and ends at the least violation of it if there is none. */
  descend(
    start: Float64Array,
    depth: number,
    minimizer: Minimizer,
  ): Generator<Float64Array, Stage> {
    const limits = insetLimits(this.auxiliary.problem.constraints, () => depth);
    // An exact minimum of a violation that cannot reach 0 may lie infinitely far away.
    const tolerance = (DEPTH_ACCURACY * depth) ** 2;
    return reduceViolation(this.auxiliary, { limits, minimizer, start, tolerance });
  }

  /** Ends a run that found no feasible point: the problem has none, or else for this reason. */
  *giveUp(minimizer: Minimizer, reason: string): Generator<Float64Array, Outcome> {
    const least = yield* this.descend(this.point.x, 0, minimizer);
    const point = { x: least.x, multipliers: least.multipliers };
    return isConflict(least)
      ? { ...point, kind: "infeasible" }
      : { ...point, kind: "failed", reason };
  }

  /** The largest rounding error among the inequalities that press, or among all if none does. */
  rounding({ multipliers, rounding }: EvaluatedPoint): number {
    const pressing = ACTIVE * multipliers.reduce((most, y) => Math.max(most, Math.abs(y)), 0);
    let largest = Number.EPSILON ** 2;
    for (const row of this.inequalities.rows) {
      if (Math.abs(multipliers[row]) >= pressing) largest = Math.max(largest, rounding[row]);
    }
    return largest;
  }
}
