import type { LinearSolver } from "@inset/core";
import { type KktEntries, KktMatrix, maxNorm } from "@inset/linalg/internal";
import type { Curvature } from "./curvature.js";
import { dropHeld } from "./vectors.js";

/** The residual that a solve may leave, relative to its right-hand side. */
const ACCURACY = 1e-10;

/**
 * Newton's equations (Hessian + δ·D)·v = r in the variables that are not held. D is diagonal and
 * measures each variable in its own unit, so that δ does not swamp the curvature of a large one.
 */
export class KktSystem {
  /** The unit of each variable: D holds their inverse squares. */
  readonly units: Float64Array;
  readonly #curvature: Curvature;
  readonly #system: KktMatrix;
  readonly #entries: KktEntries;
  readonly #held: Uint8Array;
  readonly #rowSizes: Float64Array;
  readonly #rhs: Float64Array;
  readonly #solution: Float64Array;
  readonly #tolerances: Float64Array;

  constructor(curvature: Curvature, solver: LinearSolver, checkpoint: () => void) {
    const { hessian, rows, weights } = curvature.values;
    const n = curvature.patterns.hessian.rowStarts.length - 1;
    this.units = new Float64Array(n);
    this.#curvature = curvature;
    this.#system = new KktMatrix(curvature.patterns, solver, checkpoint);
    this.#entries = {
      hessian: new Float64Array(hessian.length),
      rows: new Float64Array(rows.length),
      primal: new Float64Array(n),
      dual: new Float64Array(weights.length),
    };
    this.#held = new Uint8Array(n);
    this.#rowSizes = new Float64Array(weights.length);
    this.#rhs = new Float64Array(n + weights.length);
    this.#solution = new Float64Array(n + weights.length);
    this.#tolerances = new Float64Array(n + weights.length);
  }

  /** Takes the current curvature. Held variables are cut loose by zeros, so the pattern stays. */
  load(held: Uint8Array): void {
    const { units } = this;
    const { values, patterns } = this.#curvature;
    const { hessian, rows, primal, dual } = this.#entries;
    const { rowStarts: starts, columns } = patterns.hessian;
    for (let i = 0; i < held.length; i++) {
      primal[i] = held[i];
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        const j = columns[k];
        hessian[k] = held[i] || held[j] ? 0 : values.hessian[k] * units[i] * units[j];
      }
    }
    // Each row carries the root of its weight, so that a weight of 0 needs no reciprocal.
    const { rowStarts, columns: variables } = patterns.rows;
    for (let i = 0; i < dual.length; i++) {
      const root = Math.sqrt(Math.abs(values.weights[i]));
      let size = 0;
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        rows[k] = held[variables[k]] ? 0 : root * values.rows[k] * units[variables[k]];
        size += Math.abs(rows[k]);
      }
      dual[i] = values.weights[i] < 0 ? -1 : 1;
      this.#rowSizes[i] = size || 1;
    }
    this.#held.set(held);
    this.#system.load(this.#entries);
  }

  /** Factors with the shift δ, and says whether the shifted Hessian is positive definite. */
  factor(shift: number): boolean {
    return this.#system.factor({ curvature: shift });
  }

  /** Replaces r with v. */
  solve(vector: Float64Array): void {
    const n = vector.length;
    dropHeld(vector, this.#held);
    for (let j = 0; j < n; j++) vector[j] *= this.units[j];
    const tolerance = ACCURACY * maxNorm(vector);
    this.#rhs.set(vector);
    this.#tolerances.fill(tolerance, 0, n);
    for (let i = 0; i < this.#rowSizes.length; i++) {
      this.#tolerances[n + i] = tolerance / this.#rowSizes[i];
    }
    this.#system.solve(this.#rhs, this.#solution, this.#tolerances);
    for (let j = 0; j < n; j++) vector[j] = this.#solution[j] * this.units[j];
  }

  /** Writes factor·D·v. The two may be one array. */
  weigh(v: Float64Array, factor: number, product: Float64Array): void {
    for (let j = 0; j < v.length; j++) product[j] = (factor * v[j]) / this.units[j] ** 2;
  }
}
