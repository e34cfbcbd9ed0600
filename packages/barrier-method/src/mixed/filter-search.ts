import { floats } from "@inset/core/internal";
import { Direction } from "./direction.js";
import { Filter, improves, type Measures } from "./filter.js";
import type { Position } from "./position.js";
import type { Context } from "./stepper.js";
import { addScaled, dot, largest } from "./vectors.js";

const ARMIJO = 1e-8;
const CORRECTIONS = 4;
const MAX_HALVINGS = 50;

/** The filter line search of Wächter and Biegler (2006), with second-order corrections. */
export class FilterSearch {
  readonly filter = new Filter();
  /** The derivative of the barrier function along the last direction. */
  slope = 0;
  readonly #context: Context;
  #corrected: Direction | undefined;
  #correctedResiduals: Float64Array | undefined;
  #firstViolation: number | undefined;
  #origin: Measures = { violation: 0, merit: 0 };

  #noise = 0;
  #blocked = 0;
  #blockedNow = false;

  constructor(context: Context) {
    this.#context = context;
  }

  measure(position: Position, weight = this.#context.state.weight): Measures {
    const { state } = this.#context;
    const merit = position.objective + weight * position.barrier;
    return { violation: state.violation(position), merit };
  }

  /** Moves along the direction, and returns the length of the step: 0 if none is acceptable. */
  search(direction: Direction): number {
    const { state, task } = this.#context;
    this.#origin = this.measure(state.position);
    this.#firstViolation ??= Math.max(1, this.#origin.violation);
    this.slope =
      dot(state.gradient, direction.w) + state.weight * state.position.barrierSlope(direction.w);
    this.#noise =
      10 * Number.EPSILON * Math.abs(this.#origin.merit) +
      1e-5 * task.epsilon(state.position.objective);
    this.#blockedNow = false;
    const shortest = this.#shortestLength();
    let length = this.#longest(direction.primalReach);
    for (
      let halvings = 0;
      halvings < MAX_HALVINGS && (halvings === 0 || length >= shortest);
      halvings++
    ) {
      if (state.trial.moveTo(state.position.w, direction.w, length)) {
        if (this.#take(direction, length, length)) return length;
        if (state.trial.adoptRows() && this.#take(direction, length, length)) return length;
        if (halvings === 0 && this.#correct(length)) return length;
      }
      task.checkpoint();
      length /= 2;
    }
    return 0;
  }

  #longest(reach: number): number {
    return Math.min(1, Math.min(1 - 1e-9, Math.max(0.99, 1 - this.#context.state.weight)) * reach);
  }

  /** Below this length no step can gain enough in either measure. */
  #shortestLength(): number {
    const { violation } = this.#origin;
    if (this.slope >= 0) return 0.05 * 1e-5;
    const switching = this.#nearlyFeasible() ? violation ** 1.1 / (-this.slope) ** 2.3 : Infinity;
    return 0.05 * Math.min(1e-5, (1e-8 * violation) / -this.slope, switching);
  }

  #nearlyFeasible(): boolean {
    return this.#origin.violation <= 1e-4 * (this.#firstViolation ?? 1);
  }

  /** Accepts the trial if it is good enough for a step of the `planned` length. */
  #take(direction: Direction, length: number, planned: number): boolean {
    const { state } = this.#context;
    const origin = this.#origin;
    const trial = this.measure(state.trial);
    const rise = trial.merit - origin.merit;
    // Far out, the rows' rounding errors grow with the point.
    const growth = Math.max(1, largest(state.trial.x) * 1e-14);
    if (trial.violation > 1e4 * (this.#firstViolation ?? 1) * growth) return false;
    if (rise > 1e5 * Math.max(10, Math.abs(origin.merit))) return false;
    const descends = this.slope < 0 && planned * (-this.slope) ** 2.3 > origin.violation ** 1.1;
    const armijo = rise <= ARMIJO * planned * this.slope + this.#noise;
    if (!(descends && this.#nearlyFeasible() ? armijo : improves(trial, origin, this.#noise))) {
      this.#blockedNow = false;
      return false;
    }
    if (!this.filter.admits(trial, this.#noise)) {
      this.#blockedNow = true;
      return false;
    }
    if (!state.acceptTrial()) return false;
    this.#blocked = this.#blockedNow ? this.#blocked + 1 : 0;
    // An old entry that keeps cutting good steps short does more harm than good.
    if (this.#blocked % 6 === 5) this.filter.clear();
    if (!(descends && armijo)) this.filter.add(origin);
    addScaled(state.multipliers, length, direction.multipliers);
    addScaled(state.sideMultipliers, this.#longest(direction.dualReach), direction.sideMultipliers);
    return true;
  }

  /** Bends a step that the curvature of the rows spoiled. */
  #correct(planned: number): boolean {
    const { state, system } = this.#context;
    let violation = state.violation(state.trial);
    if (violation === 0 || violation < this.#origin.violation) return false;
    this.#corrected ??= new Direction(state);
    this.#correctedResiduals ??= floats(state.m);
    const corrected = this.#corrected;
    const residuals = this.#correctedResiduals;
    residuals.set(state.position.residuals);
    for (let round = 0, length = planned; round < CORRECTIONS; round++) {
      for (let i = 0; i < state.m; i++)
        residuals[i] = length * residuals[i] + state.trial.residuals[i];
      system.solve(corrected, residuals);
      length = this.#longest(corrected.primalReach);
      if (!state.trial.moveTo(state.position.w, corrected.w, length)) return false;
      if (this.#take(corrected, length, planned)) return true;
      const next = state.violation(state.trial);
      if (next > 0.99 * violation) return false;
      violation = next;
    }
    return false;
  }
}
