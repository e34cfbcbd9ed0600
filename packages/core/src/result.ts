import type { Assumption } from "./analysis.js";
import type { Shaped } from "./layout.js";
import type { Diagnostics, DiscardReason, Outcome, Proof } from "./method.js";

/** A certificate with a proved bound on the optimum. */
export interface ProvedCertificate {
  /** How it was proved. */
  readonly kind: Proof["kind"];
  /** A lower bound on the optimum when minimising, an upper one when maximising. */
  readonly bound: number;
  /** How far the objective can be from the optimum. Infinity if x is not feasible. */
  readonly gap: number;
  /** What the proof rests on. */
  readonly assumptions: readonly Assumption[];
}

/** A certificate without a bound. */
export interface UnprovedCertificate {
  /**
   * "estimate": the problem is convex, but the gap is only estimated. "local": the claim is about
   * the neighbourhood of x. "infeasibility": it is proved that no point is feasible. "none":
   * nothing is claimed.
   */
  readonly kind: "estimate" | "local" | "infeasibility" | "none";
  /** There is no bound. */
  readonly bound: null;
  /** An estimate of the distance to the (local) optimum, where there is one. */
  readonly gap: number | null;
  /** What the claim rests on. */
  readonly assumptions: readonly Assumption[];
}

/** What is known about the distance from the optimum. */
export type Certificate = ProvedCertificate | UnprovedCertificate;

/** The largest violations at a point, in the problem's own units. */
export interface Violations {
  /** Of an inequality or a bound. */
  readonly inequality: number;
  /** Of an equality. */
  readonly equality: number;
}

/** The work that a run did. */
export interface Counts {
  /** Outer iterations: the paper's k. */
  readonly iterations: number;
  /** Steps of the inner minimizers. */
  readonly innerSteps: number;
  /** Evaluations of f and c. */
  readonly evaluations: number;
  /** Evaluations of their first derivatives. */
  readonly gradients: number;
  /** The boxes that branch and bound examined. */
  readonly nodes?: number;
}

/** One of the distinct local optima that a search saw. */
export interface LocalOptimum {
  /** The objective there, in the user's sense and units. */
  readonly objective: number;
  /** The point, in the order of the variables. */
  readonly x: readonly number[];
  /** How many starts led to it. */
  readonly count: number;
}

/** One run of a method within a solve. */
export interface Attempt {
  /** The method's name. */
  readonly method: string;
  /** Why it ran. */
  readonly reason: string;
  /** How it ended, by its own account. */
  readonly outcome: Outcome["kind"];
  /** Its outer iterations. */
  readonly iterations: number;
}

/**
 * One outer iteration. The objective is in the user's sense and units. The rest is in those of the
 * problem that the method saw, which a wrapper may have scaled.
 */
export interface TraceEntry extends Diagnostics {
  /** Counts from 1, over all attempts. */
  readonly iteration: number;
  /** The place of its attempt in the result's list, from 0. */
  readonly attempt: number;
  /** What the method was doing: "optimality", "restoration", or a word of its own. */
  readonly phase: string;
  /** The objective at the iterate. */
  readonly objective: number;
  /** The barrier parameter τ, or the penalty parameter C. */
  readonly parameter: number;
  /** The largest margin p by which a constraint is inset. */
  readonly margin: number;
  /** The time since the start. */
  readonly seconds: number;
}

/** What every result holds, whatever its status. */
export interface ResultBase<Values> {
  /** The outcome and its guarantee, for people. */
  readonly message: string;
  /** The point, in the order of the variables. */
  readonly x: readonly number[];
  /** The multipliers, in the order of the rows: positive at an upper limit, negative at a lower. */
  readonly y: readonly number[];
  /**
   * The multipliers of the bounds, in the order of the variables and with the signs of `y`. All are
   * 0 unless the status is `solved` or `almost-solved`. A result stored by an earlier release has none.
   */
  readonly z?: readonly number[];
  /** The objective at x, in the user's sense and units. */
  readonly objective: number;
  /** The point by name. */
  readonly values: Values;
  /** The named expressions at the point, if the model has any. */
  readonly expressions?: Readonly<Record<string, Shaped>>;
  /** The multipliers by name. */
  readonly multipliers: Readonly<Record<string, number>>;
  /** The multipliers of the bounds, by the names and in the shapes of `values`. */
  readonly boundMultipliers?: Values;
  /** What is known about the distance from the optimum. */
  readonly certificate: Certificate;
  /** The gap that was asked for. */
  readonly epsilon: number;
  /** How far x is from feasible. */
  readonly violations: Violations;
  /** The name of the method. */
  readonly method: string;
  /** Each run of a method, in order. A result stored by an earlier release has none. */
  readonly attempts?: readonly Attempt[];
  /** The distinct local optima that a multistart saw, the best first. */
  readonly optima?: readonly LocalOptimum[];
  /** Each iteration, if the option `trace` was set. */
  readonly trace?: readonly TraceEntry[];
  /** The work done. */
  readonly counts: Counts;
  /** The time taken. */
  readonly seconds: number;
}

