import type { Convergence, PrimalDual } from "@inset/core";
import type { Context } from "./context.js";
import { RESIDUAL } from "./gap.js";

/** Iterations to wait: for any sign of progress, and within ε for a point that is clearly feasible. */
const PATIENCE = { idle: 25, polish: 8 };
/** With a limited-memory Hessian, the gradient keeps falling long after f has settled. */
const LIMITED_MEMORY_PATIENCE = 400;
/** Progress is a change in f by this share of ε, or a miss that falls to this share of itself. */
const PROGRESS = { objective: 0.1, miss: 0.8 };
/** A point with this share of the allowed residual owes nothing of its objective to it. */
const CLEARLY_FEASIBLE = 1e-3;

/** A point that could be the answer. */
export interface Candidate {
  readonly outcome: PrimalDual & Convergence;
  readonly objective: number;
  /** The factor by which its gap or its residual misses the target, or 1 if both meet it. */
  readonly miss: number;
  readonly feasible: boolean;
}

/** Keeps the best answer of a run, and the count of iterations that have not bettered it. */
export class Incumbent {
  readonly #context: Context;
  #best: Candidate | undefined;
  /** Where the run last made progress. */
  #milestone = { objective: Infinity, residual: Infinity, tau: Infinity };
  #idle = 0;
  #polished = 0;

  constructor(context: Context) {
    this.#context = context;
  }

  get best(): Candidate | undefined {
    return this.#best;
  }

  /** Whether more iterations would bring nothing better. */
  get isFinal(): boolean {
    const idle = this.#context.iterate.limitedMemory ? LIMITED_MEMORY_PATIENCE : PATIENCE.idle;
    return this.#idle > idle || this.#polished > PATIENCE.polish;
  }

  /** Counts the next iterate. */
  observe(epsilon: number, residual: number): void {
    const { objective } = this.#context.iterate.point;
    const { tau } = this.#context.parameter;
    const last = this.#milestone;
    const moved = Math.abs(objective - last.objective) > PROGRESS.objective * epsilon;
    if (moved || residual < last.residual / 2 || tau < last.tau / 2) {
      const least = moved ? residual : Math.min(residual, last.residual);
      this.#milestone = { objective, tau, residual: least };
      this.#idle = 0;
    }
    const best = this.#best;
    // A feasible point that is better than the best could be shows that its gap was misjudged.
    const refutes = best && objective < best.objective - 2 * Math.max(best.outcome.gap, epsilon);
    if (refutes && residual <= CLEARLY_FEASIBLE * RESIDUAL) this.forget();
    this.#idle++;
    if (this.#best?.miss === 1) this.#polished++;
  }

  offer(claim: Omit<Convergence, "kind">, miss: number, feasible: boolean): void {
    const { point, multipliers } = this.#context.iterate;
    const best = this.#best;
    if (best && (miss > best.miss || (best.feasible && !feasible))) return;
    if (!best || miss < PROGRESS.miss * best.miss) this.#idle = 0;
    const copy = { x: point.x.slice(), multipliers: multipliers.slice() };
    const outcome = { kind: "converged" as const, ...claim, ...copy };
    this.#best = { outcome, objective: point.objective, miss, feasible };
  }

  forget(): void {
    this.#best = undefined;
    this.#polished = 0;
  }
}
