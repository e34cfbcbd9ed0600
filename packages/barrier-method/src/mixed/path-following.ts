import { Direction } from "./direction.js";
import { FilterSearch } from "./filter-search.js";
import { Restoration } from "./restoration.js";
import { placeInside, resume } from "./start.js";
import { type Context, leastWeight, STALLED, type Stepper } from "./stepper.js";
import { largest } from "./vectors.js";

const T = (globalThis as unknown as { TUNE?: Record<string, number> }).TUNE ?? {};
const FIRST_WEIGHT = T.mu0 ?? 0.1;
/** A barrier problem counts as solved when its residuals are within this many weights. */
const CENTRED = T.centred ?? 10;
/** Beyond this, a linear solve did not give a Newton step. */
const INACCURATE = T.inacc ?? 1e4;
/** How far each z may stray from weight/distance. */
const SPREAD = 1e10;

/** Newton steps on barrier problems of falling weight, kept safe by a line search. For any problem. */
export class PathFollowing implements Stepper {
  readonly #context: Context;
  readonly #direction: Direction;
  readonly #search: FilterSearch;
  #planned = false;
  #atRest = false;

  constructor(context: Context) {
    this.#context = context;
    this.#direction = new Direction(context.state);
    this.#search = new FilterSearch(context);
  }

  start(): boolean {
    const { state, task } = this.#context;
    if (!placeInside(this.#context, task.multipliers ? 1e-12 : 1e-2)) return false;
    if (task.multipliers) return resume(state, task.multipliers, 1e3 * leastWeight(this.#context));
    state.weight = FIRST_WEIGHT;
    state.sideMultipliers.fill(1);
    this.#estimateMultipliers();
    return true;
  }

  outlook(): Direction {
    this.#plan();
    return this.#direction;
  }

  restart(): void {
    this.#search.filter.clear();
    this.#planned = false;
    this.#keepNearCentre();
  }

  advance(): boolean {
    const { state, system } = this.#context;
    this.#plan();
    this.#planned = false;
    const before = T.log
      ? [
          state.position.objective.toPrecision(11),
          "r",
          largest(state.position.residuals).toExponential(1),
          "d",
          largest(state.imbalance).toExponential(1),
          "mu",
          state.weight.toExponential(1),
          "|dw|",
          largest(this.#direction.w).toExponential(1),
          "shift",
          system.shift.toExponential(1),
          "inacc",
          this.#direction.inaccuracy.toExponential(1),
          "y",
          largest(state.multipliers).toExponential(1),
        ]
      : [];
    const length = this.#search.search(this.#direction);
    if (T.log) console.log(...before, "a", length.toPrecision(3));
    if (length === 0) return false;
    this.#atRest = this.#direction.w.every(
      (step, j) => Math.abs(step) <= 1e-14 * Math.abs(state.position.w[j]),
    );
    this.#keepNearCentre();
    return true;
  }

  /** When no step is acceptable, seeks feasibility alone until the filter admits the point. */
  *recover(): ReturnType<Restoration["run"]> {
    const { state } = this.#context;
    const search = this.#search;
    const { weight } = state;
    const origin = search.measure(state.position);
    if (origin.violation <= 1e-10) return this.#stepCautiously() ? undefined : STALLED;
    search.filter.add(origin);
    const setback = yield* new Restoration(this.#context).run(() => {
      const { objective, barrier } = state.position;
      const measures = { violation: state.violation(), merit: objective + weight * barrier };
      return (
        measures.violation <= (T.resto ?? 0.5) * origin.violation &&
        (search.filter.admits(measures) || measures.violation <= 1e-3 * origin.violation)
      );
    });
    if (setback) return setback;
    state.weight = weight;
    if (!search.filter.admits(search.measure(state.position))) search.filter.clear();
    for (let k = 0; k < state.sides.count; k++) {
      state.sideMultipliers[k] = Math.min(T.zmax ?? 1e3, weight / state.position.distances[k]);
    }
    this.#estimateMultipliers();
    return undefined;
  }

  /** At a feasible point Newton's model is what failed, so lean further towards steepest descent. */
  #stepCautiously(): boolean {
    const { state, system } = this.#context;
    this.#search.filter.clear();
    for (let attempt = 0; attempt < 4; attempt++) {
      system.factorConvexified(Math.max(1e-4, 100 * system.shift));
      system.solve(this.#direction, state.position.residuals);
      if (this.#search.search(this.#direction) > 0) return true;
    }
    return false;
  }

  #plan(): void {
    if (this.#planned) return;
    this.#planned = true;
    const { state, system } = this.#context;
    this.#lowerWeight();
    system.targets.fill(state.weight);
    system.load();
    system.factorConvexified();
    system.solve(this.#direction, state.position.residuals);
    if (this.#direction.inaccuracy <= INACCURATE) return;
    // The system is singular: a softer penalty and a little curvature make it regular.
    system.load(1e-8 * Math.min(1, state.weight ** 0.25));
    system.factorConvexified(Math.max(system.shift, Math.min(1e-4, largest(state.imbalance))));
    system.solve(this.#direction, state.position.residuals);
  }

  #lowerWeight(): void {
    const { state } = this.#context;
    const least = leastWeight(this.#context);
    if (state.sides.count === 0) state.weight = least;
    while (
      state.weight > 1.5 * least &&
      (this.#atRest || this.#error() <= CENTRED * state.weight)
    ) {
      state.weight = Math.max(least, Math.min((T.kmu ?? 0.2) * state.weight, state.weight ** 1.5));
      this.#search.filter.clear();
      this.#atRest = false;
    }
  }

  /** The largest residual of the barrier problem, allowing for rounding and for large multipliers. */
  #error(): number {
    const { state } = this.#context;
    const { imbalance, slopeNoise, rowNoise, multipliers, sideMultipliers, sides } = state;
    const { residuals, distances, w } = state.position;
    let dual = 0;
    let primal = 0;
    let total = 0;
    for (let j = 0; j < imbalance.length; j++)
      dual = Math.max(dual, Math.abs(imbalance[j]) - 10 * slopeNoise[j]);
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

  /** Least-squares multipliers, or none if they are too large to trust. */
  #estimateMultipliers(): void {
    const { state, system } = this.#context;
    state.multipliers.fill(0);
    if (state.m === 0) return;
    state.refresh();
    system.factorProjection(new Float64Array(state.hessian.length));
    system.respond(
      this.#direction,
      state.imbalance.map((entry) => -entry),
      state.multipliers,
    );
    if (largest(this.#direction.multipliers) <= 1e3)
      state.multipliers.set(this.#direction.multipliers);
  }
}