/**
 * - `solved`: inequalities and bounds hold with no tolerance, and equalities to 1e-8 of their
 *   size. The objective is within ε of the optimum, which is a local one unless the problem is
 *   convex or the certificate has a bound.
 * - `almost-solved`: near such a point. The message says what is short, and by how much.
 * - `infeasible`: no point is feasible; the certificate says whether that is proved or local.
 * - `unbounded`: feasible points have an objective that improves without limit.
 * - `stopped`: time, iterations or the caller ended the run. x is the best point so far, and
 *   the certificate has any bound that a search had proved.
 * - `failed`: numerical trouble. x is the best point so far.
 */
export type Status = "solved" | "almost-solved" | "infeasible" | "unbounded" | "stopped" | "failed";

/** The answer to a problem. */
export type Result<Values = Record<string, number>> = ResultBase<Values> &
  (
    | {
        /** How the run ended. */
        readonly status: Exclude<Status, "infeasible">;
      }
    | {
        /** How the run ended. */
        readonly status: "infeasible";
        /**
         * The names of the rows that cannot hold together within the variable bounds, or of the
         * variables and rows whose own limits cross.
         */
        readonly conflict: readonly string[];
      }
  );

/** The state of a branch and bound, in the user's sense and units. */
export interface SearchProgress {
  /** The boxes examined so far. */
  readonly nodes: number;
  /** The boxes that wait to be examined. */
  readonly open: number;
  /** The objective at the best feasible point. Infinite until there is one. */
  readonly incumbent: number;
  /** The proved bound on the optimum. Infinite until there is one. */
  readonly bound: number;
  /** The distance between those two. */
  readonly gap: number;
}

/** A box that branch and bound has ruled out. */
export interface DiscardedBox {
  /** Its least corner, in the order of the variables. */
  readonly lower: readonly number[];
  /** Its greatest corner. */
  readonly upper: readonly number[];
  /** Why it was ruled out. */
  readonly reason: DiscardReason;
}

/** The state of a run after one outer iteration, in the user's terms. */
export interface Progress {
  /** Counts from 1. */
  readonly iteration: number;
  /** A copy of the current point. */
  readonly x: readonly number[];
  /** The objective there. */
  readonly objective: number;
  /** How far it is from feasible. */
  readonly violations: Violations;
  /** The penalty parameter C, or the barrier parameter τ. */
  readonly weight: number;
  /** The largest margin p by which a constraint is inset. */
  readonly margin: number;
  /** The state of the search, if the method is a branch and bound. */
  readonly search?: SearchProgress;
  /** This iteration's entry of the trace, if the option `trace` was set. */
  readonly trace?: TraceEntry;
  /** The time since the start. */
  readonly seconds: number;
}

/** What the caller can ask of a run. */
export interface RunOptions {
  /**
   * The absolute gap allowed. By default 1e-7·max(|f|, u), where u ≤ 1 is how much the objective
   * varies around the start. If |f| ends far below u, the run goes on towards 1e-7·|f|, as far as
   * rounding allows. The result's `epsilon` is the one that was met.
   */
  readonly epsilon?: number;
  /** Takes the place of 1e-7 in the default of `epsilon`. */
  readonly relativeEpsilon?: number;
  /** In seconds. No limit by default. */
  readonly timeLimit?: number;
  /** The most outer iterations. By default each method has its own limit. */
  readonly maxIterations?: number;
  /**
   * An earlier result for a problem of the same size, or any point. With `y` the method resumes near
   * the end of its path. Without it, `y` is estimated from any `z`.
   */
  readonly warmStart?: Pick<ResultBase<unknown>, "x" | "z"> &
    Partial<Pick<ResultBase<unknown>, "y">>;
  /** Records each iteration in the result's `trace`. */
  readonly trace?: boolean;
  /** Called after each outer iteration. Return "stop" to end the run. */
  onProgress?(progress: Progress): unknown;
  /** Called with each box that branch and bound rules out. */
  onDiscard?(box: DiscardedBox): void;
  /** An `AbortSignal` that ends the run with the best point so far. */
  readonly signal?: { readonly aborted: boolean };
}
