import { PivotRule } from "./pivots.js";
import type { Factorization, Inertia, Pivoting, SparsePattern } from "./types.js";

/** LDLᵀ in the given order and with no analysis, for matrices too small to repay any. */
export class DenseFactorization implements Factorization {
  readonly #pattern: SparsePattern;
  readonly #size: number;
  /** A square by columns, with D on its diagonal and L below. */
  readonly #factors: Float64Array;

  constructor(pattern: SparsePattern) {
    this.#pattern = pattern;
    this.#size = pattern.rowStarts.length - 1;
    this.#factors = new Float64Array(this.#size * this.#size);
  }

  factor(values: Float64Array, pivoting: Pivoting): Inertia {
    const { rowStarts, columns } = this.#pattern;
    const size = this.#size;
    const factors = this.#factors.fill(0);
    const rule = new PivotRule(pivoting);
    for (let i = 0; i < size; i++) {
      // Row i is worked out in the spare top of column i, which it leaves when it is final.
      const row = i * size;
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) factors[row + columns[k]] = values[k];
      let pivot = factors[row + i];
      let magnitude = Math.abs(pivot);
      for (let j = columns[rowStarts[i]]; j < i; j++) {
        const scaled = factors[row + j];
        if (scaled === 0) continue;
        const column = j * size;
        for (let k = j + 1; k < i; k++) factors[row + k] -= factors[column + k] * scaled;
        const entry = scaled / factors[column + j];
        factors[column + i] = entry;
        pivot -= entry * scaled;
        magnitude += Math.abs(entry * scaled);
      }
      factors[row + i] = rule.settle(i, pivot, magnitude);
    }
    return rule.inertia;
  }

  solve(vector: Float64Array): void {
    const size = this.#size;
    const factors = this.#factors;
    for (let j = 0; j < size; j++) {
      const known = vector[j];
      for (let i = j + 1; i < size; i++) vector[i] -= factors[j * size + i] * known;
    }
    for (let j = size - 1; j >= 0; j--) {
      let sum = vector[j] / factors[j * size + j];
      for (let i = j + 1; i < size; i++) sum -= factors[j * size + i] * vector[i];
      vector[j] = sum;
    }
  }
}
