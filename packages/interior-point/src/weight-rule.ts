import { maxNorm } from "@inset/linalg/internal";
import { tether } from "./sides.js";
import type { State } from "./state.js";

/** A barrier problem counts as solved when its residuals are within this many weights. */
const CENTRED = 10;

/** Steps at one weight after which the iterates are suspected of crawling. */
const CRAWL = 10;

/** Moves the barrier's weight. Each method says whether it changed it. */
export class WeightRule {
  readonly #state: State;
  #steps = 0;
  #objective = Infinity;

  constructor(state: State) {
    this.#state = state;
  }

  /**
   * Fiacco and McCormick's rule: lowers the weight, superlinearly, for as long as the barrier
   * problem is solved, which the caller may already know.
   */
  lower(least: number, knownSolved: boolean): boolean {
    const state = this.#state;
    if (state.sides.count === 0) state.weight = least;
    const first = state.weight;
    while (state.weight > 1.5 * least) {
      if (!(knownSolved && state.weight === first) && barrierError(state) > CENTRED * state.weight)
        break;
      state.weight = Math.max(least, Math.min(0.2 * state.weight, state.weight ** 1.5));
      this.#steps = 0;
    }
    return state.weight < first;
  }

  /**
   * Feasible iterates that keep gaining far more than the barrier is worth are crawling along the
   * boundary. A larger weight lifts them off it.
   */
  raise(): boolean {
    const state = this.#state;
    const { sides, position } = state;
    if (this.#steps++ === 0) this.#objective = position.objective;
    if (this.#steps <= CRAWL || sides.count === 0) return false;
    const gain = (this.#objective - position.objective) / (CRAWL * sides.count);
    if (!(gain > 100 * state.weight)) this.#steps = 0;
    else if (state.violation() <= 1e-6 * maxNorm(position.w)) {
      this.#steps = 0;
      state.weight = gain / 10;
      tether(sides, position.w);
      return true;
    }
    return false;
  }
}

/** The largest residual of the barrier problem, allowing for rounding and for large multipliers. */
function barrierError(state: State): number {
  const { imbalance, slopeNoise, rowNoise, multipliers, sideMultipliers, sides } = state;
  const { residuals, distances, w } = state.position;
  let dual = 0;
  let primal = 0;
  let total = 0;
  for (let j = 0; j < imbalance.length; j++) {
    dual = Math.max(dual, Math.abs(imbalance[j]) - 10 * slopeNoise[j]);
  }
  for (let i = 0; i < state.m; i++) {
    primal = Math.max(primal, Math.abs(residuals[i]) - 10 * rowNoise[i]);
    total += Math.abs(multipliers[i]);
  }
  for (let k = 0; k < sides.count; k++) {
    const z = sideMultipliers[k];
    const noise = 4 * Number.EPSILON * Math.abs(w[sides.owners[k]]) * z;
    dual = Math.max(dual, Math.abs(distances[k] * z - state.weight) - noise);
    total += z;
  }
  return Math.max(primal, dual / Math.max(1, total / (100 * (state.m + sides.count))));
}
