import { floats } from "@inset/core/internal";
import { dot } from "@inset/linalg/internal";
import type { State } from "./state.js";

/** Insets the inequality rows, so that rounding cannot put the last iterate outside them. */
export class Margins {
  /** The largest margin of any row. */
  largest = 0;
  readonly #state: State;
  readonly #values: Float64Array;
  /** A margin as a multiple of its row's rounding error. */
  #factor = 2;

  constructor(state: State) {
    this.#state = state;
    this.#values = floats(state.sides.count);
  }

  /** Σ z·p, the most that the margins add to the objective. */
  cost(): number {
    return this.largest === 0 ? 0 : dot(this.#values, this.#state.sideMultipliers);
  }

  /** Whether each inequality would still hold if its terms were summed in another order. */
  areClear(): boolean {
    return this.#sidesWithin(1).length === 0;
  }

  /**
   * Insets the rows that are within rounding of their limits, further at every call, unless that
   * would add more than `budget` to the objective. Says whether it did.
   */
  widen(budget: number): boolean {
    const { n, sides, position, rowNoise, sideMultipliers } = this.#state;
    const close = this.#sidesWithin(2);
    const growth = close.map((k) => {
      const margin = Math.min(this.#factor * rowNoise[sides.owners[k] - n], sides.widths[k] / 4);
      return Math.max(0, margin - this.#values[k]);
    });
    const cost = close.reduce((sum, k, place) => sum + growth[place] * sideMultipliers[k], 0);
    if (!(cost > 0 && cost <= budget)) return false;
    close.forEach((k, place) => {
      sides.limits[k] += sides.signs[k] * growth[place];
      position.w[sides.owners[k]] += sides.signs[k] * growth[place];
      this.#values[k] += growth[place];
      this.largest = Math.max(this.largest, this.#values[k]);
    });
    this.#factor *= 2;
    position.updateSlacks();
    return true;
  }

  /** The sides of rows that are inside their true limit by less than this many rounding errors. */
  #sidesWithin(roundings: number): number[] {
    const { n, sides, position, rowNoise } = this.#state;
    const close: number[] = [];
    for (let k = sides.count - 1; k >= 0 && sides.owners[k] >= n; k--) {
      const row = sides.owners[k] - n;
      const clearance = sides.signs[k] * (position.rows[row] - sides.limits[k]) + this.#values[k];
      if (clearance < roundings * rowNoise[row]) close.push(k);
    }
    return close;
  }
}
