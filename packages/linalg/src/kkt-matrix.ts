import { Refinement } from "./refinement.js";
import type { Factorization, LinearSolver, SparsePattern } from "./types.js";

/** The nonzeros of a KKT system. */
export interface KktPatterns {
  /** The lower triangle of H. */
  readonly hessian: SparsePattern;
  /** The nonzeros of B. */
  readonly rows: SparsePattern;
}

/** The entries of [H + diag(primal), Bᵀ; B, −diag(dual)]. */
export interface KktEntries {
  /** Of H. */
  readonly hessian: Float64Array;
  /** Of B. */
  readonly rows: Float64Array;
  /** Added to the diagonal of H. */
  readonly primal: Float64Array;
  /** The reciprocal of each row's weight, of any sign; 0 makes the row an equation. */
  readonly dual: Float64Array;
}

/** Changes to the diagonal for one factorisation. */
export interface Shifts {
  /** δ, added to the diagonal of H. It is part of the system that `solve` solves. */
  readonly curvature: number;
  /** Added to the diagonal of H in the factors alone. Refinement takes it out again. */
  readonly primal?: number;
  /** Added to the size of each `dual` in the factors alone. */
  readonly dual?: number;
  /** H is known to be positive semidefinite, and no `dual` is negative. */
  readonly convex?: boolean;
}

/** Assembled patterns, kept so that the linear solver recognises a structure that it has seen. */
const assembled = new WeakMap<SparsePattern, WeakMap<SparsePattern, SparsePattern>>();

/**
 * The symmetric system [H + diag(primal) + δI, Bᵀ; B, −diag(dual)]. It stands for
 * H + diag(primal) + δI + Bᵀ·diag(dual)⁻¹·B, which would fill in and square the conditioning.
 * Vectors hold one entry for each variable, then one for each row of B.
 */
export class KktMatrix {
  readonly #patterns: KktPatterns;
  readonly #pattern: SparsePattern;
  readonly #values: Float64Array;
  readonly #diagonal: Float64Array;
  readonly #signs: Int8Array;
  readonly #factors: Factorization;
  readonly #refinement: Refinement;
  readonly #checkpoint: () => void;
  #positives = 0;

  /** Does the symbolic work. `checkpoint` is called often during long work, and may throw. */
  constructor(patterns: KktPatterns, solver: LinearSolver, checkpoint: () => void) {
    checkpoint();
    const byHessian = assembled.get(patterns.rows) ?? new WeakMap<SparsePattern, SparsePattern>();
    const pattern = byHessian.get(patterns.hessian) ?? assemble(patterns);
    assembled.set(patterns.rows, byHessian.set(patterns.hessian, pattern));
    this.#patterns = patterns;
    this.#pattern = pattern;
    this.#values = new Float64Array(pattern.columns.length);
    this.#diagonal = new Float64Array(pattern.rowStarts.length - 1);
    this.#signs = new Int8Array(this.#diagonal.length);
    checkpoint();
    this.#factors = solver.analyze(pattern, checkpoint);
    this.#refinement = new Refinement({ pattern, values: this.#values }, this.#factors);
    this.#checkpoint = checkpoint;
  }

  /** Takes the entries for the next factorisations. */
  load({ hessian, rows, primal, dual }: KktEntries): void {
    const values = this.#values;
    const starts = this.#pattern.rowStarts;
    const { rowStarts: hessianStarts, columns } = this.#patterns.hessian;
    const { rowStarts } = this.#patterns.rows;
    const n = primal.length;
    for (let j = 0; j < n; j++) {
      const first = hessianStarts[j];
      const last = hessianStarts[j + 1] - 1;
      for (let k = first; k <= last; k++) values[starts[j] + k - first] = hessian[k];
      this.#diagonal[j] = primal[j] + (last >= first && columns[last] === j ? hessian[last] : 0);
      this.#signs[j] = 1;
    }
    this.#positives = n;
    for (let i = 0; i < dual.length; i++) {
      const offset = starts[n + i] - rowStarts[i];
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) values[offset + k] = rows[k];
      this.#diagonal[n + i] = -dual[i];
      this.#signs[n + i] = dual[i] < 0 ? 1 : -1;
      if (dual[i] < 0) this.#positives++;
    }
  }

  /** Factors, and says whether the inertia shows no negative curvature in the condensed matrix. */
  factor({ curvature, primal = 0, dual = 0, convex = false }: Shifts): boolean {
    this.#writeDiagonal(curvature + primal, dual);
    const pivoting = { signs: this.#signs, quasiDefinite: convex };
    const { positive, negative } = this.#factors.factor(this.#values, pivoting, this.#checkpoint);
    this.#writeDiagonal(curvature, 0);
    return positive <= this.#positives && negative <= this.#signs.length - this.#positives;
  }

  /**
   * Solves the system last factored, refining until each row's residual is within its tolerance
   * or its rounding error. Returns the largest ratio of the two: above 1, refinement fell short.
   */
  solve(rhs: Float64Array, solution: Float64Array, tolerances: Float64Array): number {
    return this.#refinement.solve(rhs, solution, tolerances, this.#checkpoint);
  }

  #writeDiagonal(primal: number, dual: number): void {
    const starts = this.#pattern.rowStarts;
    const n = this.#patterns.hessian.rowStarts.length - 1;
    for (let i = 0; i < this.#diagonal.length; i++) {
      this.#values[starts[i + 1] - 1] =
        this.#diagonal[i] + (i < n ? primal : this.#signs[i] * dual);
    }
  }
}

/** Stacks H over B, with a diagonal entry at the end of every row. */
function assemble({ hessian, rows }: KktPatterns): SparsePattern {
  const order = hessian.rowStarts.length + rows.rowStarts.length - 2;
  const rowStarts = new Int32Array(order + 1);
  const columns = new Int32Array(hessian.columns.length + rows.columns.length + order);
  let row = 0;
  let count = 0;
  for (const block of [hessian, rows]) {
    for (let i = 0; i + 1 < block.rowStarts.length; i++) {
      for (let k = block.rowStarts[i]; k < block.rowStarts[i + 1]; k++) {
        if (block.columns[k] !== row) columns[count++] = block.columns[k];
      }
      columns[count++] = row;
      rowStarts[++row] = count;
    }
  }
  return { rowStarts, columns: columns.subarray(0, count) };
}
