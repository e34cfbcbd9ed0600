import type { Basis } from "./analysis.js";
import type { Problem } from "./problem.js";

/**
 * The paper's σ, an error bound for g = maxᵢ fᵢ: within the variable bounds, g exceeds a level λ
 * by at least σ(t) at distance t from {g ≤ λ}.
 */
export interface Sigma {
  /** Shown in certificates. */
  readonly name: string;
  /** How the bound is known. */
  readonly basis: Basis;
  /**
   * The paper's −λ′: the bound holds at each level from −depth up to 0 whose set is not empty.
   * A derived σ also establishes that D(depth) is not empty.
   */
  readonly depth: number;
  /** Set when σ is βt, or a modulus of uniform convexity of g. Some combinations need to know. */
  readonly form?: "linear" | "modulus";
  /** σ(t), never too large. */
  value(distance: number): number;
  /** σ⁻¹(p), never too small. */
  inverse(rise: number): number;
}

/** Finds a σ for a problem, or throws an `InputError` that says why it cannot. */
export interface SigmaEstimator {
  /** Shown in messages and reports. */
  readonly name: string;
  /** The σ of this problem's inequalities. */
  estimate(problem: Problem<unknown>): Sigma;
}
