import { addScaled, maxNorm } from "@inset/linalg/internal";
import { type Cursor, valueAt } from "./cursor.js";
import { Curvature } from "./curvature.js";
import type { KktSystem } from "./kkt-system.js";
import { project } from "./vectors.js";

/** The share of the step over which the rows' gradients are differenced. */
const DIFFERENCE = 1e-3;
/** The arc is judged where it has left the straight line by this share of its length. */
const DEVIATION = 0.3;

/**
 * The second-order term that bends a Newton step d into the arc t·d + t²·correction (geodesic
 * acceleration). A large weight on a curved row makes a narrow curved valley, which straight steps
 * can only crawl along. On the arc, the weighted rows change as they do in the linear model.
 */
export class SecondOrderCorrection {
  readonly #cursor: Cursor;
  readonly #curvature: Curvature;
  readonly #system: KktSystem;
  readonly #correction: Float64Array;
  #ahead: Curvature | undefined;
  /** Set once the rows have shown themselves to be linear. */
  #straight = false;

  constructor(cursor: Cursor, curvature: Curvature, system: KktSystem) {
    this.#cursor = cursor;
    this.#curvature = curvature;
    this.#system = system;
    this.#correction = new Float64Array(cursor.held.length);
  }

  /** The term for a step from the latest factors, if the arc goes lower than the line. */
  of(step: Float64Array): Float64Array | undefined {
    const cursor = this.#cursor;
    const correction = this.#correction;
    if (this.#straight || !this.#writeForces(step)) return undefined;
    this.#system.solve(correction);
    const { lower, upper } = cursor.stepBounds;
    for (let j = 0; j < correction.length; j++) {
      if (!(step[j] + correction[j] > lower[j] && step[j] + correction[j] < upper[j]))
        correction[j] = 0;
    }
    const ratio = maxNorm(correction) / maxNorm(step);
    if (!(ratio > 0)) return undefined;
    const length = Math.min(1, DEVIATION / ratio);
    const onLine = cursor.look(step, length).change;
    return cursor.look(step, length, correction).change <= onLine ? correction : undefined;
  }

  /** Writes −Bᵀ·diag(weights)·q/2, where q holds the rows' second derivatives along the step. */
  #writeForces(step: Float64Array): boolean {
    const { here, objective } = this.#cursor;
    const { rows, weights } = this.#curvature.values;
    if (maxNorm(weights) === 0) return false;
    const forces = this.#correction;
    forces.set(here.x);
    addScaled(forces, DIFFERENCE, step);
    project(forces, objective.box);
    if (valueAt(objective, forces) === Infinity) return false;
    this.#ahead ??= new Curvature(objective, "newton()");
    this.#ahead.moveTo(forces);
    const ahead = this.#ahead.values.rows;
    this.#straight = ahead.every((entry, k) => entry === rows[k]);
    const { rowStarts, columns } = this.#curvature.patterns.rows;
    forces.fill(0);
    for (let i = 0; i < weights.length; i++) {
      const [first, end] = [rowStarts[i], rowStarts[i + 1]];
      let turn = 0;
      for (let k = first; k < end; k++) turn += (ahead[k] - rows[k]) * step[columns[k]];
      const force = (-weights[i] * turn) / (2 * DIFFERENCE);
      for (let k = first; k < end; k++) forces[columns[k]] += force * rows[k];
    }
    return !this.#straight;
  }
}
