import {
  type Aggregator,
  type Inequalities,
  InputError,
  listInequalities,
  type Margin,
  type MarginRule,
  type Minimizer,
  type Outcome,
  type Problem,
  type Proof,
  type Task,
} from "@inset/core";
import { createProver } from "../duality/prover.js";
import { AuxiliaryFunction, type EvaluatedPoint, type Stage } from "./auxiliary-function.js";
import { insetLimits, isConflict, reduceViolation } from "./violation.js";

/** A minimizer, or a choice of one for each step k. */
export type MinimizerChoice = Minimizer | ((step: number) => Minimizer);

/** The terms of the bound f(x) − f* ≤ cost + surplus + δ, other than the stage's own δ. */
export interface Allowance {
  /** The margin that the stage used. */
  readonly margin: Margin;
  /** The margin's cost where that is known, and otherwise the estimate p·‖y‖₁. */
  readonly cost: number;
  /** τ·max(0, ᾱ − b(x)) in Algorithm 2, and 0 in Algorithm 1. */
  readonly surplus: number;
}

const SMOOTHNESS = ["kinked", "differentiable", "twice-differentiable"];

/** The minimizer for each step. One that needs a smoother function than this is refused. */
export function minimizersFor(
  aggregator: Aggregator,
  choice: MinimizerChoice,
): (step: number) => Minimizer {
  function checked(minimizer: Minimizer): Minimizer {
    const { name, smoothness } = aggregator;
    if (SMOOTHNESS.indexOf(minimizer.needs) <= SMOOTHNESS.indexOf(smoothness)) return minimizer;
    const [fault, instead] =
      smoothness === "kinked"
        ? ["has kinks", "levelBundle() or nelderMead()"]
        : ["has no bounded second derivative", "bfgs() or lbfgs()"];
    throw new InputError(
      `${minimizer.name} needs a ${minimizer.needs} function, but ${name} ${fault}. Use a smoother function, or as the minimizer ${instead}`,
      { path: "minimizer" },
    );
  }
  if (typeof choice === "function") return (step) => checked(choice(step));
  checked(choice);
  return () => choice;
}

/** What Algorithms 1 and 2 share: the inequalities, the margin, and the bound on the gap. */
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
    return this.#rule({ epsilon, multiplierSum, rounding: this.#rounding(point) });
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

  /** Ends a run at a feasible stage, with what is proved or estimated about its gap. */
  *conclude(
    stage: Stage,
    allowance: Allowance,
    minimizer: Minimizer,
  ): Generator<Float64Array, Outcome> {
    const { x, multipliers, objective } = stage;
    const { margin, cost, surplus } = allowance;
    const epsilon = this.auxiliary.task.epsilon(objective);
    const dual = this.auxiliary.task.prove(stage);
    const proof = yield* this.#prove(stage, { ...allowance, dual }, minimizer);
    const error = stage.status === "iteration-limit" && !stage.proved ? Infinity : stage.error;
    const provedGap = objective - Math.max(proof?.bound ?? -Infinity, dual?.bound ?? -Infinity);
    const gap = Math.min(cost + surplus + error, provedGap);
    const converged = { kind: "converged", x, multipliers, gap, proof } as const;
    if (gap <= epsilon) return { ...converged, assumptions: margin.assumptions };
    if (
      !(error <= Math.max(epsilon, cost + surplus, Math.sqrt(Number.EPSILON) * Math.abs(objective)))
    ) {
      const spent = stage.status === "iteration-limit";
      const reason = `${minimizer.name} ${spent ? "ran out of iterations" : "stalled"} short of the minimum`;
      return { kind: spent ? "stopped" : "failed", x, multipliers, reason };
    }
    const cause =
      error > cost + surplus || margin.size <= 2 * this.#rounding(stage)
        ? `double precision cannot deliver ε = ${epsilon.toPrecision(2)} with these parts`
        : `the margin ${margin.size.toPrecision(2)} leaves too little of ε = ${epsilon.toPrecision(2)}`;
    const shortfall = `${cause}; ε = ${(1.1 * gap).toPrecision(2)} can be reached`;
    return { ...converged, assumptions: margin.assumptions, shortfall };
  }

  /** The paper's bound, when nothing in it is sampled or estimated. */
  *#prove(
    stage: Stage,
    { margin, cost, surplus, dual }: Allowance & { dual: Proof | undefined },
    minimizer: Minimizer,
  ): Generator<Float64Array, Proof | undefined> {
    const facts = margin.assumptions ?? [];
    if (margin.cost === undefined || facts.some(({ basis }) => basis === "sampled"))
      return undefined;
    const convexity = createProver(this.auxiliary.problem).convexity();
    if (!convexity.convex) return undefined;
    const assumptions = [...convexity.assumptions, ...facts];
    const ceiling = stage.objective - cost - surplus;
    if (dual) {
      // The Lagrangian lies below the auxiliary function and touches it at x, so its δ will do.
      const error = Math.max(0, this.#lagrangian(stage) - dual.bound);
      const bound = Math.min(ceiling - error, dual.bound);
      return { kind: "theorem", bound, assumptions: [...dual.assumptions, ...facts] };
    }
    if (!stage.proved) return undefined;
    // σ says nothing about an inset set that is empty.
    const witness = yield* this.descend(stage.x, 2 * margin.size, minimizer);
    if (this.largest(witness) > -margin.size) return undefined;
    return { kind: "theorem", bound: ceiling - stage.error - this.#noise(stage), assumptions };
  }

  #lagrangian({ objective, rows, multipliers }: EvaluatedPoint): number {
    const { lower, upper } = this.auxiliary.problem.constraints;
    const add = (sum: number, y: number, row: number) =>
      y === 0 ? sum : sum + y * (rows[row] - (y > 0 ? upper[row] : lower[row]));
    return multipliers.reduce(add, objective);
  }

  /** The rounding error of the auxiliary function's value. */
  #noise({ x, value, multipliers, rounding }: Stage): number {
    const errors = this.auxiliary.problem.analysis?.rounding?.(x);
    const rows = errors?.rows ?? rounding;
    const own = (errors?.objective ?? 0) + 4 * Number.EPSILON * Math.abs(value);
    return multipliers.reduce((sum, y, row) => sum + Math.abs(y) * rows[row], own);
  }

  /** The largest rounding error among the inequalities that press, or among all if none does. */
  #rounding({ multipliers, rounding }: EvaluatedPoint): number {
    const pressing = 1e-6 * multipliers.reduce((most, y) => Math.max(most, Math.abs(y)), 0);
    let largest = Number.EPSILON ** 2;
    for (const row of this.inequalities.rows) {
      if (Math.abs(multipliers[row]) >= pressing) largest = Math.max(largest, rounding[row]);
    }
    return largest;
  }
}

/** ‖y‖₁. */
export function sumOfSizes(multipliers: Float64Array): number {
  return multipliers.reduce((sum, y) => sum + Math.abs(y), 0);
}
