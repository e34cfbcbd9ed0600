import type { PrimalDual } from "@inset/core";
import { EQUALITY_TOLERANCE, floats } from "@inset/core/internal";
import type { Assessment } from "./feasibility.js";

/** The best point of a run: the feasible one with the least f, else the least violated. */
export class BestPoint implements PrimalDual {
  readonly x: Float64Array;
  readonly multipliers: Float64Array;
  #violation = Infinity;
  #objective = Infinity;

  constructor(start: Float64Array, rowCount: number) {
    this.x = start.slice();
    this.multipliers = floats(rowCount);
  }

  get feasible(): boolean {
    return this.#violation === 0;
  }

  /** f at the best feasible point, or Infinity. */
  get least(): number {
    return this.feasible ? this.#objective : Infinity;
  }

  offer({ objective, violations }: Assessment, x: Float64Array, multipliers?: Float64Array): void {
    const { inequality, equality } = violations;
    const violation = Math.max(inequality, equality > EQUALITY_TOLERANCE ? equality : 0);
    const better =
      violation === this.#violation ? objective <= this.#objective : violation < this.#violation;
    if (!better || !Number.isFinite(objective)) return;
    this.#violation = violation;
    this.#objective = objective;
    this.x.set(x);
    if (multipliers?.every(Number.isFinite)) this.multipliers.set(multipliers);
  }
}
