import type { Box, Fold, Task } from "@inset/core";
import { type EvaluatedPoint, type Stage, shiftedSquares } from "@inset/kit";
import { RowMargins } from "./margins.js";

/** The weight grows by this factor after a step that does not cut the residual by as much. */
const GROWTH = 10;
const FIRST_WEIGHTS = { least: 10, most: 1e6 };
const MOST_STALLS = 15;
const MOST_UNFINISHED = 20;

/** The shifted penalty's weight, multipliers and margins, and the rules that change them. */
export class ShiftedPenalty {
  readonly margins: RowMargins;
  /** C. */
  weight: number;
  /** The δ that the next subproblem needs. */
  tolerance: number;
  readonly #task: Task;
  #multipliers: Float64Array;
  #residual = Infinity;
  /** Steps in a row that have hardly lowered the residual. */
  #stalls = 0;
  /** Subproblems in which the minimizer ran out of iterations, or ran away. */
  #unfinished = 0;

  constructor(limits: Box, task: Task, start: EvaluatedPoint, firstWeight?: number) {
    const epsilon = task.epsilon(start.objective);
    this.#task = task;
    this.#multipliers = task.multipliers ?? start.multipliers;
    this.weight = firstWeight ?? balancedWeight(limits, start);
    this.tolerance = epsilon / 10;
    this.margins = new RowMargins(limits);
    this.margins.choose({ ...start, multipliers: this.#multipliers }, epsilon);
  }

  get term(): Fold {
    return shiftedSquares(this.margins.limits, {
      weight: this.weight,
      multipliers: this.#multipliers,
    });
  }

  /** Whether further steps are of no use. */
  get exhausted(): boolean {
    return this.#stalls > MOST_STALLS || this.#unfinished > MOST_UNFINISHED;
  }

  /** Whether it is time, again, to ask why the residual does not fall. */
  get stuck(): boolean {
    return this.#stalls % 4 === 2;
  }

  /** Answers a subproblem that was unbounded below. */
  stiffen(): void {
    this.weight *= GROWTH ** 2;
    this.#unfinished++;
  }

  /** Takes over a stage's multipliers, and sets the weight and accuracy of the next one. */
  update(stage: Stage): void {
    const epsilon = this.#task.epsilon(stage.objective);
    let residual = 0;
    // Twice the rise of the dual function over this step.
    let gain = 0;
    stage.multipliers.forEach((y, row) => {
      const excess = Math.abs(y - this.#multipliers[row]) / this.weight;
      const matters = excess > stage.rounding[row] || excess * Math.abs(y) > epsilon / 100;
      if (matters) residual = Math.max(residual, excess);
      gain += this.weight * excess * excess;
    });
    const unfinished = stage.status === "iteration-limit";
    if (unfinished) this.#unfinished++;
    else this.#stalls = residual < 0.9 * this.#residual ? 0 : this.#stalls + 1;
    // A heavier weight would make a subproblem that was too hard harder still.
    if (GROWTH * residual > this.#residual && !unfinished) this.weight *= GROWTH;

    this.tolerance =
      gain > 0 ? Math.min(gain / 1e3, 1e3 * epsilon) : Math.min(this.tolerance, epsilon) / 10;
    this.#residual = residual;
    this.#multipliers = stage.multipliers;
    this.margins.choose(stage, epsilon);
  }
}

/** A weight at which the penalty at the start is ten times the objective there. */
function balancedWeight({ lower, upper }: Box, { objective, rows }: EvaluatedPoint): number {
  const add = (sum: number, value: number, row: number) =>
    sum + Math.max(0, lower[row] - value, value - upper[row]) ** 2 / 2;
  const weight = (10 * Math.abs(objective)) / Math.max(1, rows.reduce(add, 0));
  return Math.min(Math.max(weight || 0, FIRST_WEIGHTS.least), FIRST_WEIGHTS.most);
}
