import { Direction } from "./direction.js";
import { placeInside, resume, roomOf } from "./start.js";
import { type Context, leastWeight, type Stepper } from "./stepper.js";
import { addScaled, largest } from "./vectors.js";

const T = (globalThis as unknown as { TUNE?: Record<string, number> }).TUNE ?? {};
/** After this many steps without halving the residuals, the problem probably has no solution. */
const PATIENCE = 30;

/** Mehrotra's predictor-corrector steps, for convex quadratic programs. They need no line search. */
export class PredictorCorrector implements Stepper {
  readonly #context: Context;
  #direction: Direction;
  #spare: Direction;
  #steps = 0;
  #idle = 0;
  #remaining = 1;

  constructor(context: Context) {
    this.#context = context;
    this.#direction = new Direction(context.state);
    this.#spare = new Direction(context.state);
  }

  start(): boolean {
    const { state, task } = this.#context;
    if (!placeInside(this.#context, task.multipliers ? 1e-12 : 1e-2)) return false;
    if (state.sides.count === 0) return true;
    if (!task.multipliers) return this.#startAfresh();
    return resume(state, task.multipliers, (T.warm ?? 1e3) * leastWeight(this.#context));
  }

  outlook(): Direction {
    if (this.#steps === 0) this.#predict();
    return this.#direction;
  }

  restart(): void {
    this.#idle = 0;
  }

  advance(): boolean {
    const { state } = this.#context;
    this.#predict();
    if (state.sides.count > 0) this.#correct();
    const direction = this.#direction;
    const share = T.share ?? 0.995;
    const reach = Math.min(1, direction.primalReach, direction.dualReach);
    const tight = Math.max(share, 1 - Math.max(1 - reach, this.#centring, 1e-4));
    let primal = Math.min(1, tight * direction.primalReach);
    let dual = Math.min(1, tight * direction.dualReach);
    if (T.same) primal = dual = Math.min(primal, dual);
    if (T.log)
      console.log(
        this.#steps,
        state.position.objective.toPrecision(11),
        "r",
        largest(state.position.residuals).toExponential(1),
        "d",
        largest(state.imbalance).toExponential(1),
        "mu",
        (state.complementarity() / state.sides.count).toExponential(1),
        "a",
        primal.toPrecision(3),
        dual.toPrecision(3),
        "inacc",
        direction.inaccuracy.toExponential(1),
        "y",
        largest(state.multipliers).toExponential(1),
        "w",
        largest(state.position.w).toExponential(1),
      );
    if (!state.trial.moveTo(state.position.w, direction.w, primal) || !state.acceptTrial())
      return false;
    addScaled(state.multipliers, dual, direction.multipliers);
    addScaled(state.sideMultipliers, dual, direction.sideMultipliers);
    this.#steps++;
    this.#remaining *= 1 - Math.min(primal, dual);
    if (this.#remaining < 0.5) {
      this.#remaining = 1;
      this.#idle = 0;
    }
    return (
      ++this.#idle < PATIENCE &&
      largest(state.multipliers) < 1e30 &&
      largest(state.position.w) < 1e30
    );
  }

  #centring = 1;

  /** The pure Newton step, which aims every distance·z at 0. */
  #predict(): void {
    const { state, system } = this.#context;
    const { count } = state.sides;
    state.weight = Math.max(leastWeight(this.#context), count && state.complementarity() / count);
    system.load();
    system.factor(0, true);
    system.targets.fill(0);
    system.forcing = count > 0 ? (T.f1 ?? 1e-2) : 1e-10;
    system.solve(this.#direction, state.position.residuals);
  }

  /** Aims as low as the predictor got, and cancels the second-order term that it left. */
  #correct(): void {
    const { state, system } = this.#context;
    const { count, owners, signs } = state.sides;
    const { distances, residuals } = state.position;
    const { w, sideMultipliers: changes, primalReach, dualReach } = this.#direction;
    const primal = Math.min(1, primalReach);
    const dual = Math.min(1, dualReach);
    let predicted = 0;
    for (let k = 0; k < count; k++) {
      const distance = distances[k] + primal * signs[k] * w[owners[k]];
      predicted += distance * (state.sideMultipliers[k] + dual * changes[k]);
    }
    const current = state.complementarity();
    this.#centring = Math.min(1, (predicted / current) ** 3);
    const target = Math.max(leastWeight(this.#context), (this.#centring * current) / count);
    const damping = Math.min(primal, dual) < (T.damp ?? 0.1) ? Math.min(primal, dual) : 1;
    for (let k = 0; k < count; k++)
      system.targets[k] = target - damping * signs[k] * w[owners[k]] * changes[k];
    state.weight = target;
    system.forcing = T.f2 ?? 1e-4;
    system.solve(this.#direction, residuals);
    for (let round = 0; round < (T.gondzio ?? 0) && this.#recentre(target); round++);
  }

  /** Gondzio's corrector: pulls the products that block a longer step back towards the target. */
  #recentre(target: number): boolean {
    const { state, system } = this.#context;
    const { count, owners, signs } = state.sides;
    const { distances, residuals } = state.position;
    const { w, sideMultipliers: changes, primalReach, dualReach } = this.#direction;
    if (Math.min(primalReach, dualReach) > (T.gmax ?? 0.8)) return false;
    const primal = Math.min(1, 1.5 * primalReach + 0.2);
    const dual = Math.min(1, 1.5 * dualReach + 0.2);
    for (let k = 0; k < count; k++) {
      const distance = distances[k] + primal * signs[k] * w[owners[k]];
      const product = distance * (state.sideMultipliers[k] + dual * changes[k]);
      const wanted = Math.min(Math.max(product, 0.1 * target), 10 * target);
      system.targets[k] += Math.max(wanted - product, -10 * target);
    }
    const better = this.#spare;
    system.solve(better, residuals);
    const gain = Math.min(1, better.primalReach) + Math.min(1, better.dualReach);
    if (gain < 1.02 * (Math.min(1, primalReach) + Math.min(1, dualReach))) return false;
    this.#spare = this.#direction;
    this.#direction = better;
    return true;
  }

  /** Mehrotra's start: least-squares estimates of w and z, moved well inside their limits. */
  #startAfresh(): boolean {
    const { state, system } = this.#context;
    const { sides, position, sideMultipliers } = state;
    const { count, owners, signs, limits } = sides;
    const { w } = position;
    const direction = this.#direction;
    const force = this.#spare.w;
    state.refresh();
    system.factorProjection(state.hessian);
    if (T.joint) for (let j = 0; j < state.n; j++) force[j] = -state.gradient[j];
    system.respond(direction, force, position.residuals);
    addScaled(w, 1, direction.w);
    const distances = new Float64Array(count);
    for (let k = 0; k < count; k++) distances[k] = signs[k] * (w[owners[k]] - limits[k]);
    const room = roomOf(state);
    const pushInside = (clearance: number) => {
      for (let k = 0; k < count; k++) {
        const least = Math.min(clearance, (T.box ?? 0.25) * room[owners[k]]);
        if (signs[k] * (w[owners[k]] - limits[k]) < least)
          w[owners[k]] = limits[k] + signs[k] * least;
      }
      return position.evaluate() && state.differentiate();
    };
    let clearance = T.minc ?? 1e-2;
    for (let k = 0; k < count; k++) clearance = Math.max(clearance, -(T.pc ?? 1) * distances[k]);
    if (!pushInside(clearance)) return false;

    for (let j = 0; j < state.n; j++) force[j] = -state.gradient[j];
    system.respond(direction, force, this.#spare.multipliers);
    state.multipliers.set(direction.multipliers);
    let lift = 0;
    for (let k = 0; k < count; k++) {
      sideMultipliers[k] = -signs[k] * direction.w[owners[k]];
      lift = Math.max(lift, Math.abs(sideMultipliers[k]));
    }
    lift = Math.max(lift * (T.dc ?? 1), T.minz ?? 1e-2);
    for (let k = 0; k < count; k++) {
      // A far limit gets a small multiplier, or its product would dwarf all the others.
      const share = Math.min(1, ((T.far ?? 100) * clearance) / position.distances[k]);
      sideMultipliers[k] = (Math.max(0, sideMultipliers[k]) + lift) * share;
    }
    return true;
  }
}
