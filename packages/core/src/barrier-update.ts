/**
 * What a barrier update may know of an interior-point iterate. μ is the product z·d of a multiplier
 * and its distance that the method aims at, on average. It turns μ into the barrier's own τ.
 */
export interface PathState {
  /** The present μ. */
  readonly parameter: number;
  /** The μ at which the barrier takes a tenth of ε. A smaller one would only cost accuracy. */
  readonly least: number;
  /** The average z·d at the iterate. */
  readonly complementarity: number;
  /** Whether Newton's decrement showed the last step to have solved its barrier problem. */
  readonly centred: boolean;
  /** Whether the problem is a convex quadratic program, whose steps need no safeguard. */
  readonly convexQuadratic: boolean;
  /** The least z·d over the average: 1 on the central path, and near 0 far from it. */
  centrality(): number;
  /** The largest residual of the barrier problem for a μ. With 0, that of the problem itself. */
  error(parameter: number): number;
  /** The average z·d after the affine-scaling step. It costs one more linear solve. */
  predict(): number;
}

/** Chooses the barrier parameter of an interior-point method. */
export interface BarrierUpdate {
  /** Shown in messages and reports. */
  readonly name: string;
  /**
   * Starts a run. The method calls the returned function before each step, for a μ that is finite
   * and at least `least`. Returning `parameter` keeps the barrier problem, and so the filter.
   */
  prepare(): (path: PathState) => number;
}
