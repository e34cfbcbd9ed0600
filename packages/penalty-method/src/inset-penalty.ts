import {
  type Allowance,
  type EvaluatedPoint,
  type InsetRun,
  inequalityTerm,
  sumOfSizes,
} from "@inset/certify";
import type { Fold, Margin, Penalty, SufficientWeights } from "@inset/core";

/** What a step's margin cost, and which margin should follow it. */
interface Review {
  readonly allowance: Allowance;
  readonly next: Margin;
  /** The margin is cheap enough, or the rule has no smaller one. */
  readonly final: boolean;
}

/** The paper's V(x) = P(f₁ + p, …, f_m + p) for one problem, and what follows from it. */
export class InsetPenalty {
  readonly #run: InsetRun;
  readonly #penalty: Penalty;

  constructor(run: InsetRun, penalty: Penalty) {
    this.#run = run;
    this.#penalty = penalty;
  }

  /** C·V. */
  term({ size }: Margin, weight: number): Fold {
    const link = { argument: (value: number) => value + size, slope: () => 1, curvature: () => 0 };
    return inequalityTerm(this.#run.inequalities, { aggregator: this.#penalty, link, weight });
  }

  /** Corollary 2's weights, held to where their products with V still fit a double. */
  sufficientWeights(margin: Margin, epsilon: number): SufficientWeights {
    const { count } = this.#run.inequalities;
    const level = count > 0 ? this.#penalty.safeLevel(margin.size, count) : 1;
    const weightFor = (cost: number) => Math.min(cost / level, Math.sqrt(Number.MAX_VALUE));
    return { sigma: weightFor(margin.cost || epsilon), epsilon: weightFor(epsilon) };
  }

  review(point: EvaluatedPoint, margin: Margin, weight: number): Review {
    const multiplierSum = this.#multiplierSum(point, margin, weight);
    const next = this.#run.margin(point, multiplierSum);
    const cost = margin.cost ?? margin.size * multiplierSum;
    const epsilon = this.#run.auxiliary.task.epsilon(point.objective);
    // An estimated cost must leave room for its own error.
    const cheap = cost < (margin.cost === undefined ? epsilon / 2 : epsilon);
    const final = cheap || next.size > 0.999 * margin.size;
    return { allowance: { margin, cost, surplus: 0 }, next, final };
  }

  /** ‖y‖₁. A subgradient at a kink may be 0, so there the slope just past the kink stands in. */
  #multiplierSum(point: EvaluatedPoint, margin: Margin, weight: number): number {
    if (this.#penalty.smoothness !== "kinked") return sumOfSizes(point.multipliers);
    const [gradient, diagonal, direction] = [0, 1, 2].map(
      () => new Float64Array(point.rows.length),
    );
    const derivatives = { gradient, diagonal, direction, coupling: 0 };
    this.term({ size: 2 * margin.size }, weight).differentiate(point.rows, derivatives);
    return sumOfSizes(gradient);
  }
}
