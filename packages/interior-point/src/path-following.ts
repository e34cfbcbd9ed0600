import type { Setback } from "@inset/core";
import { maxNorm } from "@inset/linalg/internal";
import { Direction } from "./direction.js";
import { FilterSearch } from "./filter-search.js";
import {
  estimateMultipliers,
  haveRunAway,
  keepNearCentre,
  resetMultipliers,
} from "./multipliers.js";
import { Restoration } from "./restoration.js";
import { placeInside, resume } from "./start.js";
import { type Context, leastWeight, STALLED, type Stepper } from "./stepper.js";
import { Trust } from "./trust.js";
import { WeightRule } from "./weight-rule.js";

const FIRST_WEIGHT = 0.1;
/** 1/C as a multiple of the barrier's weight. */
const SOFTNESS = 1e-8;
/** Beyond this, a linear solve did not give a Newton step. */
const INACCURATE = 1e4;
/** The δ that makes a singular system regular. */
const SMALL_SHIFT = 1e-4;
/** Levels of the violation: far from feasible, nearly feasible, and too small to restore. */
const VIOLATION = { far: 1e-3, near: 1e-4, none: 1e-10 };
/** So many steps in a row, far from feasible and below this length, call for restoration. */
const JAM = { steps: 10, length: 0.05 };

/** Newton steps on barrier problems of falling weight, kept safe by a line search. */
export class PathFollowing implements Stepper {
  readonly #context: Context;
  readonly #direction: Direction;
  readonly #search: FilterSearch;
  readonly #weights: WeightRule;
  readonly #trust: Trust;
  #planned = false;
  #shortSteps = 0;
  /** Whether the last step showed the barrier problem to be solved. */
  #centred = false;

  constructor(context: Context) {
    this.#context = context;
    this.#direction = new Direction(context.state);
    this.#search = new FilterSearch(context);
    this.#weights = new WeightRule(context.state);
    this.#trust = new Trust(context);
  }

  start(): boolean {
    const { state, task } = this.#context;
    if (task.multipliers) return resume(this.#context, task.multipliers, 1);
    if (!placeInside(this.#context)) return false;
    state.weight = FIRST_WEIGHT;
    state.sideMultipliers.fill(1);
    estimateMultipliers(this.#context, this.#direction);
    return true;
  }

  outlook(): Direction {
    if (!this.#planned) this.#plan();
    this.#planned = true;
    return this.#direction;
  }

  restart(): void {
    this.#search.filter.clear();
    this.#planned = false;
    keepNearCentre(this.#context.state);
  }

  advance(): boolean {
    const { state } = this.#context;
    const direction = this.outlook();
    const violation = state.violation();
    this.#planned = false;
    const length = this.#search.search(direction);
    if (length === 0) return false;
    this.#trust.update(direction, length, violation);
    this.#centred = this.#showsCentre(length);
    keepNearCentre(state);
    if (haveRunAway(this.#context) && state.violation() > VIOLATION.far) {
      resetMultipliers(this.#context, direction);
    }
    this.#shortSteps = length < JAM.length && violation > VIOLATION.far ? this.#shortSteps + 1 : 0;
    return this.#shortSteps < JAM.steps;
  }

  /** Seeks feasibility alone until the filter admits the point. */
  *recover(): Generator<Float64Array, Setback | undefined> {
    const { state } = this.#context;
    const search = this.#search;
    const { weight } = state;
    const origin = search.measure(state.position);
    this.#shortSteps = 0;
    if (origin.violation <= VIOLATION.near && this.#stepCautiously()) return undefined;
    if (origin.violation <= VIOLATION.none) return STALLED;
    search.filter.add(origin);
    const setback = yield* new Restoration(this.#context).run(() => {
      const measures = search.measure(state.position, weight);
      return measures.violation <= (search.filter.admits(measures) ? 0.5 : 1e-3) * origin.violation;
    });
    if (setback) return setback;
    if (!search.filter.admits(search.measure(state.position))) search.filter.clear();
    this.#trust.reset();
    resetMultipliers(this.#context, this.#direction);
    return undefined;
  }

  #plan(): void {
    const { state, system } = this.#context;
    const least = leastWeight(this.#context);
    const reweighted = this.#weights.lower(least, this.#centred) || this.#weights.raise();
    if (reweighted) this.#search.filter.clear();
    this.#centred = false;
    system.targets.fill(state.weight);
    // A finite C keeps the multipliers moderate where there is no interior. At the end it must go.
    system.load(state.weight > 10 * least ? SOFTNESS * state.weight : 0);
    this.#solve(0);
    if (!(this.#direction.inaccuracy <= INACCURATE)) {
      // The system is singular: a softer penalty and a little curvature make it regular.
      system.load(SOFTNESS * Math.min(1, state.weight ** 0.25));
      this.#solve(Math.min(SMALL_SHIFT, maxNorm(state.imbalance)));
    }
    const damping = this.#trust.dampingFor(this.#direction);
    if (damping > 0) this.#solve(system.shift + damping);
  }

  #solve(leastShift: number): void {
    const { state, system } = this.#context;
    system.factorConvexified(leastShift);
    system.solve(this.#direction, state.position.residuals);
  }

  /** By Newton's decrement, which unlike the residuals does not depend on the variables' units. */
  #showsCentre(length: number): boolean {
    const { state, system } = this.#context;
    const { w, residuals } = state.position;
    const decrement = Math.abs(this.#search.slope) / (state.weight * Math.sqrt(state.sides.count));
    const trusted = length > 0.4 && !system.convexified && maxNorm(residuals) <= 10 * state.weight;
    if (trusted && decrement <= 1) return true;
    return this.#direction.w.every((change, j) => Math.abs(change) <= 1e-14 * Math.abs(w[j]));
  }

  /** At a feasible point Newton's model is what failed, so lean further towards steepest descent. */
  #stepCautiously(): boolean {
    this.#search.filter.clear();
    for (let attempt = 0; attempt < 4; attempt++) {
      this.#solve(Math.max(SMALL_SHIFT, 100 * this.#context.system.shift));
      if (this.#search.search(this.#direction) > 0) return true;
    }
    return false;
  }
}
