import type { Box } from "./box.js";
import type { ExpressionGraph } from "./expression-graph.js";

/** How a fact is known. A sampled fact may steer a run, but never proves a result. */
export type Basis = "derived" | "declared" | "sampled";

/** A fact on which a result rests. */
export interface Assumption {
  /** The fact, in words. */
  readonly statement: string;
  /** How it is known. */
  readonly basis: Basis;
}

/** The shape of a function, as far as it is established. */
export type Curvature = "affine" | "convex" | "concave" | "unknown";

/** The shapes of a problem's functions over a box. */
export interface Curvatures {
  /** Of the minimised objective f. */
  readonly objective: Curvature;
  /** Of each row. */
  readonly rows: readonly Curvature[];
  /** Present when some quadratic form is semidefinite only to within rounding. */
  readonly toRounding?: {
    /** A tiny δ ≥ 0 such that the Lagrangian, if its terms seem convex, is so plus Σ δⱼxⱼ²/2. */
    deficits(lagrangian: Lagrangian): Float64Array;
  };
  /**
   * A term, as an abridged formula, that keeps a row from the shape that its limits call for. With
   * no row, one that keeps the objective from being convex.
   */
  obstacle?(row?: number): string | undefined;
}

/** The end of bound propagation: a box that holds every point asked for, or proof of none. */
export type Propagation =
  | {
      /** Propagation found no conflict. */
      readonly kind: "box";
      /** Holds every point asked for. */
      readonly box: Box;
    }
  | {
      /** There is no such point. */
      readonly kind: "conflict";
      /** The rows in conflict. */
      readonly rows: readonly number[];
    };

/** The Lagrangian w·f + yᵀc, by its weights. */
export interface Lagrangian {
  /** w, the weight of the objective. */
  readonly objectiveWeight: number;
  /** y, the weight of each row. */
  readonly multipliers: Float64Array;
  /** Weights ρ ≥ 0 of further terms ρ·c²/2, for affine rows. Leaving them out is always safe. */
  readonly penalties?: Float64Array;
}

/** Bounds on the rounding errors of what a problem computes at one point. */
export interface RoundingErrors {
  /** Of f. */
  readonly objective: number;
  /** Of each row. */
  readonly rows: Float64Array;
  /** Of each entry of ∇f. */
  readonly gradient: Float64Array;
  /** Of each entry of the Jacobian. */
  readonly jacobian: Float64Array;
}

/** Facts about a problem's functions. Every answer errs on the safe side. */
export interface Analysis {
  /** Whether the facts were derived from expressions or declared by the user. */
  readonly basis: Exclude<Basis, "sampled">;
  /** The shape of each function on the part of the box where it is defined, which must be convex. */
  curvatures(box: Box): Curvatures;
  /** Encloses the feasible points with f ≤ `objectiveLimit`. */
  propagate?(objectiveLimit: number): Propagation;
  /** A number that f does not fall below on the box, whatever its shape. */
  floor?(box: Box): number;
  /** For a convex Lagrangian, a μ ≥ 0 such that it stays convex on the box less Σ μⱼxⱼ²/2. */
  moduli?(lagrangian: Lagrangian, box: Box): Float64Array;
  /** A Euclidean Lipschitz constant L of f on the box, or Infinity. */
  lipschitz?(box: Box): number;
  /** How far the computed values at x can be from the true ones. */
  rounding?(x: Float64Array): RoundingErrors;
  /** The functions as formulas. Callbacks have none, and a restated problem need not. */
  graph?(): ExpressionGraph;
}
