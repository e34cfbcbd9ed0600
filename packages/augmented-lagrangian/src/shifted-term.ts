import type { AggregatorDerivatives, Box, Fold } from "@inset/core";
import type { SeparablePenalty } from "./separable-penalty.js";

/** Within this share of θ, Taylor's series is nearer to P(θ + r) − P(θ) than the subtraction. */
const NEAR = Math.cbrt(Number.EPSILON);
/** Stands for 0⁺, so that a constraint that holds exactly still has its curvature. */
const JUST_POSITIVE = 1e-100;

/** What one subproblem holds fixed. */
interface Setting {
  /** Of the inset set. */
  readonly bounds: Box;
  /** C. */
  readonly parameter: number;
  readonly multipliers: Float64Array;
}

/**
 * C·Σ P(distance from cᵢ + θᵢ to its bounds) − C·Σ P(|θᵢ|), where the shift solves C·P′(θᵢ) = yᵢ.
 * Its gradient is the next estimate of the multipliers.
 */
export class ShiftedTerm implements Fold {
  readonly #penalty: SeparablePenalty;
  readonly #setting: Setting;
  /** θ for each constraint, with the sign of its multiplier. */
  readonly #shifts: Float64Array;
  /** P″(θ) for each term. */
  readonly #curvatures: Float64Array;
  readonly #point: Float64Array;
  readonly #origin: Float64Array;

  constructor(penalty: SeparablePenalty, setting: Setting) {
    const { multipliers, parameter } = setting;
    const slopes = new Float64Array(penalty.count);
    multipliers.forEach((y, row) => {
      const term = penalty.termOf(row, y);
      if (term >= 0) slopes[term] = Math.abs(y) / parameter;
    });
    const shifts = penalty.invert(slopes);
    this.#penalty = penalty;
    this.#setting = setting;
    this.#shifts = multipliers.map((y, row) => Math.sign(y) * shifts[penalty.termOf(row, y)] || 0);
    this.#curvatures = penalty.differentiate(shifts).diagonal.slice();
    this.#point = new Float64Array(penalty.count);
    this.#origin = new Float64Array(penalty.count);
  }

  /** r: how far a constraint is beyond its bound, or −θ if it is too far inside to press. */
  residual(value: number, row: number): number {
    const { lower, upper } = this.#setting.bounds;
    if (lower[row] === -Infinity && upper[row] === Infinity) return 0;
    // Formed from cᵢ − bound, because cᵢ + θᵢ would round the shift away.
    return Math.min(Math.max(-this.#shifts[row], value - upper[row]), value - lower[row]);
  }

  value(values: Float64Array): number {
    const { multipliers, parameter } = this.#setting;
    const penalty = this.#penalty;
    const point = this.#point.fill(0);
    const origin = this.#origin.fill(0);
    let near = 0;
    for (let row = 0; row < values.length; row++) {
      const shift = this.#shifts[row];
      const residual = this.residual(values[row], row);
      if (!Number.isFinite(residual)) return Math.abs(residual);
      if (Math.abs(residual) < NEAR * Math.abs(shift)) {
        const curvature = parameter * this.#curvatures[penalty.termOf(row, shift)];
        near += residual * (multipliers[row] + (curvature * residual) / 2);
        continue;
      }
      const distance = shift + residual;
      if (distance !== 0) point[penalty.termOf(row, distance)] = Math.abs(distance);
      if (shift !== 0) origin[penalty.termOf(row, shift)] = Math.abs(shift);
    }
    return near + parameter * (penalty.value(point) - penalty.value(origin));
  }

  differentiate(values: Float64Array, outer: AggregatorDerivatives): void {
    const { bounds, parameter } = this.#setting;
    const point = this.#point.fill(0);
    // Until the penalty has been asked, the gradient holds the side on which each one presses.
    const sides = outer.gradient;
    for (let row = 0; row < values.length; row++) {
      const residual = this.residual(values[row], row);
      const distance = this.#shifts[row] + residual;
      const above = residual === values[row] - bounds.upper[row] && distance >= 0;
      sides[row] = above ? 1 : residual === values[row] - bounds.lower[row] ? -1 : 0;
      if (sides[row] === 0) continue;
      point[this.#penalty.termOf(row, sides[row])] = Math.abs(distance) || JUST_POSITIVE;
    }
    const { gradient, diagonal } = this.#penalty.differentiate(point);
    for (let row = 0; row < values.length; row++) {
      const term = this.#penalty.termOf(row, sides[row]);
      const presses = sides[row] !== 0 && point[term] !== JUST_POSITIVE;
      outer.diagonal[row] = sides[row] === 0 ? 0 : parameter * diagonal[term];
      outer.gradient[row] = presses ? sides[row] * parameter * gradient[term] : 0;
    }
    outer.coupling = 0;
  }
}
