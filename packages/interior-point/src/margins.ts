import type { Assumption, MarginRule } from "@inset/core";
import { floats } from "@inset/core/internal";
import { dot } from "@inset/linalg/internal";
import type { PrimalDualIterate } from "./iterate.js";

/** The rule's margin is taken over once it differs by this factor, since each change resets the filter. */
const CHANGE = 1.5;
/** The first margin against rounding, in rounding errors. Each later one is twice the last. */
const FIRST_ROUNDINGS = 2;

/**
 * Owns the bounds of the slacks, which it insets: by the margin of a rule, if there is one, and at
 * the end by enough that rounding cannot put the last iterate outside.
 */
export class Margins {
  /** The largest margin of any constraint. */
  largest = 0;
  /** What the rule's margin rests on. */
  assumptions: readonly Assumption[] | undefined;
  readonly #iterate: PrimalDualIterate;
  readonly #rule: ReturnType<MarginRule["prepare"]> | undefined;
  readonly #sizes: Float64Array;
  /** The first bound of a slack. */
  readonly #first: number;
  #ruleSize = 0;
  #roundings = FIRST_ROUNDINGS;

  constructor(iterate: PrimalDualIterate, rule: ReturnType<MarginRule["prepare"]> | undefined) {
    const { count, owners } = iterate.bounds;
    let first = count;
    while (first > 0 && owners[first - 1] >= iterate.n) first--;
    this.#iterate = iterate;
    this.#rule = first < count ? rule : undefined;
    this.#sizes = floats(count);
    this.#first = first;
  }

  /** Σ z·p, the most that the margins add to the objective. */
  cost(): number {
    return this.largest === 0 ? 0 : dot(this.#sizes, this.#iterate.boundMultipliers);
  }

  /** Whether each inequality would still hold if its terms were summed in another order. */
  areClear(): boolean {
    return this.#boundsWithin(1).length === 0;
  }

  /** Asks the rule for the margin that suits the iterate, and says whether that moved the bounds. */
  follow(epsilon: number): boolean {
    if (!this.#rule) return false;
    const { bounds, boundMultipliers } = this.#iterate;
    const multiplierSum = boundMultipliers.subarray(this.#first).reduce((sum, z) => sum + z, 0);
    // Rounding differs from one constraint to the next, and `widen` sees to it.
    const { size, assumptions } = this.#rule({
      epsilon,
      multiplierSum,
      rounding: Number.MIN_VALUE,
    });
    if (!(size > CHANGE * this.#ruleSize || CHANGE * size < this.#ruleSize)) return false;
    this.#ruleSize = size;
    this.assumptions = assumptions;
    this.largest = 0;
    for (let k = this.#first; k < bounds.count; k++) this.#inset(k, size);
    this.#iterate.point.updateSlacks();
    return true;
  }

  /**
   * Insets the constraints that are within rounding of their bounds, further at every call, unless
   * that would add more than `budget` to the objective. Says whether it did.
   */
  widen(budget: number): boolean {
    const { n, bounds, point, primalNoise, boundMultipliers } = this.#iterate;
    const close = this.#boundsWithin(FIRST_ROUNDINGS);
    const wanted = (k: number) =>
      Math.max(
        this.#sizes[k],
        this.#capped(k, this.#roundings * primalNoise[bounds.owners[k] - n]),
      );
    const cost = close.reduce(
      (sum, k) => sum + (wanted(k) - this.#sizes[k]) * boundMultipliers[k],
      0,
    );
    if (!(cost > 0 && cost <= budget)) return false;
    for (const k of close) this.#inset(k, wanted(k));
    this.#roundings *= 2;
    point.updateSlacks();
    return true;
  }

  /** Two margins take at most half of a range. */
  #capped(k: number, size: number): number {
    return Math.min(size, this.#iterate.bounds.widths[k] / 4);
  }

  /** A slack moves with the bound that it is near, and so stays inside. */
  #inset(k: number, wanted: number): void {
    const { n, bounds, point, problem } = this.#iterate;
    const { owners, signs, values } = bounds;
    const size = this.#capped(k, wanted);
    const value =
      problem.constraints[signs[k] > 0 ? "lower" : "upper"][owners[k] - n] + signs[k] * size;
    if (point.distances[k] < bounds.widths[k] / 4 + size - this.#sizes[k])
      point.w[owners[k]] += value - values[k];
    values[k] = value;
    this.#sizes[k] = size;
    this.largest = Math.max(this.largest, size);
  }

  /** The bounds whose constraints are inside the true bound by less than so many rounding errors. */
  #boundsWithin(roundings: number): number[] {
    const { n, bounds, point, primalNoise } = this.#iterate;
    const close: number[] = [];
    for (let k = bounds.count - 1; k >= this.#first; k--) {
      const i = bounds.owners[k] - n;
      const clearance =
        bounds.signs[k] * (point.constraints[i] - bounds.values[k]) + this.#sizes[k];
      if (clearance < roundings * primalNoise[i]) close.push(k);
    }
    return close;
  }
}
