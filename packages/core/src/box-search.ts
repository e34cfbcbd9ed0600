import type { Box } from "./box.js";
import type { ExpressionGraph } from "./expression-graph.js";

/** A minimisation, as the parts of a branch and bound see it. */
export interface SearchProblem {
  /** The objective and the rows. */
  readonly graph: ExpressionGraph;
  /** Holds every box of the search. */
  readonly variables: Box;
  /** The limits of the rows. */
  readonly constraints: Box;
  /** Throws when time is up. Call it inside long work. */
  readonly checkpoint?: () => void;
}

/** What a {@link BoundingRule} learns about a box. */
export interface BoxBound {
  /** No feasible point of the box has an f below both this and the cutoff. Infinity will do if none is left. */
  readonly bound: number;
  /** A point of the box where the optimum may be. */
  readonly point?: Float64Array;
  /** For each variable, how much of the bound's weakness is due to its width. */
  readonly blame?: Float64Array;
}

/**
 * Bounds f on a box, whose sides may be infinite. It may narrow the box in place, but keeps each
 * feasible point with f ≤ `cutoff`. `depth` counts the splits that led to the box.
 */
export type BoxBounder = (box: Box, cutoff: number, depth: number) => BoxBound;

/** A way to bound the objective from below on a box. */
export interface BoundingRule {
  /** Shown in errors. */
  readonly name: string;
  /** Does the work that all boxes of one search share. */
  prepare(problem: SearchProblem): BoxBounder;
}

/** Where to cut a box in two. */
export interface Split {
  /** The place of a variable in x. */
  readonly variable: number;
  /** Strictly between that variable's limits. */
  readonly at: number;
}

/** Chooses a cut of a finite box, or none if it has no side left that doubles can divide. */
export type BoxSplitter = (box: Box, found: BoxBound) => Split | undefined;

/** A way to divide boxes. Where nothing is blamed, repeated cuts must shrink every side. */
export interface BranchingRule {
  /** Shown in errors. */
  readonly name: string;
  /** Does the work that all boxes of one search share. The problem's variables are all bounded. */
  prepare(problem: SearchProblem): BoxSplitter;
}
