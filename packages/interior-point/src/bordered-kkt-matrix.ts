import type { LinearSolver, SparsePattern } from "@inset/core";
import { floats, ints } from "@inset/core/internal";
import {
  type KktEntries,
  KktMatrix,
  type KktPatterns,
  maxNorm,
  type Shifts,
} from "@inset/linalg/internal";

/** The matrix Σ ±v·vᵀ. */
interface LowRank {
  /** Each v, one after another. */
  readonly vectors: Float64Array;
  readonly signs: Float64Array;
}

/**
 * A KKT matrix whose H has a low-rank part. Each term ±v·vᵀ is a further row v with the diagonal ∓1.
 * Eliminating those rows last is the Sherman-Morrison-Woodbury formula, so the factors stay sparse,
 * and inertia and refinement cover the whole matrix.
 */
export class BorderedKktMatrix {
  readonly #matrix: KktMatrix;
  readonly #lowRank: LowRank;
  readonly #rows: Float64Array;
  readonly #dual: Float64Array;
  readonly #rhs: Float64Array;
  readonly #solution: Float64Array;
  readonly #tolerances: Float64Array;
  #largest = 0;

  constructor(
    patterns: KktPatterns,
    lowRank: LowRank,
    solver: LinearSolver,
    checkpoint: () => void,
  ) {
    const n = patterns.hessian.rowStarts.length - 1;
    const rows = withDenseRows(patterns.rows, lowRank.signs.length, n);
    this.#matrix = new KktMatrix({ hessian: patterns.hessian, rows }, solver, checkpoint);
    this.#lowRank = lowRank;
    this.#rows = floats(rows.columns.length);
    this.#dual = floats(rows.rowStarts.length - 1);
    this.#rhs = floats(n + this.#dual.length);
    this.#solution = floats(this.#rhs.length);
    this.#tolerances = floats(this.#rhs.length);
  }

  /** Takes the entries for the next factorisations, with the low-rank part as it is now, or none. */
  load(entries: KktEntries, withLowRank: boolean): void {
    const { vectors, signs } = this.#lowRank;
    const { rows, dual } = entries;
    this.#rows.set(rows);
    this.#dual.set(dual);
    if (withLowRank) {
      this.#rows.set(vectors, rows.length);
      this.#dual.set(signs, dual.length);
    } else {
      this.#rows.fill(0, rows.length);
      this.#dual.fill(1, dual.length);
    }
    this.#largest = maxNorm(vectors);
    this.#matrix.load({ ...entries, rows: this.#rows, dual: this.#dual });
  }

  factor(shifts: Shifts): boolean {
    return this.#matrix.factor(shifts);
  }

  /** As `KktMatrix.solve`. The vectors have no entries for the further rows. */
  solve(rhs: Float64Array, solution: Float64Array, tolerances: Float64Array): number {
    const n = this.#rhs.length - this.#dual.length;
    this.#rhs.set(rhs);
    this.#tolerances.set(tolerances);
    // A residual in the row of v leaves that multiple of v in the rows of H.
    this.#tolerances.fill(maxNorm(tolerances, n) / (this.#largest || 1), rhs.length);
    const inaccuracy = this.#matrix.solve(this.#rhs, this.#solution, this.#tolerances);
    solution.set(this.#solution.subarray(0, rhs.length));
    return inaccuracy;
  }
}

function withDenseRows(pattern: SparsePattern, count: number, width: number): SparsePattern {
  const [height, size] = [pattern.rowStarts.length - 1, pattern.columns.length];
  const [rowStarts, columns] = [ints(height + count + 1), ints(size + count * width)];
  rowStarts.set(pattern.rowStarts);
  columns.set(pattern.columns);
  for (let row = 1; row <= count; row++) rowStarts[height + row] = size + row * width;
  for (let k = 0; k < count * width; k++) columns[size + k] = k % width;
  return { rowStarts, columns };
}
