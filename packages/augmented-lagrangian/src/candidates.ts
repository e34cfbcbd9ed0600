import type { Box, Outcome, Proof, Task } from "@inset/core";
import { type EvaluatedPoint, type Stage, slackCosts, sumOfSizes } from "@inset/kit/internal";
import type { ConstraintMargins } from "./margins.js";

/** A relative violation of this size counts as much as a gap of ε. */
const SMALL_VIOLATION = 1e-8;

/** The first-order cost of a slack falls short where the multipliers grow, threefold at a cusp. */
const CAUTION = 4;
/** Under a large C, a minimizer's estimate of its own error may be this much too small. */
const UNDERESTIMATE = 10;
/** Steps that may pass with no better candidate: C may have to grow a long way first. */
const PATIENCE = 20;
/** A candidate is clearly better if its distance is below this share of the best. */
const PROGRESS = 0.9;
/** The optimum of D(p) is reached when no more than this share of the margins' cost is in doubt. */
const SETTLED = 1e-3;

interface Candidate {
  readonly point: EvaluatedPoint;
  readonly gap: number;
  readonly proof?: Proof;
  /** How far it is from a solution: at most 1 for a feasible point within ε. */
  readonly distance: number;
}

/** Judges each step's minimum, and keeps the one nearest to a solution. */
export class Candidates {
  sawFeasible = false;
  readonly #bounds: Box;
  readonly #task: Task;
  #best: Candidate;
  /** Solutions so far that were only estimated to be within ε. */
  #unproved = 0;
  /** Whether the latest minimizer ran out of iterations. */
  #unfinished = false;
  /** Steps since one came clearly nearer to a solution. */
  #idle = 0;
  /** The least objective at a feasible point. It refutes any estimate that puts f* higher. */
  #ceiling = Infinity;

  constructor(bounds: Box, task: Task, start: EvaluatedPoint) {
    this.#bounds = bounds;
    this.#task = task;
    this.#best = { point: start, gap: Infinity, distance: Infinity };
  }

  /** Says whether the run can end. */
  offer(stage: Stage): boolean {
    const epsilon = this.#task.epsilon(stage.objective);
    const feasible = this.#task.isFeasible(stage.x);
    // The cost of the margins, and of what is left of the violation.
    const costs = slackCosts(this.#bounds, stage);
    const slack = sumOfSizes(costs);
    if (feasible) this.#lowerCeiling(stage.objective, costs);
    this.#unfinished = stage.status === "iteration-limit";
    const proof = feasible && CAUTION * slack <= epsilon ? this.#task.prove(stage) : undefined;
    const provedGap = proof ? Math.abs(stage.objective - proof.bound) : Infinity;
    const estimate = CAUTION * slack + (stage.proved ? 1 : UNDERESTIMATE) * stage.error;
    const gap = Math.min(Math.max(estimate, stage.objective - this.#ceiling), provedGap);
    const distance = Math.max(
      gap / epsilon,
      feasible ? 0 : 2 + this.#violation(stage) / SMALL_VIOLATION,
    );
    this.sawFeasible ||= feasible;
    this.#idle = distance < PROGRESS * this.#best.distance ? 0 : this.#idle + 1;
    if (distance <= Math.max(1, this.#best.distance))
      this.#best = { point: stage, gap, proof, distance };
    if (!(distance <= 1)) return this.#idle > (this.#best.distance <= 1 ? 2 : PATIENCE);
    // An estimate must hold twice, and a bound that is too loose often tightens in a step or two.
    return provedGap <= epsilon || ++this.#unproved > (proof ? 2 : 1);
  }

  /** Ends a run at the optimum of D(p), if the rule insists on margins that ε cannot be sure of. */
  insetOptimum(stage: Stage, margins: ConstraintMargins): Outcome | undefined {
    const { x, multipliers, objective } = stage;
    const epsilon = this.#task.epsilon(objective);
    if (!(CAUTION * margins.cost > epsilon) || !this.#task.isFeasible(x)) return undefined;
    const error = UNDERESTIMATE * stage.error;
    const remainder = sumOfSizes(slackCosts(margins.bounds, stage)) + error;
    if (!(remainder <= SETTLED * margins.cost)) return undefined;
    // On a convex problem the first-order cost is an upper bound.
    const caution = this.#task.isConvex() ? 1 : CAUTION;
    const gap = caution * sumOfSizes(slackCosts(this.#bounds, stage)) + error;
    const tooWide = `the margin ${margins.widest.toPrecision(2)} leaves too little of ε`;
    const shortfall = gap > epsilon ? tooWide : undefined;
    return { kind: "converged", x, multipliers, gap, shortfall };
  }

  outcome(): Outcome {
    const { point, gap, proof, distance } = this.#best;
    const { x, multipliers } = point;
    if (distance === Infinity) {
      return this.#unfinished
        ? {
            kind: "stopped",
            x,
            multipliers,
            reason: "the minimizer kept running out of iterations",
          }
        : {
            kind: "failed",
            x,
            multipliers,
            reason: "no penalty parameter led the minimizer to a minimum",
          };
    }
    const shortfall =
      distance > 1 ? "neither larger penalty parameters nor smaller margins helped" : undefined;
    return { kind: "converged", x, multipliers, gap, proof, shortfall };
  }

  #lowerCeiling(objective: number, costs: Float64Array): void {
    const { lower, upper } = this.#bounds;
    // Within their tolerance, equalities can buy an objective below the optimum.
    const bought = sumOfSizes(costs.filter((_, row) => lower[row] === upper[row]));
    this.#ceiling = Math.min(this.#ceiling, objective + CAUTION * bought);
  }

  /** The largest violation, relative to the size of its constraint. */
  #violation({ rows, rounding }: Stage): number {
    const { lower, upper } = this.#bounds;
    const relative = (row: number) =>
      Math.max(lower[row] - rows[row], rows[row] - upper[row]) /
      Math.max(1, rounding[row] / Number.EPSILON);
    return rows.reduce((most, _, row) => Math.max(most, relative(row)), 0);
  }
}
