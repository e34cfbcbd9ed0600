import {
  type Inequalities,
  InputError,
  listInequalities,
  type Margin,
  type MarginRule,
  type Minimizer,
  type Outcome,
  type Problem,
  type Task,
} from "@inset/core";
import { AuxiliaryFunction, type EvaluatedPoint, type Stage } from "./auxiliary-function.js";
import { insetLimits, isConflict, reduceViolation } from "./violation.js";

/** What Algorithms 1 and 2 share: the inequalities, the margin and the search for feasible points. */
export class InsetRun {
  /** The function that each step minimises. */
  readonly auxiliary: AuxiliaryFunction;
  /** The paper's fᵢ. */
  readonly inequalities: Inequalities;
  readonly #rule: ReturnType<MarginRule["prepare"]>;

  /** Refuses a problem with equalities, whose inset set is empty. */
  constructor(problem: Problem<unknown>, task: Task, rule: MarginRule) {
    const { lower, upper } = problem.constraints;
    const equality = lower.findIndex((limit, row) => limit === upper[row]);
    if (equality >= 0) {
      throw new InputError(
        `constraint "${problem.constraints.name(equality)}" is an equality, which leaves no interior to aim at. Use shiftedPenaltyMethod or the default method`,
        { path: "method" },
      );
    }
    this.auxiliary = new AuxiliaryFunction(problem, task);
    this.inequalities = listInequalities(problem.constraints);
    this.#rule = rule.prepare(problem);
  }

  /** The margin for the step that follows this point, where ‖y‖₁ is `multiplierSum`. */
  margin(point: EvaluatedPoint, multiplierSum: number): Margin {
    const epsilon = this.auxiliary.task.epsilon(point.objective);
    return this.#rule({ epsilon, multiplierSum, rounding: this.rounding(point) });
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
    const tolerance = (depth / 100) ** 2;
    return reduceViolation(this.auxiliary, { limits, minimizer, start, tolerance });
  }

  /** Ends a run that found no feasible point: the problem has none, or else for this reason. */
  *giveUp(x: Float64Array, minimizer: Minimizer, reason: string): Generator<Float64Array, Outcome> {
    const least = yield* this.descend(x, 0, minimizer);
    const point = { x: least.x, multipliers: least.multipliers };
    return isConflict(least)
      ? { ...point, kind: "infeasible" }
      : { ...point, kind: "failed", reason };
  }

  /** The largest rounding error among the inequalities that press, or among all if none does. */
  rounding({ multipliers, rounding }: EvaluatedPoint): number {
    const pressing = 1e-6 * multipliers.reduce((most, y) => Math.max(most, Math.abs(y)), 0);
    let largest = Number.EPSILON ** 2;
    for (const row of this.inequalities.rows) {
      if (Math.abs(multipliers[row]) >= pressing) largest = Math.max(largest, rounding[row]);
    }
    return largest;
  }
}
