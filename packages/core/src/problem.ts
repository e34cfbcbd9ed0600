import type { Analysis, Curvatures } from "./analysis.js";
import type { Box } from "./box.js";
import type { Layout } from "./layout.js";

/** Where the nonzeros of a matrix are, by compressed rows. Values live in a separate array. */
export interface SparsePattern {
  /** Row i holds the entries from `rowStarts[i]` up to `rowStarts[i + 1]`. */
  readonly rowStarts: Int32Array;
  /** The column of each entry, strictly ascending within a row. */
  readonly columns: Int32Array;
}

/** The unknowns. No function is ever evaluated outside their bounds. */
export interface Variables extends Box {
  /** The first guess. It may lie outside the bounds. */
  readonly start: Float64Array;
  /** The unique name of a variable. */
  name(index: number): string;
}

/** The rows lower ≤ c(x) ≤ upper. Equal limits make an equality. */
export interface Constraints extends Box {
  /** The unique name of a row. */
  name(row: number): string;
  /** 1 for each row that is known to be affine. */
  readonly linear?: Uint8Array;
}

/** Second derivatives of the Lagrangian w·f + yᵀc. */
export interface Hessian {
  /** The lower triangle. */
  readonly pattern: SparsePattern;
  /** True for a quasi-Newton model, which learns from each call and cannot reveal a saddle. */
  readonly learned?: boolean;
  /** Writes the entries at x into `values`. */
  evaluate(
    x: Float64Array,
    objectiveWeight: number,
    multipliers: Float64Array,
    values: Float64Array,
  ): void;
}

/** The functions r of an objective that is the plain sum of squares Σ rᵢ(x)². */
export interface Residuals {
  /** How many there are. */
  readonly count: number;
  /** The nonzeros of ∂r/∂x. */
  readonly jacobian: SparsePattern;
  /** Writes r(x) into `values`. */
  evaluate(x: Float64Array, values: Float64Array): void;
  /** Writes the entries of ∂r/∂x. */
  differentiate(x: Float64Array, entries: Float64Array): void;
}

/**
 * Minimise f(x) subject to limits on x and on c(x).
 *
 * Outside its domain a function gives NaN. Calls may come in any order, and neither keep nor
 * change x.
 */
export interface Problem<Values = Record<string, number>> {
  /** With "maximize", f is the negated objective, so that methods always minimise. */
  readonly sense: "minimize" | "maximize";
  /** The unknowns x. */
  readonly variables: Variables;
  /** The rows c. */
  readonly constraints: Constraints;
  /** The nonzeros of ∂c/∂x. Problems that share this object share their whole structure. */
  readonly jacobian: SparsePattern;
  /** Returns f(x), and writes c(x) into `rows`. */
  evaluate(x: Float64Array, rows: Float64Array): number;
  /** Writes ∇f(x) and the entries of ∂c/∂x. At a kink these are subgradients. */
  differentiate(x: Float64Array, gradient: Float64Array, jacobian: Float64Array): void;
  /** Prepares second derivatives for one run. */
  hessian?(): Hessian;
  /** The residuals, where f is known to be their sum of squares. A copy with another f drops this. */
  residuals?(): Residuals | undefined;
  /** True when f is known to be at most quadratic. */
  readonly quadraticObjective?: boolean;
  /** True when some function is known to have kinks, as `abs` and `max` have. */
  readonly kinked?: boolean;
  /**
   * False where `differentiate` may be far from any subgradient: for finite differences, and where
   * the chain rule meets an infinite slope, as for √(xy) at 0. Default: true everywhere.
   */
  hasSoundDerivatives?(x: Float64Array): boolean;
  /**
   * The standard deviation of the errors of f near x, or 0 if it has only rounding errors. Only a
   * black box has this: a problem whose values are noisy or whose derivatives are differences.
   * With `multipliers`, it is that of the Lagrangian.
   */
  noise?(x: Float64Array, multipliers?: Float64Array): number;
  /** What can be proved about the functions. */
  readonly analysis?: Analysis & LevelSets;
  /** An equivalent problem without kinks or dense Hessian blocks, where one is needed and known. */
  lift?(): Lifting | undefined;
  /** For a geometric program, the convex problem in log x that has the same solutions. */
  inLogarithms?(): Problem<unknown> | undefined;
  /** Arranges a point for the user. By default each variable goes under its name. */
  valuesAt?(x: readonly number[]): Values;
  /** The names and shapes of a model, for showing its results. */
  readonly layout?: Layout;
}

/** The part of an analysis that restates a problem which is not convex as it is written. */
export interface LevelSets {
  /**
   * Restatements of the feasible points with f ≤ level, which lie in a box with these curvatures.
   * @internal
   */
  levelSets?(level: number, domain: Box, curvatures: Curvatures): Iterable<LevelSet>;
}

/**
 * Rows that leave no point only if a problem has no feasible one with f ≤ level. They may be convex.
 * @internal
 */
export interface LevelSet {
  /** The variables of a geometric one are the logarithms of the problem's. */
  readonly kind: "quasiconvex" | "geometric";
  /** Has the rows, and the objective 0. */
  readonly problem: Problem<unknown>;
  /** The row that each comes from. The objective counts as the row after the last. */
  readonly sources: Int32Array;
  /** What was done, in words. */
  readonly steps: readonly string[];
  /** Whether the restatement of these source rows holds without the others. Default: it does. */
  standAlone?(rows: readonly number[]): boolean;
}

/** A problem restated with further variables and rows, which follow the original ones. */
export interface Lifting {
  /** Has the same optimum. Dropping the added variables keeps a point feasible, and no worse. */
  readonly problem: Problem<unknown>;
  /**
   * Extends a point of the original problem with the values that the added variables stand for.
   * One may be given more room, where its exact value would be a poor start.
   */
  extend(x: Float64Array): Float64Array;
}
