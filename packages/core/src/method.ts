import type { Assumption } from "./analysis.js";
import type { Box } from "./box.js";
import type { Problem } from "./problem.js";

/**
 * A point with its multipliers. Like every array that Inset hands out, these may be views of a
 * `buffer` that others share: copy one with `slice()`, and never use or transfer its `buffer`.
 */
export interface PrimalDual {
  /** The variables. */
  readonly x: Float64Array;
  /** y in f + yᵀc: positive where a row presses on its upper limit, negative on its lower. */
  readonly multipliers: Float64Array;
}

/** How far an iterate is from the optimality conditions, and how the step to it was taken. */
export interface Diagnostics {
  /** The largest residual of a constraint. */
  readonly primalResidual: number;
  /** The largest entry of the Lagrangian's gradient that no bound balances. */
  readonly dualResidual: number;
  /** Σ multiplier·distance, over the inequalities and bounds. */
  readonly complementarity: number;
  /** The length of the step in the variables, where the method takes one. */
  readonly primalStep?: number;
  /** The length of the step in the multipliers. */
  readonly dualStep?: number;
  /** δ, the multiple of the identity that was added to the Hessian. */
  readonly regularization?: number;
  /** What the method was doing, such as "restoration". Default: "optimality". */
  readonly phase?: string;
}

/** A method's state after one outer iteration. The arrays may be reused for the next. */
export interface Iterate extends PrimalDual {
  /** The penalty parameter C, or the barrier parameter τ. */
  readonly weight: number;
  /** The largest margin p by which a constraint is inset. */
  readonly margin: number;
  /** Called only for a trace, before the next step. Default: residuals from x and the multipliers. */
  diagnostics?(): Diagnostics;
}

/** A proved lower bound on the minimum of f. */
export interface Proof {
  /** By the paper's theorems, by duality, or by bounds on boxes that cover the feasible set. */
  readonly kind: "theorem" | "duality" | "branch-and-bound";
  /** No feasible point has a smaller f. */
  readonly bound: number;
  /** What it rests on. None of it is sampled. */
  readonly assumptions: readonly Assumption[];
}

/** A method's claim that its point is near a (local) minimum. */
export interface Convergence {
  /** Marks this kind of outcome. */
  readonly kind: "converged";
  /** An estimate of f(x) − f*. Above ε, the result is at best `almost-solved`. */
  readonly gap: number;
  /** What the estimate rests on. */
  readonly assumptions?: readonly Assumption[];
  /** A bound that the method found itself. */
  readonly proof?: Proof;
  /** The least curvature along the feasible set, if the method looked. "flat" may hide a saddle. */
  readonly curvature?: "positive" | "flat";
  /** Set when the multipliers are one subgradient of a kinked term, and need not balance ∇f. */
  readonly roughMultipliers?: boolean;
  /**
   * ∇f + Jᵀy with the subgradients that make it stationary, which `differentiate` cannot choose.
   * @internal
   */
  readonly reducedCosts?: Float64Array;
  /** Why the method could not do all that was asked, if it could not. */
  readonly shortfall?: string;
}

/** Why a method ended without a minimum. */
export type Setback =
  | {
      /** x locally minimises the violation, and the multipliers weigh the rows in conflict. */
      readonly kind: "infeasible";
      /**
       * Set when the method itself proved that the rows with nonzero multipliers conflict, or all
       * the rows if no multiplier is.
       */
      readonly proof?: readonly Assumption[];
    }
  | {
      /** x is feasible, and f falls without limit beyond it. */
      readonly kind: "unbounded";
    }
  | {
      /** It reached a limit of its own, or met numerical trouble. */
      readonly kind: "stopped" | "failed";
      /** The cause, as a clause for the result's message. */
      readonly reason: string;
    };

/** How a method ended. The runner checks it on the original problem before it becomes a result. */
export type Outcome = PrimalDual & (Convergence | Setback);

/** A point that shows an estimated gap to be too small. */
export interface BetterPoint {
  /** It lies within the variable bounds. */
  readonly x: Float64Array;
  /** How much lower it is. */
  readonly fall: number;
}

/** Keeps the list of a solve's attempts. `attempt` in `@inset/kit` writes to it. */
export interface AttemptLog {
  /** A method is about to run. Without a reason, it carries on the attempt that has just begun. */
  begin(method: string, reason?: string): void;
  /** The method that began last has ended. */
  end(outcome: Outcome["kind"]): void;
}

/** Where a branch and bound stands. */
export interface SearchState {
  /** The boxes examined so far. */
  readonly nodes: number;
  /** The boxes that wait to be examined. */
  readonly open: number;
  /** A bound that holds for the whole problem, also while a box is half examined. */
  readonly proof?: Proof;
  /** The best feasible point so far. Give a new object for each new point. */
  readonly incumbent?: PrimalDual;
}

/** Why a box was discarded: it has no feasible point, or none better than the incumbent by ε. */
export type DiscardReason = "infeasible" | "bound";

/** A local minimum that a search came upon. */
export interface Sighting extends PrimalDual {
  /** f(x). */
  readonly objective: number;
  /** How many starts led to it. */
  readonly count: number;
}

/**
 * Takes what a global search has established, so that the result has it however the run ends.
 * It speaks of the task's own problem: leave it out of a task for any other.
 */
export interface SearchLog {
  /** Replaces the state. The next iterate shows it as progress. */
  report(state: SearchState): void;
  /** Replaces the list of distinct local minima, which has the best first. */
  list(minima: readonly Sighting[]): void;
  /** Present only if the caller asked for the discarded boxes. The arrays may be reused. */
  readonly discard?: (box: Box, reason: DiscardReason) => void;
}

/** What a method is asked to do. */
export interface Task {
  /** The first point, within the variable bounds. */
  readonly start: Float64Array;
  /** Given when the start comes from an earlier result. */
  readonly multipliers?: Float64Array;
  /** ε, the gap allowed when the objective has this value. */
  epsilon(objective: number): number;
  /** Whether x keeps the promise of feasibility on the user's own problem. */
  isFeasible(x: Float64Array): boolean;
  /** Whether the problem is derived or declared to be convex. */
  isConvex(): boolean;
  /** A lower bound on f from these multipliers, where duality gives one. */
  prove(point: PrimalDual): Proof | undefined;
  /** Whether these multipliers, which weigh the rows in conflict, prove that no x is feasible. */
  refutes(point: PrimalDual): boolean;
  /** A point that values alone show to be lower than an answer by more than ε. */
  findBetterPoint?(answer: PrimalDual & Convergence): BetterPoint | undefined;
  /** The feasible iterate with the least objective so far, where the caller keeps one. */
  incumbent?(): Float64Array | undefined;
  /** The problem's `noise` at the latest iterate. Only the task of a black box has this. */
  readonly noise?: () => number;
  /** Where the caller lists attempts. */
  readonly attempts?: AttemptLog;
  /** Where the caller keeps the findings of a global search. */
  readonly search?: SearchLog;
  /** Throws when time is up. Call it inside work that is too long to wait for the next `yield`. */
  checkpoint(): void;
}

/** A run of a method. It yields each outer iterate, and a bare point after each inner step. */
export type Run = Generator<Iterate | Float64Array, Outcome>;

/** An outer algorithm. */
export interface Method {
  /** Shown in results and reports. */
  readonly name: string;
  /**
   * For a global search, the method that it runs from single points. The runner refines the answer
   * with this, and so does not repeat the search.
   */
  readonly local?: Method;
  /** Starts a run. The caller handles time limits, progress and cancellation between yields. */
  run(problem: Problem<unknown>, task: Task): Run;
}
