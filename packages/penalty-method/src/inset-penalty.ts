import type { Fold, Margin, Penalty, SufficientWeights } from "@inset/core";
import { type InsetRun, inequalityTerm, sumOfSizes } from "@inset/kit/internal";

/** A rule that keeps this share of its margin has no better one. */
const UNCHANGED = 0.999;
/** Ends the search for a hidden violation where δ is 0, as a share of the margin. */
const LEAST_HIDDEN = 1e-9;
/** How far past the sufficient weight an inexact minimizer may need to go. */
const OVERSHOOT = 100;

/** What a step showed about its margin and its weight. */
interface Review {
  /** The margin that the step used. */
  readonly margin: Margin;
  /** Its cost, known or estimated. */
  readonly cost: number;
  /** The margin is cheap enough, or the rule has no better one. */
  readonly settled: boolean;
  /** The weight is so far past sufficient that a larger one cannot help. */
  readonly ample: boolean;
}

/** The paper's V(x) = P(f₁ + p, …, f_m + p) during one run, with its margin p. */
export class InsetPenalty {
  readonly #run: InsetRun;
  readonly #penalty: Penalty;
  #margin: Margin;
  #epsilon: number;

  constructor(run: InsetRun, penalty: Penalty) {
    this.#run = run;
    this.#penalty = penalty;
    this.#margin = run.margin(0);
    this.#epsilon = run.epsilon;
  }

  /** C·V. */
  term(weight: number): Fold {
    const { size } = this.#margin;
    const link = { argument: (value: number) => value + size, slope: () => 1, curvature: () => 0 };
    return inequalityTerm(this.#run.inequalities, { aggregator: this.#penalty, link, weight });
  }

  /** Corollary 2's weights, held to where their products with V still fit a double. */
  get sufficient(): SufficientWeights {
    const { count } = this.#run.inequalities;
    const level = count > 0 ? this.#penalty.safeLevel(this.#margin.size, count) : 1;
    const weightFor = (cost: number) => Math.min(cost / level, Math.sqrt(Number.MAX_VALUE));
    return {
      sigma: weightFor(this.#margin.cost || this.#epsilon),
      epsilon: weightFor(this.#epsilon),
    };
  }

  /** Judges the step that has just ended with the error δ, and takes the margin for the next. */
  review(weight: number, error: number): Review {
    const run = this.#run;
    const margin = this.#margin;
    const { sufficient } = this;
    const multiplierSum = this.#multiplierSum(weight, error);
    const cost = margin.cost ?? margin.size * multiplierSum;
    this.#margin = run.margin(multiplierSum);
    this.#epsilon = run.epsilon;
    const change = this.#margin.size / margin.size;
    // An estimated cost must leave room for its own error.
    const cheap = cost < (margin.cost === undefined ? this.#epsilon / 2 : this.#epsilon);
    const lostInRounding = change > 2 && 2 * margin.size < run.rounding(run.point);
    return {
      margin,
      cost,
      settled: !lostInRounding && (cheap || change > UNCHANGED),
      ample: change > 0.5 && weight >= OVERSHOOT * Math.max(sufficient.sigma, sufficient.epsilon),
    };
  }

  /**
   * An upper estimate of ‖y‖₁. Just inside D(p), where an inexact minimizer may end, the slope of
   * C·V is 0. So each nearby row is taken to be as far outside as the error δ could hide.
   */
  #multiplierSum(weight: number, error: number): number {
    const { inequalities, point } = this.#run;
    const { count } = inequalities;
    const { size } = this.#margin;
    if (count === 0) return 0;
    let hidden = size;
    while (
      hidden > LEAST_HIDDEN * size &&
      weight * this.#penalty.safeLevel(hidden / 2, count) >= error
    )
      hidden /= 2;
    const values = new Float64Array(count);
    inequalities.evaluate(point.rows, values);
    const excesses = values.map((value) =>
      value > -2 * size ? Math.max(0, value + size) + hidden : 0,
    );
    const [gradient, diagonal, direction] = [values.slice(), values.slice(), values.slice()];
    this.#penalty.differentiate(excesses, { gradient, diagonal, direction, coupling: 0 });
    return weight * sumOfSizes(gradient);
  }
}
