import type { LinearSolver } from "@inset/core";
import { floats } from "@inset/core/internal";
import { InertiaCorrection, KktMatrix, maxNorm } from "@inset/linalg/internal";
import { BorderedKktMatrix } from "./bordered-kkt-matrix.js";
import type { Direction } from "./direction.js";
import type { PrimalDualIterate } from "./iterate.js";

/** A diagonal entry that holds its variable still, or whose inverse frees a constraint. */
const RIGID = 1e30;
/**
 * Keeps the factors stable whatever the order of the pivots; refinement removes its effect. Too
 * little loses digits and too much slows refinement, so it moves within this range as needed.
 */
const STATIC = { least: 1e-14, first: 1e-10, most: 1e-6, factor: 100 };
/** A multiplier this many times the mean, as of a constraint with no interior, is no guide to units. */
const OUTLIER = 30;
/** A solve that misses its tolerance by this factor calls for another static regularisation. */
const RETUNE = 10;
/** The most such calls in a row to pass over: near the end, a few iterations change the system. */
const LONGEST_REST = 7;
/** The range of δ in Wächter and Biegler (2006), section 3.1. */
const DELTA = { smallest: 1e-20, first: 1e-4, most: 1e40 };
/** A δ this far above the entries of H is left over from a point with nothing in common. */
const STALE = 1e4;
/** The share of the residuals that a solve may leave: for a Newton step, and for an estimate. */
const FORCING = { step: 1e-6, estimate: 1e-4 };
/** An error matters only where its cost in the objective is this share of z·d. */
const TOLERATED_COST = 1e-3;
/** A constraint's residual that refinement need not remove, and how far `tighten` lowers it. */
const HARMLESS = { first: 1e-11, factor: 100 };
/** Rounding errors of a constraint that no solve can tell from 0. */
const ROUNDINGS = 4;

/** The barrier problem that a Newton step is for. */
export interface Aim {
  /** τ. */
  readonly parameter: number;
  /** The average z·d on the central path for τ. */
  readonly complementarity: number;
  /** The value at which to aim each z·ψ, where that is not τ. */
  readonly targets?: Float64Array;
  /** The share of the residuals that the solve may leave. */
  readonly forcing?: number;
}

/** Its size, and the measure of the multipliers that shares it between the two blocks. */
interface StaticRegularization {
  readonly size: number;
  sizeOf(multipliers: Float64Array): number;
}

/**
 * Newton's equations for the barrier problem, with the steps in s and z eliminated:
 *
 *     [ H + Σₓ + δI        Jᵀ       ] [dx]
 *     [      J        −(Σₛ⁻¹ + γI) ] [dy]
 *
 * Σ is the barrier Hessian, δ the primal regularisation and γ the dual one.
 */
export class KktSystem {
  readonly #iterate: PrimalDualIterate;
  readonly #matrix: KktMatrix | BorderedKktMatrix;
  readonly #inertia = new InertiaCorrection();
  /** Σ, for each entry of w. */
  readonly #sigma: Float64Array;
  readonly #primal: Float64Array;
  readonly #dual: Float64Array;
  readonly #force: Float64Array;
  readonly #rhs: Float64Array;
  readonly #tolerances: Float64Array;
  #regularization = 0;
  #convexified = false;
  #convex = false;
  #static: StaticRegularization = { size: STATIC.first, sizeOf: maxNorm };
  #retuned = false;
  /** Retunings in a row that found nothing better, and the calls for one still to pass over. */
  #futile = 0;
  #rest = 0;
  #harmless = HARMLESS.first;

  constructor(iterate: PrimalDualIterate, solver: LinearSolver, checkpoint: () => void) {
    const { n, m, problem, secondDerivatives, limitedMemory } = iterate;
    const patterns = { hessian: secondDerivatives.pattern, rows: problem.jacobian };
    this.#iterate = iterate;
    this.#matrix = limitedMemory
      ? new BorderedKktMatrix(patterns, limitedMemory, solver, checkpoint)
      : new KktMatrix(patterns, solver, checkpoint);
    this.#sigma = floats(n + m);
    this.#primal = this.#sigma.subarray(0, n);
    this.#dual = floats(m);
    this.#force = floats(n + m);
    this.#rhs = floats(n + m);
    this.#tolerances = floats(n + m);
  }

  /** δ of the last factorisation. */
  get regularization(): number {
    return this.#regularization;
  }

  /** Whether δ had to be raised to hide negative curvature since the entries were loaded. */
  get convexified(): boolean {
    return this.#convexified;
  }

