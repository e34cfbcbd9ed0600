import type { LinearSolver } from "@inset/core";
import { floats } from "@inset/core/internal";
import { KktMatrix, maxNorm } from "@inset/linalg/internal";
import type { Direction } from "./direction.js";
import type { State } from "./state.js";

/** A diagonal entry that holds its variable still, or whose inverse frees a row. */
const RIGID = 1e30;
/**
 * Keeps the factors stable whatever the order of the pivots; refinement removes its effect. Too
 * little loses digits and too much slows refinement, so it moves within this range as needed.
 */
const REGULARIZATION = { least: 1e-14, first: 1e-10, most: 1e-6 };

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
  /** δ of the last factorisation. */
  shift = 0;
  /** Whether δ had to be raised to hide negative curvature since the entries were loaded. */
  convexified = false;
  /** A residual of a row that refinement need not remove. */
  harmlessResidual = 1e-11;
  readonly #state: State;
  readonly #system: KktMatrix;
  /** Σ, for each entry of w. */
  readonly #stiffness: Float64Array;
  readonly #primal: Float64Array;
  readonly #dual: Float64Array;
  readonly #force: Float64Array;
  readonly #rhs: Float64Array;
  readonly #tolerances: Float64Array;
  #lastShift = 0;
  #convex = false;
  #regularization = REGULARIZATION.first;
  #retuned = false;

  constructor(state: State, solver: LinearSolver, checkpoint: () => void) {
    const { n, m, problem, secondDerivatives } = state;
    const patterns = { hessian: secondDerivatives.pattern, rows: problem.jacobian };
    this.#state = state;
    this.#system = new KktMatrix(patterns, solver, checkpoint);
    this.targets = floats(state.sides.count);
    this.#stiffness = floats(n + m);
    this.#primal = this.#stiffness.subarray(0, n);
    this.#dual = floats(m);
    this.#force = floats(n + m);
    this.#rhs = floats(n + m);
    this.#tolerances = floats(n + m);
  }

  /** Takes the entries at the current state. `softness` is 1/C. */
  load(softness = 0): void {
    const { sides, position, sideMultipliers, hessian } = this.#state;
    const stiffness = this.#stiffness.fill(0);
    for (let k = 0; k < sides.count; k++) {
      stiffness[sides.owners[k]] += sideMultipliers[k] / position.distances[k];
    }
    this.#load(hessian, softness);
  }

  /** Factors the system of a projection on the linearised rows, in the norm of H + I. */
  factorProjection(hessian: Float64Array): void {
    this.#stiffness.fill(1);
    this.#load(hessian, 0);
    this.factorConvex();
  }

  /** Factors a system whose H is known to be positive semidefinite. */
  factorConvex(): void {
    this.#factor(0, true);
  }

  /** Factors with the first δ ≥ `least`, in a rising series, that gives a minimum's inertia. */
  factorConvexified(least = 0): void {
    if (this.#factor(least, false)) return;
    this.convexified = true;
    // A δ far above the entries of H is left over from a point that had nothing in common with this.
    if (this.#lastShift > 1e4 * maxNorm(this.#state.hessian)) this.#lastShift = 0;
    const growth = this.#lastShift === 0 ? 100 : 8;
    let shift = Math.max(this.#lastShift === 0 ? 1e-4 : this.#lastShift / 3, 8 * least, 1e-20);
    while (!this.#factor(shift, false) && shift < 1e40) shift *= growth;
    this.#lastShift = shift;
  }

  /** The Newton step that meets the `targets`, and leaves at most `forcing` of the residuals. */
  solve(direction: Direction, residuals: Float64Array, forcing = 1e-6): void {
    const { sides, position, slopes, imbalance, weight } = this.#state;
    const force = this.#force;
    for (let j = 0; j < force.length; j++) force[j] = -slopes[j];
    for (let k = 0; k < sides.count; k++) {
      const push = this.targets[k] / position.distances[k] - weight * sides.tethers[k];
      force[sides.owners[k]] += sides.signs[k] * push;
    }
    this.#setTolerances(forcing * maxNorm(imbalance), forcing * maxNorm(residuals));
    this.#solve(direction, force, residuals);
    if (direction.inaccuracy > 10 && !this.#retuned && residuals.length > 0) {
      this.#retune(direction, residuals);
    }
    direction.complete(this.#state, this.targets);
  }

  /** The steps in w and y that answer a force on w and residuals of the rows, to a few digits. */
  respond(direction: Direction, force: Float64Array, residuals: Float64Array): void {
    this.#tolerances.fill(1e-4 * Math.max(maxNorm(force), maxNorm(residuals)));
    this.#solve(direction, force, residuals);
  }

  #load(hessian: Float64Array, softness: number): void {
    const { n, m, sides, jacobian } = this.#state;
    const stiffness = this.#stiffness;
    for (let j = 0; j < n; j++) if (sides.fixed[j]) stiffness[j] = RIGID;
    for (let i = 0; i < m; i++) {
      stiffness[n + i] = sides.fixed[n + i] ? Infinity : Math.max(stiffness[n + i], 1 / RIGID);
      this.#dual[i] = softness + 1 / stiffness[n + i];
    }
    this.#system.load({ hessian, rows: jacobian, primal: this.#primal, dual: this.#dual });
    this.convexified = false;
    this.#retuned = false;
  }

  #factor(shift: number, convex: boolean): boolean {
    const { m, multipliers, position, gradient } = this.#state;
    this.shift = shift;
    this.#convex = convex;
    if (m === 0) return this.#system.factor({ curvature: shift, convex });
    // The two blocks have reciprocal units: those of a multiplier over a variable.
    const units = (maxNorm(multipliers) + maxNorm(gradient) || 1) / (maxNorm(position.x) || 1);
    const primal = this.#regularization * units;
    return this.#system.factor({
      curvature: shift,
      primal,
      dual: this.#regularization / units,
      convex,
    });
  }

  /** Tries more regularisation, then less, and keeps whichever solves the system best. */
  #retune(direction: Direction, residuals: Float64Array): void {
    const attempt = (regularization: number) => {
      this.#regularization = regularization;
      const minimal = this.#factor(this.shift, this.#convex);
      this.#solve(direction, this.#force, residuals);
      return minimal ? direction.inaccuracy : Infinity;
    };
    let best = { regularization: this.#regularization, inaccuracy: direction.inaccuracy };
    for (const regularization of [best.regularization * 100, best.regularization / 100]) {
      const allowed =
        regularization > REGULARIZATION.least / 2 && regularization < 2 * REGULARIZATION.most;
      if (!allowed || best.inaccuracy <= 1) continue;
      const inaccuracy = attempt(regularization);
      if (inaccuracy < best.inaccuracy / 2) best = { regularization, inaccuracy };
    }
    if (best.regularization !== this.#regularization) attempt(best.regularization);
    this.#retuned = true;
  }

  #setTolerances(imbalance: number, violation: number): void {
    const { n, m, slopeNoise, rowNoise, weight, position, multipliers } = this.#state;
    // An error matters only where its cost, in units of the objective, rivals the barrier's weight.
    const cost = 1e-3 * weight;
    for (let j = 0; j < n; j++) {
      this.#tolerances[j] = imbalance + slopeNoise[j] + cost / (1 + Math.abs(position.w[j]));
    }
    for (let i = 0; i < m; i++) {
      const harmless = Math.min(this.harmlessResidual, cost / (1 + Math.abs(multipliers[i])));
      this.#tolerances[n + i] = violation + 4 * rowNoise[i] + harmless;
    }
  }

  #solve(direction: Direction, force: Float64Array, residuals: Float64Array): void {
    const { n, m, sides } = this.#state;
    const { w, multipliers } = direction;
    const stiffness = this.#stiffness;
    const rhs = this.#rhs;
    for (let j = 0; j < n; j++) rhs[j] = sides.fixed[j] ? 0 : force[j];
    for (let i = 0; i < m; i++) rhs[n + i] = force[n + i] / stiffness[n + i] - residuals[i];
    direction.inaccuracy = this.#system.solve(rhs, w, this.#tolerances);
    for (let j = 0; j < n; j++) if (sides.fixed[j]) w[j] = 0;
    for (let i = 0; i < m; i++) {
      multipliers[i] = w[n + i];
      w[n + i] = (force[n + i] + multipliers[i]) / stiffness[n + i];
    }
  }
}
