import type { LinearSolver } from "@inset/core";
import { ExpandedSystem } from "@inset/linalg";
import type { Direction } from "./direction.js";
import type { State } from "./state.js";
import { largest } from "./vectors.js";

const T = (globalThis as unknown as { TUNE?: Record<string, number> }).TUNE ?? {};
/** A diagonal entry that holds its variable still, or whose inverse frees a row. */
const RIGID = 1e30;
/** Keep the factors stable whatever the order of the pivots. Refinement removes their effect. */
const PRIMAL_REGULARIZATION = T.rp ?? 1e-10;
const DUAL_REGULARIZATION = T.rd ?? 1e-10;
/** A step may leave this share of the residuals that it sets out to remove. */
const FORCING = T.forcing ?? 1e-6;

/**
 * Newton's equations for the barrier problem, with the steps in s and z eliminated:
 *
 *     [ H + Σₓ + δI        Jᵀ        ] [dx]
 *     [      J       −(Σₛ⁻¹ + I/C)  ] [dy]
 *
 * Σ = z/distance, and C is the weight of the shifted penalty on c(x) − s.
 */
export class NewtonSystem {
  /** The value at which to aim each distance·z. */
  readonly targets: Float64Array;
  /** Σ, for each entry of w. */
  readonly stiffness: Float64Array;
  /** δ of the last factorisation. */
  shift = 0;
  /** The share of the residuals that a step may leave. */
  forcing = FORCING;
  readonly #state: State;
  readonly #system: ExpandedSystem;
  readonly #primal: Float64Array;
  readonly #dual: Float64Array;
  readonly #force: Float64Array;
  readonly #rhs: Float64Array;
  readonly #tolerances: Float64Array;
  #lastShift = 0;
  #care = 1;

  constructor(state: State, solver: LinearSolver, checkpoint: () => void) {
    const { n, m, problem, secondDerivatives } = state;
    const patterns = { hessian: secondDerivatives.pattern, rows: problem.jacobian };
    this.#state = state;
    this.#system = new ExpandedSystem(patterns, solver, checkpoint);
    this.targets = new Float64Array(state.sides.count);
    this.stiffness = new Float64Array(n + m);
    this.#primal = this.stiffness.subarray(0, n);
    this.#dual = new Float64Array(m);
    this.#force = new Float64Array(n + m);
    this.#rhs = new Float64Array(n + m);
    this.#tolerances = new Float64Array(n + m);
  }

  /** Takes the entries at the current state. `softness` is 1/C. */
  load(softness = 0): void {
    const { sides, position, sideMultipliers, hessian } = this.#state;
    this.stiffness.fill(0);
    for (let k = 0; k < sides.count; k++) {
      this.stiffness[sides.owners[k]] += sideMultipliers[k] / position.distances[k];
    }
    this.#load(hessian, softness);
  }

  /** Factors the system of a projection on the linearised rows, in the norm of H + I. */
  factorProjection(hessian: Float64Array): void {
    this.stiffness.fill(1);
    this.#load(hessian, 0);
    this.factor(0, true);
  }

  /** Factors with this δ, and says whether the inertia is that of a minimum. */
  factor(shift: number, convex: boolean): boolean {
    this.shift = shift;
    const primal = this.#state.m > 0 ? PRIMAL_REGULARIZATION * this.#care : 0;
    return this.#system.factor({
      curvature: shift,
      primal,
      dual: DUAL_REGULARIZATION * this.#care,
      convex,
    });
  }

  /** Factors with the first δ ≥ `least`, in a rising series, that gives a minimum's inertia. */
  factorConvexified(least = 0): boolean {
    if (this.factor(least, false)) return true;
    const growth = this.#lastShift === 0 ? 100 : 8;
    const first = Math.max(this.#lastShift === 0 ? 1e-4 : this.#lastShift / 3, 8 * least, 1e-20);
    for (let shift = first; shift < 1e40; shift *= growth) {
      if (!this.factor(shift, false)) continue;
      this.#lastShift = shift;
      return true;
    }
    return false;
  }

  /** The Newton step that removes these residuals of the rows and meets the `targets`. */
  solve(direction: Direction, residuals: Float64Array): void {
    const { sides, position, slopes, imbalance } = this.#state;
    const force = this.#force;
    for (let j = 0; j < force.length; j++) force[j] = -slopes[j];
    for (let k = 0; k < sides.count; k++) {
      force[sides.owners[k]] += (sides.signs[k] * this.targets[k]) / position.distances[k];
    }
    this.#setTolerances(largest(imbalance), largest(residuals));
    this.#solve(direction, force, residuals);
    direction.complete(this.#state, this.targets);
  }

  /** The steps in w and y that answer a force on w and residuals of the rows, to a few digits. */
  respond(direction: Direction, force: Float64Array, residuals: Float64Array): void {
    this.#tolerances.fill(1e-4 * Math.max(largest(force), largest(residuals)));
    this.#solve(direction, force, residuals);
  }

  #load(hessian: Float64Array, softness: number): void {
    const { n, m, sides, jacobian } = this.#state;
    const { stiffness } = this;
    for (let j = 0; j < n; j++) if (sides.fixed[j]) stiffness[j] = RIGID;
    for (let i = 0; i < m; i++) {
      stiffness[n + i] = sides.fixed[n + i] ? Infinity : Math.max(stiffness[n + i], 1 / RIGID);
      this.#dual[i] = softness + 1 / stiffness[n + i];
    }
    this.#system.load({ hessian, rows: jacobian, primal: this.#primal, dual: this.#dual });
  }

  #setTolerances(imbalance: number, violation: number): void {
    const { n, m, slopeNoise, rowNoise, weight, position, multipliers } = this.#state;
    // An error matters only where its cost, in units of the objective, rivals the barrier's weight.
    const cost = (T.cost ?? 1e-3) * weight;
    for (let j = 0; j < n; j++) {
      this.#tolerances[j] =
        this.forcing * imbalance + slopeNoise[j] + cost / (1 + Math.abs(position.w[j]));
    }
    for (let i = 0; i < m; i++) {
      const harmless = Math.min(T.harmless ?? 1e-11, cost / (1 + Math.abs(multipliers[i])));
      this.#tolerances[n + i] = this.forcing * violation + 4 * rowNoise[i] + harmless;
    }
  }

  #solve(direction: Direction, force: Float64Array, residuals: Float64Array): void {
    const { n, m, sides } = this.#state;
    const { w, multipliers } = direction;
    const rhs = this.#rhs;
    for (let j = 0; j < n; j++) rhs[j] = sides.fixed[j] ? 0 : force[j];
    for (let i = 0; i < m; i++) rhs[n + i] = force[n + i] / this.stiffness[n + i] - residuals[i];
    direction.inaccuracy = this.#system.solve(rhs, w, this.#tolerances);
    for (let j = 0; j < n; j++) if (sides.fixed[j]) w[j] = 0;
    for (let i = 0; i < m; i++) {
      multipliers[i] = w[n + i];
      w[n + i] = (force[n + i] + multipliers[i]) / this.stiffness[n + i];
    }
  }
}
