import { addScaled, maxNorm } from "@inset/linalg/internal";
import { Direction } from "./direction.js";
import { startFromLeastSquares } from "./least-squares-start.js";
import { placeInside, resume } from "./start.js";
import { type Context, leastWeight, type Stepper } from "./stepper.js";

/** A step covers at least this share of the way to the nearest limit. */
const BOLDNESS = 0.995;
/** Three primal steps in a row below this length mean that the iterate is jammed. */
const SHORT = 0.3;
const MAX_UNJAMMINGS = 4;
/** After this many steps without halving the residuals, the problem probably has no solution. */
const PATIENCE = 30;
/** With no line search to recover, a warm start needs room for rows that become active. */
const WARM_LEEWAY = 1e3;
const DIVERGED = 1e30;

/** Mehrotra's predictor-corrector steps, for convex quadratic programs. They need no line search. */
export class PredictorCorrector implements Stepper {
  readonly #context: Context;
  readonly #direction: Direction;
  #planned = false;
  #shortSteps = 0;
  #unjammings = 0;
  #idleSteps = 0;
  /** The share of the residuals that is left since they were last halved. */
  #remaining = 1;

  constructor(context: Context) {
    this.#context = context;
    this.#direction = new Direction(context.state);
  }

  start(): boolean {
    const { state, task } = this.#context;
    if (task.multipliers) return resume(this.#context, task.multipliers, WARM_LEEWAY);
    if (!placeInside(this.#context)) return false;
    return state.sides.count === 0 || startFromLeastSquares(this.#context, this.#direction);
  }

  /** The last step will do: the equations are linear but for the products, which are measured. */
  outlook(): Direction {
    if (!this.#planned) this.#predict();
    return this.#direction;
  }

  restart(): void {
    this.#idleSteps = 0;
  }

  advance(): boolean {
    const { state } = this.#context;
    const direction = this.#direction;
    this.#predict();
    const centring = state.sides.count > 0 ? this.#correct() : 0;
    const reach = Math.min(1, direction.primalReach, direction.dualReach);
    const share = Math.max(BOLDNESS, 1 - Math.max(1 - reach, centring, 1e-4));
    const primal = Math.min(1, share * direction.primalReach);
    const dual = Math.min(1, share * direction.dualReach);
    if (!state.trial.moveTo(state.position.w, direction.w, primal)) return false;
    if (!state.acceptTrial()) return false;
    addScaled(state.multipliers, dual, direction.multipliers);
    addScaled(state.sideMultipliers, dual, direction.sideMultipliers);
    this.#watch(primal, dual);
    const size = Math.max(maxNorm(state.multipliers), maxNorm(state.position.w));
    return this.#idleSteps < PATIENCE && size < DIVERGED;
  }

  /** The pure Newton step, which aims every distance·z at 0. */
  #predict(): void {
    const { state, system } = this.#context;
    const { count } = state.sides;
    this.#planned = true;
    state.weight = Math.max(leastWeight(this.#context), count && state.complementarity() / count);
    system.load();
    system.factorConvex();
    system.targets.fill(0);
    system.solve(this.#direction, state.position.residuals, count > 0 ? 1e-2 : 1e-10);
  }

  /**
   * Aims as low as the predictor got, and cancels the second-order term that it left. Returns the
   * share of the complementarity that it aims to keep.
   */
  #correct(): number {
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
    const centring = Math.min(1, (predicted / current) ** 3);
    state.weight = Math.max(leastWeight(this.#context), (centring * current) / count);
    // A predictor that was blocked early says little about the second-order term.
    const trust = Math.min(primal, dual) < 0.1 ? Math.min(primal, dual) : 1;
    for (let k = 0; k < count; k++) {
      system.targets[k] = state.weight - trust * signs[k] * w[owners[k]] * changes[k];
    }
    system.solve(this.#direction, residuals, 1e-4);
    return centring;
  }

  #watch(primal: number, dual: number): void {
    this.#idleSteps++;
    this.#remaining *= 1 - Math.min(primal, dual);
    if (this.#remaining < 0.5) {
      this.#remaining = 1;
      this.#idleSteps = 0;
    }
    this.#shortSteps = primal < SHORT ? this.#shortSteps + 1 : 0;
    if (this.#shortSteps === 3 && this.#unjammings++ < MAX_UNJAMMINGS) this.#unjam();
  }

  /** Jamming means that the multipliers started far too small, and they grow only slowly. */
  #unjam(): void {
    const { state } = this.#context;
    const boost = (100 * state.complementarity()) / state.sides.count;
    for (let k = 0; k < state.sides.count; k++) {
      state.sideMultipliers[k] += boost / state.position.distances[k];
    }
    this.#shortSteps = 0;
    this.#idleSteps = 0;
  }
}
