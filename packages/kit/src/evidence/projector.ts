import type { Problem } from "@inset/core";
import { EQUALITY_TOLERANCE, floats } from "@inset/core/internal";
import { clampedTo } from "@inset/duality/internal";
import { maxNorm } from "@inset/linalg/internal";

/** Far out, no value is known to better than this share of its terms. */
export const ROUNDING = 1e-13;
/** Sweeps of projection that may be spent on one point. */
const MAX_SWEEPS = 30;

/** A feasible point of a path. */
export interface Mark {
  readonly x: Float64Array;
  readonly size: number;
  readonly objective: number;
  /** The size of the objective's terms. */
  readonly terms: number;
  /** The size of the largest term of any function. */
  readonly largest: number;
}

/** Kaczmarz's projections on the violated constraints, with each variable in its own unit. */
export class Projector {
  readonly #problem: Problem<unknown>;
  readonly #rows: Float64Array;
  readonly #gradient: Float64Array;
  readonly #jacobian: Float64Array;

  constructor(problem: Problem<unknown>) {
    this.#problem = problem;
    this.#rows = floats(problem.constraints.lower.length);
    this.#gradient = floats(problem.variables.lower.length);
    this.#jacobian = floats(problem.jacobian.columns.length);
  }

  /** A point near the guess that is feasible to rounding, if a few sweeps find one. */
  project(guess: Float64Array): Mark | undefined {
    const problem = this.#problem;
    let next = guess;
    for (let sweep = 0, before = Infinity; sweep < MAX_SWEEPS; sweep++) {
      const x = clampedTo(problem.variables, next);
      if (!x.every(Number.isFinite)) return undefined;
      const objective = problem.evaluate(x, this.#rows);
      problem.differentiate(x, this.#gradient, this.#jacobian);
      next = x.slice();
      const { violation, largestTerm } = this.#sweep(x, next);
      if (violation === 0) {
        const terms = maxNorm(this.#gradient.map((slope, j) => slope * x[j]));
        return { x, objective, terms, size: maxNorm(x), largest: Math.max(terms, largestTerm) };
      }
      if (sweep % 3 > 0) continue;
      if (!(violation < before / 2)) return undefined;
      before = violation;
    }
    return undefined;
  }

  /** Moves `next` on to each linearised constraint in turn, and measures the violation at x. */
  #sweep(x: Float64Array, next: Float64Array) {
    const { rowStarts, columns } = this.#problem.jacobian;
    const { lower, upper } = this.#problem.constraints;
    const jacobian = this.#jacobian;
    let violation = 0;
    let largestTerm = 0;
    this.#rows.forEach((value, i) => {
      const [first, end] = [rowStarts[i], rowStarts[i + 1]];
      let size = 0;
      let moved = value;
      for (let k = first; k < end; k++) {
        size = Math.max(size, Math.abs(jacobian[k] * x[columns[k]]) || 0);
        moved += jacobian[k] * (next[columns[k]] - x[columns[k]]) || 0;
      }
      const tolerance = (lower[i] === upper[i] ? EQUALITY_TOLERANCE : ROUNDING) * size;
      const excess = Math.max(lower[i] - value, value - upper[i]);
      if (!(excess <= tolerance && tolerance < Infinity)) violation += excess / (size + excess);
      largestTerm = Math.max(largestTerm, size);
      const change = Math.min(upper[i], Math.max(lower[i], moved)) - moved;
      if (change === 0 || size === 0) return;
      let norm = 0;
      for (let k = first; k < end; k++) norm += ((jacobian[k] * x[columns[k]]) / size) ** 2;
      for (let k = first; k < end; k++) {
        const j = columns[k];
        next[j] += x[j] * ((jacobian[k] * x[j]) / size) * (change / size / norm);
      }
    });
    return { violation, largestTerm };
  }
}
