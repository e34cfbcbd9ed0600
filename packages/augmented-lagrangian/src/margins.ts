import type { Box } from "@inset/core";
import { type EvaluatedPoint, insetLimits } from "@inset/kit";

/** The margin of a row whose multiplier is small. A wider one would more often leave D(p) empty. */
const WIDEST = 1e-8;
/** The share of ε that all the margins together may cost. */
const BUDGET = 1 / 8;
/** A margin is at least this many rounding errors, or else it is 0. */
const LEAST_ROUNDINGS = 4;
/** A margin that costs more than ε and this share of the objective is not worth having. */
const RUINOUS = 1e-6;
/** What is left of a margin after each conflict that it has been part of. */
const SHARES = [1, 1e-3, 1e-6, 0];

/** One margin for each row: as wide as its multiplier affords, unless there is no room for it. */
export class RowMargins {
  readonly #limits: Box;
  readonly #sizes: Float64Array;
  readonly #conflicts: Uint8Array;

  constructor(limits: Box) {
    this.#limits = limits;
    this.#sizes = new Float64Array(limits.lower.length);
    this.#conflicts = new Uint8Array(limits.lower.length);
  }

  /** The limits of the inset set. */
  get limits(): Box {
    return insetLimits(this.#limits, (row) => this.#sizes[row]);
  }

  get widest(): number {
    return this.#sizes.reduce((most, size) => Math.max(most, size), 0);
  }

  /** Gives each pressing row an equal part of the budget, which its margin spends as pᵢ·|yᵢ|. */
  choose({ objective, multipliers, rounding }: EvaluatedPoint, epsilon: number): void {
    const { lower, upper } = this.#limits;
    const pressing = multipliers.filter((y, row) => y !== 0 && lower[row] < upper[row]).length;
    const part = (BUDGET * epsilon) / Math.max(1, pressing);
    multipliers.forEach((y, row) => {
      const share = lower[row] < upper[row] ? SHARES[this.#conflicts[row]] : 0;
      const affordable = Math.min(part / Math.abs(y), WIDEST);
      const floor = LEAST_ROUNDINGS * rounding[row] || 0;
      // At a cusp even the rounding is dear, and a point just outside is the better answer.
      const ruinous = floor * Math.abs(y) > Math.max(epsilon, RUINOUS * Math.abs(objective));
      this.#sizes[row] = share > 0 && !ruinous ? Math.max(share * affordable, floor) : 0;
    });
  }

  /**
   * Narrows the margins that a point falls short of, if it meets every inequality without them:
   * they then only pull the equalities off.
   */
  relax({ rows }: EvaluatedPoint): boolean {
    const excessOver = ({ lower, upper }: Box) =>
      rows.map((value, row) =>
        lower[row] < upper[row] ? Math.max(0, lower[row] - value, value - upper[row]) : 0,
      );
    return !excessOver(this.#limits).some(Boolean) && this.narrow(excessOver(this.limits));
  }

  /** Narrows the margins that are part of the least violation of D(p), and says if any were. */
  narrow(excess: Float64Array): boolean {
    // Margins cannot be the cause of a violation far larger than they are.
    const reach = 1e3 * this.widest;
    if (excess.some((amount) => Math.abs(amount) > reach)) return false;
    let narrowed = false;
    this.#sizes.forEach((size, row) => {
      if (size === 0 || !(Math.abs(excess[row]) > size / 1e3)) return;
      const before = SHARES[this.#conflicts[row]++];
      this.#sizes[row] *= SHARES[this.#conflicts[row]] / before;
      narrowed = true;
    });
    return narrowed;
  }
}
