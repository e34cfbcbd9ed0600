import type { Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import type { Sides } from "./sides.js";

/** A primal point w = (x, s), strictly inside its limits, with the values there. */
export class Position {
  readonly w: Float64Array;
  /** A view of the first part of `w`. */
  readonly x: Float64Array;
  readonly rows: Float64Array;
  /** c(x) − s. */
  readonly residuals: Float64Array;
  /** From each side's limit. */
  readonly distances: Float64Array;
  objective = Number.NaN;
  readonly #problem: Problem<unknown>;
  readonly #sides: Sides;
  #barrier: number | undefined;

  constructor(problem: Problem<unknown>, sides: Sides) {
    const n = problem.variables.lower.length;
    const m = problem.constraints.lower.length;
    this.#problem = problem;
    this.#sides = sides;
    this.w = floats(n + m);
    this.x = this.w.subarray(0, n);
    this.rows = floats(m);
    this.residuals = floats(m);
    this.distances = floats(sides.count);
  }

  /** Σ (tether·distance − log(distance)). */
  get barrier(): number {
    if (this.#barrier !== undefined) return this.#barrier;
    let sum = 0;
    for (let k = 0; k < this.distances.length; k++)
      sum += this.#sides.tethers[k] * this.distances[k] - Math.log(this.distances[k]);
    this.#barrier = sum;
    return sum;
  }

  /** The barrier's derivative along a step in w. */
  barrierSlope(step: Float64Array): number {
    const { count, owners, signs, tethers } = this.#sides;
    let slope = 0;
    for (let k = 0; k < count; k++)
      slope += signs[k] * step[owners[k]] * (tethers[k] - 1 / this.distances[k]);
    return slope;
  }

  /** Moves to origin + length·direction, and says whether the functions are defined there. */
  moveTo(origin: Float64Array, direction: Float64Array, length: number): boolean {
    for (let j = 0; j < this.w.length; j++) this.w[j] = origin[j] + length * direction[j];
    return this.evaluate();
  }

  /** Brings everything up to date with `w`, and says whether the functions are defined there. */
  evaluate(): boolean {
    this.#keepInside();
    this.objective = this.#problem.evaluate(this.x, this.rows);
    return Number.isFinite(this.objective + this.#findResiduals());
  }

  /** Gives each row that holds with about as much room as its slack its own value as the slack. */
  adoptRows(): boolean {
    const { count, owners, signs } = this.#sides;
    const { residuals, distances } = this;
    const n = this.x.length;
    let changed = false;
    for (let k = count - 1, safe = true; k >= 0 && owners[k] >= n; k--) {
      const row = owners[k] - n;
      safe &&= signs[k] * residuals[row] > -0.9 * distances[k];
      if (k > 0 && owners[k - 1] === owners[k]) continue;
      if (safe && residuals[row] !== 0) {
        this.w[n + row] = this.rows[row];
        changed = true;
      }
      safe = true;
    }
    if (changed) this.updateSlacks();
    return changed;
  }

  /** The same after a change to the slacks or their limits alone. */
  updateSlacks(): void {
    this.#keepInside();
    this.#findResiduals();
  }

  /** Rounding can put a point on its limit, where the barrier is undefined. */
  #keepInside(): void {
    const { count, owners, signs, limits } = this.#sides;
    const { w, distances } = this;
    for (let k = 0; k < count; k++) {
      const least = Number.EPSILON * Math.abs(limits[k]) + 1e-150;
      distances[k] = signs[k] * (w[owners[k]] - limits[k]);
      if (distances[k] >= least) continue;
      distances[k] = least;
      w[owners[k]] = limits[k] + signs[k] * least;
    }
    this.#barrier = undefined;
  }

  #findResiduals(): number {
    const { w, rows, residuals } = this;
    const n = this.x.length;
    let sum = 0;
    for (let i = 0; i < rows.length; i++) {
      residuals[i] = rows[i] - w[n + i];
      sum += residuals[i];
    }
    return sum;
  }
}
