/**
 * How smooth a function is. "twice-differentiable" allows bounded jumps in the second derivative,
 * as max(0, y)² has.
 */
export type Smoothness = "kinked" | "differentiable" | "twice-differentiable";

/** Room for a gradient, and for a Hessian diag(diagonal) + coupling·direction·directionᵀ. */
export interface AggregatorDerivatives {
  /** The gradient, or a subgradient at a kink. */
  readonly gradient: Float64Array;
  /** The diagonal part of the Hessian. */
  readonly diagonal: Float64Array;
  /** The vector of the rank-one part. A separable function leaves it alone. */
  readonly direction: Float64Array;
  /** The weight of the rank-one part. A separable function leaves it 0. */
  coupling: number;
}

/** A function that folds one number for each inequality into a single number. */
export interface Aggregator {
  /** Shown in messages and reports. */
  readonly name: string;
  /** Decides which minimizers can be used with it. */
  readonly smoothness: Smoothness;
  /** The value at a point. */
  value(point: Float64Array): number;
  /** Writes the derivatives at a point. */
  differentiate(point: Float64Array, derivatives: AggregatorDerivatives): void;
}

/** The paper's P: convex, non-decreasing, 0 where every yᵢ ≤ 0, and positive elsewhere. */
export interface Penalty extends Aggregator {
  /** A safe ᾱ for `count` inequalities: P(y) ≤ ᾱ implies that every yᵢ ≤ `margin`. */
  safeLevel(margin: number, count: number): number;
}

/** The paper's s, a function of tᵢ = −1/fᵢ(x) > 0 that increases in each and makes b convex. */
export interface Barrier extends Aggregator {
  /** Lemma 1's level s(1/p, …, 1/p) for `count` inequalities, which b never exceeds on D(p). */
  level(margin: number, count: number): number;
}
