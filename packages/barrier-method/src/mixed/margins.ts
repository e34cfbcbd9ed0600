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
    this.#values = new Float64Array(state.sides.count);
  }

  /** Σ z·p, the most that the margins add to the objective. */
  cost(): number {
    if (this.largest === 0) return 0;
    return this.#values.reduce(
      (sum, margin, k) => sum + margin * this.#state.sideMultipliers[k],
      0,
    );
  }

  /** Whether each inequality would still hold if its terms were summed in another order. */
  areClear(): boolean {
    const { n, sides, position, rowNoise } = this.#state;
    for (let k = sides.count - 1; k >= 0 && sides.owners[k] >= n; k--) {
      const row = sides.owners[k] - n;
      const clearance = sides.signs[k] * (position.rows[row] - sides.limits[k]) + this.#values[k];
      if (clearance < rowNoise[row]) return false;
    }
    return true;
  }

  /** Insets each row that is within rounding of its limit, further at every call. */
  widen(): void {
    const { n, sides, position, rowNoise, problem } = this.#state;
    const { lower, upper } = problem.constraints;
    for (let k = sides.count - 1; k >= 0 && sides.owners[k] >= n; k--) {
      const row = sides.owners[k] - n;
      const room = upper[row] - lower[row];
      const margin = Math.min(
        this.#factor * (rowNoise[row] + Math.abs(position.residuals[row])),
        room / 4,
      );
      const clearance = sides.signs[k] * (position.rows[row] - sides.limits[k]) + this.#values[k];
      if (clearance >= 2 * rowNoise[row] || margin <= this.#values[k]) continue;
      const move = sides.signs[k] * (margin - this.#values[k]);
      sides.limits[k] += move;
      position.w[n + row] += move;
      this.#values[k] = margin;
      this.largest = Math.max(this.largest, margin);
    }
    this.#factor *= 2;
    position.updateSlacks();
  }
}
