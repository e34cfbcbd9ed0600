// This package depends on nothing, so it restates the contracts of @inset/core that it meets.

/** Where the nonzeros of a matrix are, by compressed rows. Values live in a separate array. */
export interface SparsePattern {
  /** Row i holds the entries from `rowStarts[i]` up to `rowStarts[i + 1]`. */
  readonly rowStarts: Int32Array;
  /** The column of each entry, strictly ascending within a row. */
  readonly columns: Int32Array;
}

/** The signs of a symmetric matrix's eigenvalues, counted. */
export interface Inertia {
  /** Pivots above 0. */
  readonly positive: number;
  /** Pivots below 0. */
  readonly negative: number;
  /** Pivots that were lost to rounding, and replaced. */
  readonly zero: number;
}

/** How to treat the pivots of a factorisation. */
export interface Pivoting {
  /** The sign, 1 or −1, that each row's pivot takes when it is replaced. */
  readonly signs: Int8Array;
  /** The matrix is known to be quasi-definite, so a pivot of the other sign counts as lost. */
  readonly quasiDefinite: boolean;
}

/** Factors and solves symmetric systems that share one pattern. */
export interface Factorization {
  /** Factors the matrix with these entries. Calls `checkpoint` often during long work. */
  factor(values: Float64Array, pivoting: Pivoting, checkpoint: () => void): Inertia;
  /** Replaces a right-hand side with the solution for the matrix last factored. */
  solve(vector: Float64Array): void;
}

/** A direct solver for sparse symmetric systems. */
export interface LinearSolver {
  /** Shown in messages and reports. */
  readonly name: string;
  /** Does the symbolic work for a lower triangle that includes every diagonal entry. */
  analyze(pattern: SparsePattern, checkpoint: () => void): Factorization;
}
