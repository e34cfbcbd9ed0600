import type { Outcome, Problem, Task } from "@inset/core";
import { betterOutcome, isConclusive } from "@inset/kit";
import { DistinctMinima } from "./distinct-minima.js";

/** A point that is no minimum must gain this many ε, which no equality's tolerance explains. */
const CLEAR_GAIN = 100;

/** An outcome, with f at its point if that is feasible, and else Infinity. */
interface Ranked {
  readonly outcome: Outcome;
  readonly objective: number;
  readonly isMinimum: boolean;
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
    return this.#best?.isMinimum ? this.#best.outcome.x : undefined;
  }

  /** Takes in an outcome, and says whether it settles the whole problem. */
  add(given: Outcome): boolean {
    const task = this.#task;
    // A wrapper may have caught the time limit, and returned an answer that it could not confirm.
    task.checkpoint();
    const outcome = { ...given, x: given.x.slice(), multipliers: given.multipliers.slice() };
    const objective = this.#objectiveAt(outcome.x);
    const isSettled = isConclusive(outcome, this.#problem, task);
    const isMinimum = outcome.kind === "converged" && isSettled && objective < Infinity;
    const ranked = { outcome, objective, isMinimum };
    if (!this.#best || this.#isBetter(ranked, this.#best)) this.#best = ranked;
    if (outcome.kind === "unbounded") return objective < Infinity || task.isConvex();
    if (outcome.kind !== "converged") return isSettled;
    if (!isMinimum) return false;
    this.#minima.add(outcome, objective);
    task.search?.list(this.#minima.sorted);
    const proof = outcome.proof ?? task.prove(outcome);
    return task.isConvex() || objective - (proof?.bound ?? -Infinity) <= task.epsilon(objective);
  }

  /** A feasible point that some run passed or stalled at, if it is clearly below every minimum. */
  lead(): Float64Array | undefined {
    const x = this.#task.incumbent?.();
    const least = this.#minima.sorted[0]?.objective ?? Infinity;
    return x && this.#isClearlyBelow(this.#objectiveAt(x), least) ? x : undefined;
  }

  #isBetter(next: Ranked, best: Ranked): boolean {
    if (next.isMinimum && best.isMinimum) return next.objective < best.objective;
    if (this.#isClearlyBelow(next.objective, best.objective)) return true;
    if (best.isMinimum || this.#isClearlyBelow(best.objective, next.objective)) return false;
    return next.isMinimum || betterOutcome(best.outcome, next.outcome) === next.outcome;
  }

  #isClearlyBelow(objective: number, other: number): boolean {
    return objective < Infinity && objective + CLEAR_GAIN * this.#task.epsilon(objective) < other;
  }

  #objectiveAt(x: Float64Array): number {
    if (!this.#task.isFeasible(x)) return Infinity;
    return this.#problem.evaluate(x, new Float64Array(this.#problem.constraints.lower.length));
  }
}
