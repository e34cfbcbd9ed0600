import { type EvaluatedPoint, type InsetRun, inequalityTerm, sumOfSizes } from "@inset/certify";
import type { Fold, Margin, Penalty, SufficientWeights } from "@inset/core";

/** A minimum of f + C·V, to within the error δ. */
type Approximation = EvaluatedPoint & { readonly error: number };

/** What a step's margin cost, and which margin should follow it. */
interface Review {
  readonly cost: number;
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

  review(point: Approximation, margin: Margin, weight: number): Review {
    const multiplierSum = this.#multiplierSum(point, margin, weight);
    const next = this.#run.margin(point, multiplierSum);
    const cost = margin.cost ?? margin.size * multiplierSum;
    const epsilon = this.#run.auxiliary.task.epsilon(point.objective);
    // An estimated cost must leave room for its own error.
    const cheap = cost < (margin.cost === undefined ? epsilon / 2 : epsilon);
    const lost = margin.size < Math.min(next.size, this.#run.rounding(point)) / 2;
    return { cost, next, final: !lost && (cheap || next.size > 0.999 * margin.size) };
  }

  /**
   * An upper estimate of ‖y‖₁. Just inside D(p), where an inexact minimizer may end, the slope of
   * C·V is 0. So each nearby row is taken to be as far outside as the error δ could hide.
   */
  #multiplierSum({ rows, error }: Approximation, { size }: Margin, weight: number): number {
    const { inequalities } = this.#run;
    if (inequalities.count === 0) return 0;
    let doubt = size;
    while (
      doubt > 1e-9 * size &&
      weight * this.#penalty.safeLevel(doubt / 2, inequalities.count) >= error
    ) {
      doubt /= 2;
    }
    const values = new Float64Array(inequalities.count);
    inequalities.evaluate(rows, values);
    const excesses = values.map((value) =>
      value > -2 * size ? Math.max(0, value + size) + doubt : 0,
    );
    const [gradient, diagonal, direction] = [values.slice(), values.slice(), values.slice()];
    this.#penalty.differentiate(excesses, { gradient, diagonal, direction, coupling: 0 });
    return weight * sumOfSizes(gradient);
  }
}
