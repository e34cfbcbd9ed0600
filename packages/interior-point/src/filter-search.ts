import { floats } from "@inset/core/internal";
import { addScaled, dot, maxNorm } from "@inset/linalg/internal";
import { Direction } from "./direction.js";
import { Filter, improves, MERIT_GAIN, type Measures, VIOLATION_GAIN } from "./filter.js";
import type { Position } from "./position.js";
import type { Context } from "./stepper.js";

/** The share of the fall that the slope promises which a descent step must deliver. */
const ARMIJO = 1e-8;
/** A step counts as a descent step when length·|slope|^2.3 exceeds violation^1.1. */
const SWITCHING = { slope: 2.3, violation: 1.1 };
/** Multiples of the first violation: below one, descent is required; above the other, refusal. */
const VIOLATION = { small: 1e-4, largest: 1e4 };
/** The search gives up this far below the length at which a step could still gain enough. */
const SHORTEST_SHARE = 0.05;
/** An old entry that cuts this many steps in a row short does more harm than good. */
const MAX_BLOCKED = 5;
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
  /** The violation at the start, but at least 1. It is 0 until the first search. */
  #firstViolation = 0;
  #origin: Measures = { violation: 0, merit: 0 };
  /** A rise in the merit that is too small to matter. */
  #noise = 0;
  /** Steps in a row that the filter cut short, and whether it refused the last trial. */
  #blockedSteps = 0;
  #blocked = false;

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
    this.#firstViolation ||= Math.max(1, this.#origin.violation);
    this.slope =
      dot(state.gradient, direction.w) + state.weight * state.position.barrierSlope(direction.w);
    this.#noise =
      10 * Number.EPSILON * Math.abs(this.#origin.merit) +
      1e-5 * task.epsilon(state.position.objective);
    this.#blocked = false;
    const shortest = this.#shortestLength();
    let length = this.#longest(direction.primalReach);
    for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      if (state.trial.moveTo(state.position.w, direction.w, length)) {
        if (this.#take(direction, length, length)) return length;
        if (state.trial.adoptRows() && this.#take(direction, length, length)) return length;
        if (halvings === 0 && this.#correct(length)) return length;
      }
      task.checkpoint();
      length /= 2;
      if (length < shortest) break;
    }
    return 0;
  }

  /** The step stops short of the nearest limit by a share that falls with the weight. */
  #longest(reach: number): number {
    return Math.min(1, Math.min(1 - 1e-9, Math.max(0.99, 1 - this.#context.state.weight)) * reach);
  }

  /** Below this length no step can gain enough in either measure. */
  #shortestLength(): number {
    const { violation } = this.#origin;
    if (this.slope >= 0) return SHORTEST_SHARE * VIOLATION_GAIN;
    const switching = this.#nearlyFeasible() ? this.#switchingLength() : Infinity;
    return (
      SHORTEST_SHARE * Math.min(VIOLATION_GAIN, (MERIT_GAIN * violation) / -this.slope, switching)
    );
  }

  /** The length above which a step is a descent step. */
  #switchingLength(): number {
    if (this.slope >= 0) return Infinity;
    return this.#origin.violation ** SWITCHING.violation / (-this.slope) ** SWITCHING.slope;
  }

  #nearlyFeasible(): boolean {
    return this.#origin.violation <= VIOLATION.small * this.#firstViolation;
  }

  /** Accepts the trial if it is good enough for a step of the `planned` length. */
  #take(direction: Direction, length: number, planned: number): boolean {
    const { state } = this.#context;
    const origin = this.#origin;
    const trial = this.measure(state.trial);
    const rise = trial.merit - origin.merit;
    // Far out, the rows' rounding errors grow with the point.
    const growth = Math.max(1, maxNorm(state.trial.x) * 1e-14);
    if (trial.violation > VIOLATION.largest * this.#firstViolation * growth) return false;
    if (rise > 1e5 * Math.max(10, Math.abs(origin.merit))) return false;
    const descends = planned > this.#switchingLength();
    const armijo = rise <= ARMIJO * planned * this.slope + this.#noise;
    if (!(descends && this.#nearlyFeasible() ? armijo : improves(trial, origin, this.#noise))) {
      this.#blocked = false;
      return false;
    }
    if (!this.filter.admits(trial, this.#noise)) {
      this.#blocked = true;
      return false;
    }
    if (!state.acceptTrial()) return false;
    this.#blockedSteps = this.#blocked ? this.#blockedSteps + 1 : 0;
    if (this.#blockedSteps === MAX_BLOCKED) {
      this.filter.clear();
      this.#blockedSteps = 0;
    }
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
