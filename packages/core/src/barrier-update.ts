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
  /** Whether the step will get Mehrotra's corrector and no line search. */
  readonly corrected: boolean;
  /** The least z·d (z·ψ(d) for another barrier) over the average: 1 on the central path, and near 0 far from it. */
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
   * Asks for Mehrotra's corrector, and steps with no line search, where those are sound: on a
   * convex quadratic program, with the logarithm.
   */
  readonly corrector?: boolean;
  /**
   * Starts a run. Before each step the returned function gives the next μ, finite and at least
   * `least`, or else `parameter`, which keeps the barrier problem and so the filter.
   */
  prepare(): (path: PathState) => number;
}
