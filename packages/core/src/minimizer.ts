import type { Smoothness } from "./aggregators.js";
import type { Box } from "./box.js";
import type { SparsePattern } from "./problem.js";

/** The entries of H + Bᵀ·diag(weights)·B. */
export interface ExpandedValues {
  /** Of H. */
  readonly hessian: Float64Array;
  /** Of B. */
  readonly rows: Float64Array;
  /** One for each row of B, of any sign. */
  readonly weights: Float64Array;
}

/** A Hessian H + Bᵀ·diag(weights)·B, kept in parts: the product would fill in and lose digits. */
export interface ExpandedHessian {
  /** The lower triangle of H. */
  readonly hessian: SparsePattern;
  /** The nonzeros of B. */
  readonly rows: SparsePattern;
  /** Writes the entries at x. */
  evaluate(x: Float64Array, values: ExpandedValues): void;
}

/** A function to minimise over a box, such as f + C·V or f + τ·b. */
export interface Objective {
  /** The function is never evaluated outside it. */
  readonly box: Box;
  /** The value at x: NaN or Infinity outside the function's domain. */
  value(x: Float64Array): number;
  /** Writes the gradient, or a subgradient at a kink. */
  gradient(x: Float64Array, gradient: Float64Array): void;
  /** Second derivatives. Objectives that share this object share one symbolic factorisation. */
  readonly hessian?: ExpandedHessian;
  /** Set when the function is known to be convex: its modulus of strong convexity, or 0. */
  readonly modulus?: number;
}

/** When a minimizer may stop. */
export interface Goal {
  /** The error in the value, δ, that is small enough. 0 asks for all that doubles can give. */
  readonly tolerance: number;
  /** Throws when time is up. Call it inside work that is too long to wait for the next `yield`. */
  checkpoint(): void;
}

/** Where a minimizer ended. */
export interface Minimum {
  /** "stalled" means that no further step helps, although the error is above the tolerance. */
  readonly status: "converged" | "stalled" | "iteration-limit" | "unbounded";
  /** The best point. */
  readonly x: Float64Array;
  /** The value there. */
  readonly value: number;
  /** δ, how far the value may be above the (local) minimum. Infinity when nothing is known. */
  readonly error: number;
  /** Whether δ is a proved bound, or else an estimate. */
  readonly proved: boolean;
}

/** The paper's method A_k. */
export interface Minimizer {
  /** Shown in messages and reports. */
  readonly name: string;
  /** The least smoothness that it can handle. */
  readonly needs: Smoothness;
  /** Yields its point after each step, so that the caller can pause or end it. */
  minimize(objective: Objective, start: Float64Array, goal: Goal): Generator<Float64Array, Minimum>;
}
