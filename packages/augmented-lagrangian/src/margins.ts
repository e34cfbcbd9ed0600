import type { Box, MarginRule, Problem } from "@inset/core";
import { type EvaluatedPoint, insetLimits } from "@inset/kit/internal";

/** A rule is told of twice the multipliers, which may grow before its margin is used. */
const MULTIPLIER_GROWTH = 2;
/** A margin below this many rounding errors would be lost in them. */
const LEAST_ROUNDINGS = 4;
/** A margin against rounding that costs more than ε and this share of f is not worth having. */
const RUINOUS = 1e-6;
/** What is left of a margin after each conflict that it has been part of. */
const SHARES = [1, 1e-3, 1e-6, 0];
/** A violation is put down to a margin only if the two are within this factor. */
const COMPARABLE = 1e3;

/** One margin for each inequality: what the rule gives it, unless that leaves D(p) empty. */
export class ConstraintMargins {
  /** Σ pᵢ·|yᵢ| over the margins that are wider than rounding demands. */
  cost = 0;
  readonly #bounds: Box;
  readonly #rule: ReturnType<MarginRule["prepare"]>;
  readonly #sizes: Float64Array;
  readonly #conflicts: Uint8Array;

  constructor(problem: Problem<unknown>, rule: MarginRule) {
    this.#bounds = problem.constraints;
    this.#rule = rule.prepare(problem);
    this.#sizes = new Float64Array(this.#bounds.lower.length);
    this.#conflicts = new Uint8Array(this.#bounds.lower.length);
  }

  /** The bounds of the inset set. */
  get bounds(): Box {
    return insetLimits(this.#bounds, (row) => this.#sizes[row]);
  }

  get widest(): number {
    return this.#sizes.reduce((most, size) => Math.max(most, size), 0);
  }

  /** Asks for each margin as if all active inequalities had its multiplier: they share ε equally. */
  choose({ objective, multipliers, rounding }: EvaluatedPoint, epsilon: number): void {
    const { lower, upper } = this.#bounds;
    const active = multipliers.filter((y, row) => y !== 0 && lower[row] < upper[row]).length;
    this.cost = 0;
    this.#sizes.fill(0);
    multipliers.forEach((y, row) => {
      const share = lower[row] < upper[row] ? SHARES[this.#conflicts[row]] : 0;
      if (share === 0) return;
      const floor = LEAST_ROUNDINGS * rounding[row] || 0;
      const multiplierSum = MULTIPLIER_GROWTH * active * Math.abs(y);
      const { size } = this.#rule({ epsilon, multiplierSum, rounding: floor });
      // At a cusp even the rounding is dear, and a point just outside is the better answer.
      const ruinous = floor * Math.abs(y) > Math.max(epsilon, RUINOUS * Math.abs(objective));
      if (share * size > floor) {
        this.#sizes[row] = share * size;
        this.cost += share * size * Math.abs(y);
      } else if (!ruinous) this.#sizes[row] = Math.min(size, floor);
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
    return !excessOver(this.#bounds).some(Boolean) && this.narrow(excessOver(this.bounds));
  }

  /** Narrows the margins that are part of the least violation of D(p), and says if any were. */
  narrow(excess: Float64Array): boolean {
    const explicable = COMPARABLE * this.widest;
    if (excess.some((amount) => Math.abs(amount) > explicable)) return false;
    let narrowed = false;
    this.#sizes.forEach((size, row) => {
      if (size === 0 || !(Math.abs(excess[row]) > size / COMPARABLE)) return;
      const before = SHARES[this.#conflicts[row]++];
      this.#sizes[row] *= SHARES[this.#conflicts[row]] / before;
      narrowed = true;
    });
    return narrowed;
  }
}
