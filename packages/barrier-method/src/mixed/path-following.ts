import type { Setback } from "@inset/core";
import { floats } from "@inset/core/internal";
import { Direction } from "./direction.js";
import { FilterSearch } from "./filter-search.js";
import { Restoration } from "./restoration.js";
import { placeInside, resume } from "./start.js";
import { type Context, leastWeight, STALLED, type Stepper } from "./stepper.js";
import { largest } from "./vectors.js";
import { WeightRule } from "./weight-rule.js";

const FIRST_WEIGHT = 0.1;
/** Beyond this, a linear solve did not give a Newton step. */
const INACCURATE = 1e4;
/** How far each z may stray from weight/distance. */
const SPREAD = 1e10;
/** Multipliers above this are not trusted as estimates. */
const LARGEST_ESTIMATE = 1e3;
/** Multipliers this many times the gradient have run away. */
const RUNAWAY = 1e8;
/** So many infeasible steps in a row, each of less than this length, call for restoration. */
const JAMMED = 10;
const SHORT = 0.05;

/** Newton steps on barrier problems of falling weight, kept safe by a line search. */
export class PathFollowing implements Stepper {
  readonly #context: Context;
  readonly #direction: Direction;
  readonly #search: FilterSearch;
  readonly #weights: WeightRule;
  #planned = false;
  #shortSteps = 0;
  /** Whether the last step showed the barrier problem to be solved. */
  #centred = false;
  /** The longest step in x that Newton's model is trusted for. */
  #radius = Infinity;

  constructor(context: Context) {
    this.#context = context;
    this.#direction = new Direction(context.state);
    this.#weights = new WeightRule(context.state);
    this.#search = new FilterSearch(context);
  }

