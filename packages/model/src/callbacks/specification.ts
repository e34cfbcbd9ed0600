import type { MatrixLike } from "../input.js";

/** One limit for all entries, or one for each. */
export type CallbackLimits = number | ArrayLike<number>;

/**
 * The `[row, column]` of each entry of a matrix that can be nonzero, from 0 and in any order. Its
 * callback then returns one number for each pair, and those of a repeated pair add up. Of a Hessian's
 * `[i, j]` and `[j, i]`, list only one. With no callback, the entries come from a few differences.
 */
export type CallbackPattern = readonly ArrayLike<number>[];

/** The constraint min ≤ value(x) ≤ max, with one row or several. */
export interface CallbackConstraint {
  /** Gives a number or a list of fixed length. NaN means that x is outside the domain. */
  readonly value: (x: number[]) => number | ArrayLike<number>;
  /** The lower limit. There is none by default. */
  readonly min?: CallbackLimits;
  /** The upper limit. There is none by default. */
  readonly max?: CallbackLimits;
  /** Sets both limits. */
  readonly equals?: CallbackLimits;
  /** A row of derivatives for each value. For a single value, its gradient will do. */
  readonly jacobian?: (x: number[]) => ArrayLike<number> | MatrixLike;
  /** The sum of the Hessians of the values, each times its weight. */
  readonly hessian?: (x: number[], weights: number[]) => ArrayLike<number> | MatrixLike;
  /** Makes `jacobian` sparse. A row is a value, and a column is a variable. */
  readonly jacobianPattern?: CallbackPattern;
  /** Makes `hessian` sparse. */
  readonly hessianPattern?: CallbackPattern;
  /** Declares that the values are affine in x. */
  readonly linear?: boolean;
  /** With `convex`, declares that each value is strongly convex (or concave) with this modulus. */
  readonly modulus?: number;
  /** The name in results. By default it is `subjectTo[i]`. */
  readonly name?: string;
}

/** What `fromCallbacks` takes. Each callback gets a copy of x, which is within the bounds. */
export interface CallbackSpecification {
  /** The first guess, which also tells the number of variables. */
  readonly start: ArrayLike<number>;
  /** The lower bounds. There are none by default. */
  readonly min?: CallbackLimits;
  /** The upper bounds. There are none by default. */
  readonly max?: CallbackLimits;
  /** The objective to make least. NaN means that x is outside the domain. */
  readonly minimize?: (x: number[]) => number;
  /** The objective to make greatest, in place of `minimize`. */
  readonly maximize?: (x: number[]) => number;
  /** The misfit of each observation, in place of `minimize`. The objective is their sum of squares. */
  readonly residuals?: (x: number[]) => ArrayLike<number>;
  /** A row of derivatives for each of the `residuals`. */
  readonly jacobian?: (x: number[]) => MatrixLike;
  /** The gradient of the objective. */
  readonly gradient?: (x: number[]) => ArrayLike<number>;
  /** The Hessian of the objective, as a full matrix or as the entries of `hessianPattern`. */
  readonly hessian?: (x: number[]) => ArrayLike<number> | MatrixLike;
  /** Makes `hessian` sparse. Empty, it says that the objective is linear. */
  readonly hessianPattern?: CallbackPattern;
  /** For finite differences, the distance over which each variable changes the functions markedly. */
  readonly scale?: number | ArrayLike<number>;
  /** The step of finite differences in each variable. By default it suits the noise and curvature. */
  readonly step?: number | ArrayLike<number>;
  /** The standard deviation of the objective's errors. Without `gradient`, it is measured by default. */
  readonly noise?: number;
  /** The constraints. */
  readonly subjectTo?: readonly CallbackConstraint[];
  /**
   * What stands in for Hessians that are not given. By default, differences up to 200 variables
   * (20 where gradients are missing too), quasi-Newton updates up to 500, and then nothing, which
   * leaves the method to learn a limited-memory Hessian.
   */
  readonly missingHessians?: "differences" | "quasi-newton" | "none";
  /**
   * Declares that the objective is convex within the bounds (concave if maximised), that each
   * value with a `max` is convex, and that each with a `min` is concave. This is not checked.
   */
  readonly convex?: boolean;
  /** With `convex`, declares a μ such that the objective stays so less μ‖x‖²/2. */
  readonly modulus?: number;
  /** Declares a Euclidean Lipschitz constant L of the objective within the bounds. */
  readonly lipschitz?: number;
}