  /** From now on, solves the constraints' equations more closely. */
  tighten(): void {
    this.#harmless /= HARMLESS.factor;
  }

  /** Takes the entries at the iterate, with γ. */
  load(dualRegularization = 0): void {
    const { bounds, point, boundMultipliers, hessian } = this.#iterate;
    const { subtangents } = point.barrierDerivatives;
    const sigma = this.#sigma.fill(0);
    for (let k = 0; k < bounds.count; k++)
      sigma[bounds.owners[k]] += boundMultipliers[k] / subtangents[k];
    this.#load(hessian, dualRegularization, true);
  }

  /** Factors the system of a projection on the linearised constraints, in the norm of H + I. */
  factorProjection(hessian: Float64Array): void {
    this.#sigma.fill(1);
    this.#load(hessian, 0, false);
    this.factorConvex();
  }

  /** Factors a system whose H is known to be positive semidefinite. */
  factorConvex(): void {
    this.#factor(0, true);
  }

  /** Factors with this δ, and says whether that gives a minimum's inertia. */
  tryFactor(delta: number): boolean {
    return this.#factor(delta, false);
  }

  /** Factors with the first δ ≥ `least`, in a rising series, that gives a minimum's inertia. */
  factorConvexified(least = 0): void {
    const inertia = this.#inertia;
    const delta = inertia.find({ least, first: DELTA.first, most: DELTA.most }, (value) => {
      if (this.#factor(value, false)) return true;
      if (value !== least || inertia.guess === 0) return false;
      const isStale = inertia.guess > STALE * maxNorm(this.#iterate.hessian);
      inertia.guess = isStale ? 0 : Math.max(inertia.guess, DELTA.smallest);
      return false;
    });
    this.#convexified ||= delta > least;
  }

  /** The Newton step that removes these residuals of the constraints. */
  solve(direction: Direction, residuals: Float64Array, aim: Aim): void {
    const { bounds, point, lagrangianGradient, barrier } = this.#iterate;
    const { parameter, targets } = aim;
    const { psi } = point.barrierDerivatives;
    const force = this.#force;
    for (let j = 0; j < force.length; j++) force[j] = -lagrangianGradient[j];
    for (let k = 0; k < bounds.count; k++) {
      const push = (targets ? targets[k] : parameter) / psi[k] - parameter * barrier.damping[k];
      force[bounds.owners[k]] += bounds.signs[k] * push;
    }
    this.#setTolerances(residuals, aim);
    this.#solve(direction, force, residuals);
    if (direction.inaccuracy > RETUNE && !this.#retuned && residuals.length > 0) {
      this.#retune(direction, residuals);
    }
    this.#recoverBoundMultipliers(direction, aim);
  }

  /** The steps in w and y that answer a force on w and residuals, to a few digits. */
  respond(direction: Direction, force: Float64Array, residuals: Float64Array): void {
    this.#tolerances.fill(FORCING.estimate * Math.max(maxNorm(force), maxNorm(residuals)));
    this.#solve(direction, force, residuals);
  }

  #load(hessian: Float64Array, dualRegularization: number, withLowRank: boolean): void {
    const { n, m, bounds, jacobian } = this.#iterate;
    const sigma = this.#sigma;
    for (let j = 0; j < n; j++) if (bounds.fixed[j]) sigma[j] = RIGID;
    for (let i = 0; i < m; i++) {
      sigma[n + i] = bounds.fixed[n + i] ? Infinity : Math.max(sigma[n + i], 1 / RIGID);
      this.#dual[i] = dualRegularization + 1 / sigma[n + i];
    }
    const entries = { hessian, rows: jacobian, primal: this.#primal, dual: this.#dual };
    if (this.#matrix instanceof BorderedKktMatrix) this.#matrix.load(entries, withLowRank);
    else this.#matrix.load(entries);
    this.#convexified = false;
    this.#retuned = false;
  }

  #factor(delta: number, convex: boolean): boolean {
    const { m, multipliers, point, gradient } = this.#iterate;
    this.#regularization = delta;
    this.#convex = convex;
    if (m === 0) return this.#matrix.factor({ curvature: delta, convex });
    const { size, sizeOf } = this.#static;
    // The two blocks have reciprocal units: those of a multiplier over a variable.
    const units = (sizeOf(multipliers) + maxNorm(gradient) || 1) / (maxNorm(point.x) || 1);
    const [primal, dual] = [size * units, size / units];
    return this.#matrix.factor({ curvature: delta, primal, dual, convex });
  }

  /**
   * Tries other static regularisations, and keeps whichever solves the system best. That takes
   * several factorisations, so each time that it is futile the pause before the next doubles.
   */
  #retune(direction: Direction, residuals: Float64Array): void {
    this.#retuned = true;
    if (this.#rest-- > 0) return;
    const before = this.#static;
    const inaccuracyWith = (choice: StaticRegularization) => {
      this.#static = choice;
      const hasInertia = this.#factor(this.#regularization, this.#convex);
      this.#solve(direction, this.#force, residuals);
      return hasInertia ? direction.inaccuracy : Infinity;
    };
    let best = { choice: this.#static, inaccuracy: direction.inaccuracy };
    for (const choice of this.#alternatives()) {
      if (best.inaccuracy <= 1) break;
      const inaccuracy = inaccuracyWith(choice);
      if (inaccuracy < best.inaccuracy / 2) best = { choice, inaccuracy };
    }
    if (best.choice !== this.#static) inaccuracyWith(best.choice);
    this.#futile = best.choice === before ? this.#futile + 1 : 0;
    this.#rest = Math.min(2 ** this.#futile - 1, LONGEST_REST);
  }

  /** More, less, and the same in the units of the typical multiplier. */
  #alternatives(): StaticRegularization[] {
    const { multipliers } = this.#iterate;
    const { size, sizeOf } = this.#static;
    const choices = [size * STATIC.factor, size / STATIC.factor]
      .filter((other) => other >= STATIC.least / 2 && other <= 2 * STATIC.most)
      .map((other) => ({ size: other, sizeOf }));
    const isSkewed = !this.#convex && sizeOf(multipliers) > OUTLIER * meanSize(multipliers);
    return isSkewed ? [...choices, { size, sizeOf: meanSize }] : choices;
  }

  #setTolerances(residuals: Float64Array, { forcing = FORCING.step, complementarity }: Aim): void {
    const { n, m, dualResiduals, dualNoise, primalNoise, point, multipliers } = this.#iterate;
    const [dual, primal] = [forcing * maxNorm(dualResiduals), forcing * maxNorm(residuals)];
    const cost = TOLERATED_COST * complementarity;
    for (let j = 0; j < n; j++) {
      this.#tolerances[j] = dual + dualNoise[j] + cost / (1 + Math.abs(point.w[j]));
    }
    for (let i = 0; i < m; i++) {
      const harmless = Math.min(this.#harmless, cost / (1 + Math.abs(multipliers[i])));
      this.#tolerances[n + i] = primal + ROUNDINGS * primalNoise[i] + harmless;
    }
  }

  #solve(direction: Direction, force: Float64Array, residuals: Float64Array): void {
    const { n, m, bounds } = this.#iterate;
    const { w, multipliers } = direction;
    const sigma = this.#sigma;
    const rhs = this.#rhs;
    for (let j = 0; j < n; j++) rhs[j] = bounds.fixed[j] ? 0 : force[j];
    for (let i = 0; i < m; i++) rhs[n + i] = force[n + i] / sigma[n + i] - residuals[i];
    direction.inaccuracy = this.#matrix.solve(rhs, w, this.#tolerances);
    for (let j = 0; j < n; j++) if (bounds.fixed[j]) w[j] = 0;
    for (let i = 0; i < m; i++) {
      multipliers[i] = w[n + i];
      w[n + i] = (force[n + i] + multipliers[i]) / sigma[n + i];
    }
  }

  /** dz = τ/ψ − z − Σ·dd, and how far both steps can go. */
  #recoverBoundMultipliers(direction: Direction, { parameter, targets }: Aim): void {
    const { bounds, point, boundMultipliers } = this.#iterate;
    const { count, owners, signs } = bounds;
    const { psi, subtangents } = point.barrierDerivatives;
    let fastest = 0;
    for (let k = 0; k < count; k++) {
      const z = boundMultipliers[k];
      const approach = -signs[k] * direction.w[owners[k]] * (1 / subtangents[k]);
      const change = (targets ? targets[k] : parameter) * (1 / psi[k]) - z + z * approach;
      direction.boundMultipliers[k] = change;
      if (-change > fastest * z) fastest = -change / z;
    }
    direction.primalLimit = point.stepToBoundary(direction.w);
    direction.dualLimit = 1 / fastest;
  }
}

function meanSize(vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += Math.abs(vector[i]);
  return sum / vector.length;
}
