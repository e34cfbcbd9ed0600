import {
  type AggregatorDerivatives,
  type Box,
  InputError,
  listInequalities,
  type Penalty,
} from "@inset/core";
import { derivativesFor } from "@inset/kit/internal";

/** Shifts are sought in this range. At its top, a bounded P′ has reached its supremum. */
const SHIFTS = { least: 1e-300, most: 1e30 };
/** Enough for bisection alone to narrow that range to one rounding error. */
const MOST_NEWTON_STEPS = 70;
/** The relative error of a slope that is computed in a few operations. */
const ROUNDING = 4 * Number.EPSILON;
/** Slopes that differ by more than this share do not differ by rounding. */
const CLEARLY = 1e-9;

/** A penalty Σ Pₖ(tₖ) on one problem: a term for each inequality, and then for each equality. */
export class SeparablePenalty {
  readonly penalty: Penalty;
  readonly count: number;
  /** The term of each constraint's lower bound, or −1. An equality's two bounds share a term. */
  readonly #below: Int32Array;
  readonly #above: Int32Array;
  readonly #derivatives: AggregatorDerivatives;
  readonly #steepest: Float64Array;

  constructor(penalty: Penalty, bounds: Box) {
    const { rows, signs } = listInequalities(bounds);
    this.#below = new Int32Array(bounds.lower.length).fill(-1);
    this.#above = this.#below.slice();
    let count = 0;
    for (const row of rows) (signs[count] > 0 ? this.#above : this.#below)[row] = count++;
    bounds.lower.forEach((bound, row) => {
      if (bound === bounds.upper[row]) this.#below[row] = this.#above[row] = count++;
    });
    requireSeparable(penalty, count);
    this.penalty = penalty;
    this.count = count;
    this.#derivatives = derivativesFor(count);
    this.#steepest = this.differentiate(new Float64Array(count).fill(SHIFTS.most)).gradient.slice();
  }

  /** The term that penalises a constraint on the side of this sign, or −1 if it is free there. */
  termOf(row: number, sign: number): number {
    return sign > 0 ? this.#above[row] : this.#below[row];
  }

  value(point: Float64Array): number {
    return this.count > 0 ? this.penalty.value(point) : 0;
  }

  /** Each Pₖ′ and Pₖ″, in arrays that the next call reuses. */
  differentiate(point: Float64Array): AggregatorDerivatives {
    if (this.count > 0) this.penalty.differentiate(point, this.#derivatives);
    return this.#derivatives;
  }

  /** The C at or below which some multiplier has no shift: the largest |y| / sup P′. */
  saturation(multipliers: Float64Array): number {
    const add = (most: number, y: number, row: number) =>
      Math.max(most, Math.abs(y) / this.#steepest[this.termOf(row, y)] || 0);
    return multipliers.reduce(add, 0);
  }

  /**
   * Solves Pₖ′(θₖ) = slopes[k] by Newton's method on the logarithms, which is exact for a power.
   * A step that leaves the bracket of the root is replaced by bisection.
   */
  invert(slopes: Float64Array): Float64Array {
    const shifts = slopes.map((slope) => Math.min(slope, SHIFTS.most));
    const low = slopes.map(() => SHIFTS.least);
    const high = slopes.map(() => SHIFTS.most);
    for (let step = 0, moved = true; moved && step < MOST_NEWTON_STEPS; step++) {
      const { gradient, diagonal } = this.differentiate(shifts);
      moved = false;
      for (let k = 0; k < shifts.length; k++) {
        const ratio = slopes[k] / gradient[k];
        if (slopes[k] === 0 || Math.abs(ratio - 1) <= ROUNDING) continue;
        (ratio > 1 ? low : high)[k] = shifts[k];
        const newton = shifts[k] * ratio ** (gradient[k] / (shifts[k] * diagonal[k]));
        if (ratio > 0 && Math.abs(newton / shifts[k] - 1) <= ROUNDING && diagonal[k] < Infinity)
          continue;
        const inside = newton > low[k] && newton < high[k];
        shifts[k] = inside ? newton : Math.sqrt(low[k]) * Math.sqrt(high[k]);
        moved ||= high[k] > low[k] * (1 + ROUNDING);
      }
    }
    return shifts;
  }
}

/** Refuses a penalty that has no shift: one with a kink, or whose `count` terms are coupled. */
export function requireSeparable(penalty: Penalty, count: number): void {
  const kinked = penalty.smoothness === "kinked";
  if (!kinked && !couples(penalty, count)) return;
  const fault = kinked ? "has kinks" : "is not a sum of one term for each constraint";
  throw new InputError(
    `must be separable and differentiable, but ${penalty.name} ${fault}. penaltyMethod takes any penalty`,
    { path: "augmentedLagrangian.penalty" },
  );
}

/** Whether the first slope depends on the other arguments. */
function couples(penalty: Penalty, count: number): boolean {
  if (count < 2) return false;
  const slopeBeside = (others: number) => {
    const derivatives = derivativesFor(count);
    penalty.differentiate(new Float64Array(count).fill(others).fill(1, 0, 1), derivatives);
    return derivatives.gradient[0];
  };
  try {
    return Math.abs(slopeBeside(2) / slopeBeside(0) - 1) > CLEARLY;
  } catch (error) {
    // A penalty with a weight for each constraint can be judged only on its own problem.
    if (error instanceof InputError) return false;
    throw error;
  }
}
