import type { Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import type { BarrierDerivatives, BarrierFunction } from "./barrier-function.js";
import type { Bounds } from "./bounds.js";

/** The least distance from a bound at 0, whose inverse square still fits a double. */
const LEAST_DISTANCE = 1e-150;
/** A slack takes its constraint's value only if that keeps a tenth of its distance. */
const SLACK_RESET = 0.9;

/** A point w = (x, s), strictly inside its bounds, with the values there. */
export class PrimalPoint {
  readonly w: Float64Array;
  /** A view of the first part of `w`. */
  readonly x: Float64Array;
  /** c(x). */
  readonly constraints: Float64Array;
  /** c(x) − s. */
  readonly residuals: Float64Array;
  /** d, from each bound. */
  readonly distances: Float64Array;
  objective = Number.NaN;
  readonly #problem: Problem<unknown>;
  readonly #bounds: Bounds;
  readonly #barrier: BarrierFunction;
  readonly #derivatives: BarrierDerivatives;
  #barrierValue: number | undefined;
  #isDifferentiated = false;

  constructor(problem: Problem<unknown>, bounds: Bounds, barrier: BarrierFunction) {
    const n = problem.variables.lower.length;
    const m = problem.constraints.lower.length;
    this.#problem = problem;
    this.#bounds = bounds;
    this.#barrier = barrier;
    this.w = floats(n + m);
    this.x = this.w.subarray(0, n);
    this.constraints = floats(m);
    this.residuals = floats(m);
    this.distances = floats(bounds.count);
    this.#derivatives = barrier.derivativesAt(this.distances);
  }

  get barrier(): number {
    this.#barrierValue ??= this.#barrier.value(this.distances);
    return this.#barrierValue;
  }

  get barrierDerivatives(): BarrierDerivatives {
    if (!this.#isDifferentiated) this.#barrier.differentiate(this.distances, this.#derivatives);
    this.#isDifferentiated = true;
    return this.#derivatives;
  }

  /** The average z·d on the central path through this point, for τ = 1. */
  get muOverTau(): number {
    const { count } = this.#bounds;
    if (this.#barrier.isLogarithmic || count === 0) return 1;
    const { psi } = this.barrierDerivatives;
    let sum = 0;
    for (let k = 0; k < count; k++) sum += this.distances[k] / psi[k];
    return sum / count;
  }

  /** The barrier's derivative along a step in w. */
  barrierSlope(step: Float64Array): number {
    const { count, owners, signs } = this.#bounds;
    const { damping } = this.#barrier;
    const { psi } = this.barrierDerivatives;
    let slope = 0;
    for (let k = 0; k < count; k++) slope += signs[k] * step[owners[k]] * (damping[k] - 1 / psi[k]);
    return slope;
  }

  /** The length of a step in w at which the first distance would reach 0. */
  stepToBoundary(step: Float64Array, sign = 1): number {
    const { count, owners, signs } = this.#bounds;
    let fastest = 0;
    for (let k = 0; k < count; k++) {
      const approach = -sign * signs[k] * step[owners[k]] * (1 / this.distances[k]);
      if (approach > fastest) fastest = approach;
    }
    return 1 / fastest;
  }

  /** Moves to origin + length·direction, and says whether the functions are defined there. */
  moveTo(origin: Float64Array, direction: Float64Array, length: number): boolean {
    for (let j = 0; j < this.w.length; j++) this.w[j] = origin[j] + length * direction[j];
    return this.evaluate();
  }

  /** Brings everything up to date with `w`, and says whether the functions are defined there. */
  evaluate(): boolean {
    this.#keepInside();
    this.objective = this.#problem.evaluate(this.x, this.constraints);
    return Number.isFinite(this.objective + this.#findResiduals());
  }

  /** The slack reset: a constraint that holds well enough gives its slack its own value. */
  resetSlacks(): boolean {
    const { count, owners, signs } = this.#bounds;
    const { residuals, distances } = this;
    const n = this.x.length;
    let changed = false;
    for (let k = count - 1, safe = true; k >= 0 && owners[k] >= n; k--) {
      const i = owners[k] - n;
      safe &&= signs[k] * residuals[i] > -SLACK_RESET * distances[k];
      if (k > 0 && owners[k - 1] === owners[k]) continue;
      if (safe && residuals[i] !== 0) {
        this.w[n + i] = this.constraints[i];
        changed = true;
      }
      safe = true;
    }
    if (changed) this.updateSlacks();
    return changed;
  }

  /** As `evaluate`, after a change to the slacks or their bounds alone. */
  updateSlacks(): void {
    this.#keepInside();
    this.#findResiduals();
  }

  /** Rounding can put a point on its bound, where the barrier is undefined. */
  #keepInside(): void {
    const { count, owners, signs, values } = this.#bounds;
    const { w, distances } = this;
    for (let k = 0; k < count; k++) {
      const least = Number.EPSILON * Math.abs(values[k]) + LEAST_DISTANCE;
      distances[k] = signs[k] * (w[owners[k]] - values[k]);
      if (distances[k] >= least) continue;
      distances[k] = least;
      w[owners[k]] = values[k] + signs[k] * least;
    }
    this.#barrierValue = undefined;
    this.#isDifferentiated = false;
  }

  #findResiduals(): number {
    const { w, constraints, residuals } = this;
    const n = this.x.length;
    let sum = 0;
    for (let i = 0; i < constraints.length; i++) {
      residuals[i] = constraints[i] - w[n + i];
      sum += residuals[i];
    }
    return sum;
  }
}