  start(): boolean {
    const { state, task } = this.#context;
    if (task.multipliers) return resume(this.#context, task.multipliers, 1);
    if (!placeInside(this.#context)) return false;
    state.weight = FIRST_WEIGHT;
    state.sideMultipliers.fill(1);
    this.#estimateMultipliers();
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
    this.#keepNearCentre();
  }

  advance(): boolean {
    const direction = this.outlook();
    const violation = this.#context.state.violation();
    this.#planned = false;
    const length = this.#search.search(direction);
    if (length === 0) return false;
    this.#learnFrom(length, violation);
    this.#keepNearCentre();
    if (this.#multipliersRanAway()) this.#resetMultipliers();
    this.#shortSteps = length < SHORT && violation > 1e-3 ? this.#shortSteps + 1 : 0;
    if (this.#shortSteps < JAMMED) return true;
    this.#shortSteps = 0;
    return false;
  }

  /** When no step is acceptable, seeks feasibility alone until the filter admits the point. */
  *recover(): Generator<Float64Array, Setback | undefined> {
    const { state } = this.#context;
    const search = this.#search;
    const { weight } = state;
    const origin = search.measure(state.position);
    if (origin.violation <= 1e-4 && this.#stepCautiously()) return undefined;
    if (origin.violation <= 1e-10) return STALLED;
    search.filter.add(origin);
    const setback = yield* new Restoration(this.#context).run(() => {
      const measures = search.measure(state.position, weight);
      return measures.violation <= (search.filter.admits(measures) ? 0.5 : 1e-3) * origin.violation;
    });
    if (setback) return setback;
    if (!search.filter.admits(search.measure(state.position))) search.filter.clear();
    this.#radius = Infinity;
    this.#resetMultipliers();
    return undefined;
  }

  #plan(): void {
    const { state, system, task } = this.#context;
    const direction = this.#direction;
    const least = leastWeight(this.#context);
    if (this.#weights.lower(least, this.#centred) || this.#weights.raise())
      this.#search.filter.clear();
    this.#centred = false;
    system.targets.fill(state.weight);
    // A finite C keeps the multipliers moderate where there is no interior. At the end it must go.
    system.load(state.weight > 10 * least ? 1e-8 * state.weight : 0);
    this.#solve(0);
    if (!(direction.inaccuracy <= INACCURATE)) {
      // The system is singular: a softer penalty and a little curvature make it regular.
      system.load(1e-8 * Math.min(1, state.weight ** 0.25));
      this.#solve(Math.min(1e-4, largest(state.imbalance)));
    }
    if (state.isQuadraticProgram) return;
    // Along a flat direction Newton's step can leap to where the functions overflow.
    const stride = largest(direction.w, state.n);
    const size = Math.max(1, largest(state.position.x));
    if (stride <= Math.min(this.#radius, 10 * size)) return;
    const radius = Math.min(this.#radius, (task.isConvex() ? 10 : 100) * size);
    if (stride > radius) this.#solve(system.shift + largest(state.imbalance, state.n) / radius);
  }

  #solve(leastShift: number): void {
    const { state, system } = this.#context;
    system.factorConvexified(leastShift);
    system.solve(this.#direction, state.position.residuals);
  }

  #learnFrom(length: number, earlierViolation: number): void {
    const { state, system } = this.#context;
    const { w, residuals } = state.position;
    const step = this.#direction.w;
    const stride = length * largest(step, state.n);
    const cut = length / Math.min(1, this.#direction.primalReach);
    if (state.violation() > 1e3 * Math.max(earlierViolation, state.weight))
      this.#radius = stride / 10;
    else if (cut < 0.05) this.#radius = 10 * stride;
    else if (cut > 0.9) this.#radius *= 10;

    // Unlike the residuals, Newton's decrement does not depend on the units of the variables.
    const decrement = Math.abs(this.#search.slope) / (state.weight * Math.sqrt(state.sides.count));
    const trusted = length > 0.4 && !system.convexified && largest(residuals) <= 10 * state.weight;
    this.#centred =
      (trusted && decrement <= 1) ||
      step.every((change, j) => Math.abs(change) <= 1e-14 * Math.abs(w[j]));
  }

  /** At a feasible point Newton's model is what failed, so lean further towards steepest descent. */
  #stepCautiously(): boolean {
    this.#search.filter.clear();
    for (let attempt = 0; attempt < 4; attempt++) {
      this.#solve(Math.max(1e-4, 100 * this.#context.system.shift));
      if (this.#search.search(this.#direction) > 0) return true;
    }
    return false;
  }

  #keepNearCentre(): void {
    const { sideMultipliers, position, weight } = this.#context.state;
    for (let k = 0; k < sideMultipliers.length; k++) {
      const central = weight / position.distances[k];
      sideMultipliers[k] = Math.min(
        Math.max(sideMultipliers[k], central / SPREAD),
        central * SPREAD,
      );
    }
  }

  /** Far from feasibility, shifted steps can feed the multipliers, which then call for more shift. */
  #multipliersRanAway(): boolean {
    const { state, system } = this.#context;
    const limit = RUNAWAY * Math.max(1, largest(state.gradient));
    return system.convexified && largest(state.multipliers) > limit && state.violation() > 1e-3;
  }

  #resetMultipliers(): void {
    const { sideMultipliers, weight, position } = this.#context.state;
    for (let k = 0; k < sideMultipliers.length; k++) {
      sideMultipliers[k] = Math.min(LARGEST_ESTIMATE, weight / position.distances[k]);
    }
    this.#estimateMultipliers();
  }

  /** Least-squares multipliers, or none if they are too large to trust. */
  #estimateMultipliers(): void {
    const { state, system } = this.#context;
    const { multipliers } = this.#direction;
    state.multipliers.fill(0);
    if (state.m === 0) return;
    state.refreshResiduals();
    system.factorProjection(floats(state.hessian.length));
    system.respond(this.#direction, state.imbalance, state.multipliers);
    if (!(largest(multipliers) <= LARGEST_ESTIMATE)) return;
    for (let i = 0; i < state.m; i++) state.multipliers[i] = -multipliers[i];
  }
}
