import type { Barrier, Fold, Margin } from "@inset/core";
import { type InsetRun, inequalityTerm, type Link, sumOfSizes } from "@inset/kit/internal";

/** tᵢ = −1/fᵢ, inside the feasible set. */
const RECIPROCAL: Link = {
  argument: (value) => (value < 0 ? -1 / value : Number.NaN),
  slope: (t) => t * t,
  curvature: (t) => 2 * t * t * t,
};

/** The terms of the bound f(x) − f* ≤ cost + surplus + δ at a minimum of f + τ·b. */
interface Review {
  readonly margin: Margin;
  /** L·σ⁻¹(p), or its estimate p·‖y‖₁. */
  readonly cost: number;
  /** τ·max(0, ᾱ − b(x)). */
  readonly surplus: number;
}

/** The paper's b(x) = s(−1/f₁, …, −1/f_m) during one run. */
export class InsetBarrier {
  readonly #run: InsetRun;
  readonly #barrier: Barrier;

  constructor(run: InsetRun, barrier: Barrier) {
    this.#run = run;
    this.#barrier = barrier;
  }

  /** τ·b. */
  term(weight: number): Fold {
    return inequalityTerm(this.#run.inequalities, {
      aggregator: this.#barrier,
      link: RECIPROCAL,
      weight,
    });
  }

  /** Bounds the gap at the latest point. Since b does not depend on p, p is chosen afterwards. */
  review(weight: number): Review {
    const { point, inequalities } = this.#run;
    const multiplierSum = sumOfSizes(point.multipliers);
    const margin = this.#run.margin(multiplierSum);
    const level = inequalities.count > 0 ? this.#barrier.level(margin.size, inequalities.count) : 0;
    const surplus = Math.max(0, weight * level - this.term(weight).value(point.rows));
    return { margin, cost: margin.cost ?? margin.size * multiplierSum, surplus };
  }
}
