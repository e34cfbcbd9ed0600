import type { Convergence, Outcome, PrimalDual, Problem, Task } from "@inset/core";
import { betterOutcome, isConclusive } from "@inset/kit";
import { DistinctMinima } from "./distinct-minima.js";

/** A point that is no minimum must gain this many ε, which no equality's tolerance explains. */
const CLEAR_GAIN = 100;

/** Where inequalities leave no interior, a minimum may miss them by this share, as it may an equality. */
const NEARLY_FEASIBLE = 1e-8;

/** An outcome, with f at its point if that is at least nearly feasible, and else Infinity. */
interface Ranked {
  readonly outcome: Outcome;
  readonly objective: number;
  /** Whether it is a minimum, and exactly feasible. */
  readonly isSolved: boolean;
}

/** Ranks the outcomes of the local runs, and lists their minima in the result. */
export class Findings {
  readonly #problem: Problem<unknown>;
  readonly #task: Task;
  readonly #minima: DistinctMinima;
  #best: Ranked | undefined;

  constructor(problem: Problem<unknown>, task: Task) {
    this.#problem = problem;
    this.#task = task;
    this.#minima = new DistinctMinima(problem, task);
    task.search?.list([]);
  }

  get best(): Outcome | undefined {
    return this.#best?.outcome;
  }

  get minimum(): Float64Array | undefined {
    return this.#best?.isSolved ? this.#best.outcome.x : undefined;
  }

  /** Takes in an outcome, and says whether it settles the whole problem. */
  add(given: Outcome): boolean {
    const task = this.#task;
    // A wrapper may have caught the time limit, and returned an answer that it could not confirm.
    task.checkpoint();
    const outcome = { ...given, x: given.x.slice(), multipliers: given.multipliers.slice() };
    const isFeasible = task.isFeasible(outcome.x);
    const objective = this.#objectiveAt(outcome.x, isFeasible);
    const hasConverged =
      outcome.kind === "converged" &&
      objective < Infinity &&
      isConclusive({ ...outcome, shortfall: undefined }, this.#problem, task);
    const ranked = { outcome, objective, isSolved: hasConverged && isFeasible };
    if (!this.#best || this.#isBetter(ranked, this.#best)) this.#best = ranked;
    if (outcome.kind === "unbounded") return isFeasible || task.isConvex();
    if (outcome.kind === "infeasible") return isConclusive(outcome, this.#problem, task);
    if (!hasConverged) return false;
    this.#minima.add(outcome, objective);
    task.search?.list(this.#minima.sorted);
    return task.isConvex() || (isFeasible && this.#isProved(outcome, objective));
  }

  /** Reaching the objective's floor, as 0 for a sum of squares, leaves the other roots to be listed. */
  #isProved(answer: PrimalDual & Convergence, objective: number): boolean {
    const { analysis, variables } = this.#problem;
    const closes = (bound = -Infinity) => objective - bound <= this.#task.epsilon(objective);
    const proof = answer.proof ?? this.#task.prove(answer);
    if (!closes(proof?.bound)) return false;
    return proof?.kind === "branch-and-bound" || !closes(analysis?.floor?.(variables));
  }

  /** A feasible point that some run passed or stalled at, if it is clearly below every minimum. */
  lead(): Float64Array | undefined {
    const x = this.#task.incumbent?.();
    const least = this.#minima.sorted[0]?.objective ?? Infinity;
    return x && this.#isClearlyBelow(this.#objectiveAt(x, true), least) ? x : undefined;
  }

  #isBetter(next: Ranked, best: Ranked): boolean {
    if (next.isSolved && best.isSolved) return next.objective < best.objective;
    if (this.#isClearlyBelow(next.objective, best.objective)) return true;
    if (best.isSolved || this.#isClearlyBelow(best.objective, next.objective)) return false;
    return next.isSolved || betterOutcome(best.outcome, next.outcome) === next.outcome;
  }

  #isClearlyBelow(objective: number, other: number): boolean {
    return objective < Infinity && objective + CLEAR_GAIN * this.#task.epsilon(objective) < other;
  }

  #objectiveAt(x: Float64Array, isFeasible: boolean): number {
    const { variables, constraints } = this.#problem;
    if (!x.every((value, j) => value >= variables.lower[j] && value <= variables.upper[j])) {
      return Infinity;
    }
    const rows = new Float64Array(constraints.lower.length);
    const objective = this.#problem.evaluate(x, rows);
    const isNear = (value: number, i: number) =>
      Math.max(constraints.lower[i] - value, value - constraints.upper[i]) <=
      NEARLY_FEASIBLE * Math.max(1, Math.abs(value));
    const counts = isFeasible || (rows.every(Number.isFinite) && rows.every(isNear));
    return counts && Number.isFinite(objective) ? objective : Infinity;
  }
}
