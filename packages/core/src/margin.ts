import type { Assumption } from "./analysis.js";
import type { Problem } from "./problem.js";

/** What a method knows when it asks for a margin. */
export interface MarginRequest {
  /** ε, the gap allowed. */
  readonly epsilon: number;
  /** ‖y‖₁ for the latest multipliers, or 0 before the first step. */
  readonly multiplierSum: number;
  /** The rounding error of the inequalities. A smaller margin would be lost in it. */
  readonly rounding: number;
}

/** How far the feasible set is inset, and at what price. */
export interface Margin {
  /** The paper's p > 0. */
  readonly size: number;
  /** A bound on f_p − f* that is known in advance, such as L·σ⁻¹(p). */
  readonly cost?: number;
  /** What the cost rests on. It proves nothing if any of this is sampled. */
  readonly assumptions?: readonly Assumption[];
}

/** Chooses the margin p. */
export interface MarginRule {
  /** Shown in messages and reports. */
  readonly name: string;
  /** Studies the problem once. The method calls the returned function before each step. */
  prepare(problem: Problem<unknown>): (request: MarginRequest) => Margin;
}
