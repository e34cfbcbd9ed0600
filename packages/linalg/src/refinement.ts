import type { Factorization, SparsePattern } from "./types.js";
import { addScaled, dot, maxNorm } from "./vectors.js";

/** A symmetric matrix by its lower triangle, with the diagonal entry last in each row. */
export interface SymmetricMatrix {
  readonly pattern: SparsePattern;
  readonly values: Float64Array;
}

const MAX_STEPS = 24;
/** Steps in a row that may fail to halve the residual. */
const PATIENCE = 4;
/** A residual this small, relative to the terms it sums, is rounding noise. */
const NOISE = 8 * Number.EPSILON;

/**
 * Iterative refinement, accelerated by conjugate residuals. The factors belong to a regularised
 * matrix, which differs much from the true one in only a few directions. Plain refinement crawls
 * there, while a Krylov method removes about one of them in each step.
 */
export class Refinement {
  readonly #matrix: SymmetricMatrix;
  readonly #factors: Factorization;
  readonly #residual: Float64Array;
  readonly #weights: Float64Array;
  readonly #directions: Float64Array[] = [];
  readonly #images: Float64Array[] = [];

  constructor(matrix: SymmetricMatrix, factors: Factorization) {
    const order = matrix.pattern.rowStarts.length - 1;
    this.#matrix = matrix;
    this.#factors = factors;
    this.#residual = new Float64Array(order);
    this.#weights = new Float64Array(order);
  }

  /** Solves the system, and returns the largest ratio of a row's residual to its tolerance. */
  solve(
    rhs: Float64Array,
    solution: Float64Array,
    tolerances: Float64Array,
    checkpoint: () => void,
  ): number {
    solution.set(rhs);
    this.#factors.solve(solution);
    let excess = this.#weighResidual(rhs, solution, tolerances);
    let best = excess;
    for (let step = 0, idle = 0; excess > 1 && step < MAX_STEPS && idle < PATIENCE; step++) {
      checkpoint();
      if (!this.#addDirection(step)) break;
      const length = dot(this.#images[step], this.#residual);
      addScaled(solution, length, this.#directions[step]);
      addScaled(this.#residual, -length, this.#images[step]);
      excess = maxNorm(this.#residual);
      idle = excess < best / 2 ? 0 : idle + 1;
      if (idle === 0) best = excess;
    }
    return excess;
  }

  #weighResidual(rhs: Float64Array, solution: Float64Array, tolerances: Float64Array): number {
    const residual = this.#residual;
    const weights = this.#weights;
    multiply(this.#matrix, solution, residual, weights);
    for (let i = 0; i < rhs.length; i++) {
      weights[i] = 1 / (tolerances[i] + NOISE * (weights[i] + Math.abs(rhs[i])) + 1e-100);
      residual[i] = (rhs[i] - residual[i]) * weights[i];
    }
    return maxNorm(residual);
  }

  /** Adds a direction whose weighted image is a unit vector, orthogonal to the earlier ones. */
  #addDirection(step: number): boolean {
    const weights = this.#weights;
    const residual = this.#residual;
    const order = weights.length;
    this.#directions[step] ??= new Float64Array(order);
    this.#images[step] ??= new Float64Array(order);
    const direction = this.#directions[step];
    const image = this.#images[step];
    for (let i = 0; i < order; i++) direction[i] = residual[i] / weights[i];
    this.#factors.solve(direction);
    multiply(this.#matrix, direction, image);
    for (let i = 0; i < order; i++) image[i] *= weights[i];
    const fullLength = Math.sqrt(dot(image, image));
    for (let earlier = 0; earlier < step; earlier++) {
      const overlap = dot(image, this.#images[earlier]);
      addScaled(image, -overlap, this.#images[earlier]);
      addScaled(direction, -overlap, this.#directions[earlier]);
    }
    const length = Math.sqrt(dot(image, image));
    if (!(length > 1e-8 * fullLength && length < Infinity)) return false;
    for (let i = 0; i < order; i++) {
      image[i] /= length;
      direction[i] /= length;
    }
    return true;
  }
}

/** Writes A·x, and into `sizes` the sum of the magnitudes of each row's terms. */
function multiply(
  { pattern: { rowStarts, columns }, values }: SymmetricMatrix,
  x: Float64Array,
  product: Float64Array,
  sizes?: Float64Array,
): void {
  for (let i = 0; i < x.length; i++) {
    const diagonal = rowStarts[i + 1] - 1;
    const xi = x[i];
    let sum = values[diagonal] * xi;
    let size = Math.abs(sum);
    for (let k = rowStarts[i]; k < diagonal; k++) {
      const j = columns[k];
      const term = values[k] * x[j];
      const mirrored = values[k] * xi;
      sum += term;
      product[j] += mirrored;
      if (sizes) {
        size += Math.abs(term);
        sizes[j] += Math.abs(mirrored);
      }
    }
    product[i] = sum;
    if (sizes) sizes[i] = size;
  }
}
