import type { Constraints, Variables } from "@inset/core";
import type { Graph } from "./graph.js";

/** The linear part of each function, by compressed rows. */
export interface LinearParts {
  /** Function i holds the entries from `rowStarts[i]` up to `rowStarts[i + 1]`. */
  readonly rowStarts: Int32Array;
  /** The variable of each entry, in any order. Repeats add up. */
  readonly columns: Int32Array;
  /** The coefficient of each entry. */
  readonly values: Float64Array;
}

/** Terms value·x[first]·x[second], with no factor ½, in any order. Repeats add up. */
export interface QuadraticParts {
  /** The function that each term belongs to. */
  readonly functions: Int32Array;
  /** One variable of each term. */
  readonly first: Int32Array;
  /** The other, which may be the same. */
  readonly second: Int32Array;
  /** The coefficient of each term. */
  readonly values: Float64Array;
}

/**
 * A problem as data. With m rows there are m + 1 functions: the rows, and then the objective.
 * Each is the value of its root, plus its linear terms, plus its quadratic terms, in that order.
 */
export interface Definition {
  /** What to do with the objective, which is stated as the user wrote it. */
  readonly sense: "minimize" | "maximize";
  /** The unknowns. */
  readonly variables: Variables;
  /** The limits and names of the rows. */
  readonly constraints: Omit<Constraints, "linear">;
  /** Holds the roots. It may be empty. */
  readonly graph: Graph;
  /** The node of each function, or −1. Any node will do, also an affine or a constant one. */
  readonly roots: Int32Array;
  /** The linear terms. */
  readonly linear: LinearParts;
  /** The quadratic terms. */
  readonly quadratic?: QuadraticParts;
}
