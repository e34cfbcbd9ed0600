import type { Callback } from "./guard.js";
import type { DeclaredPattern } from "./patterns.js";

/** The objective or one constraint: functions that one callback computes together. */
export interface Block {
  /** The number of functions. */
  readonly size: number;
  /** Gives their values. */
  readonly value: Callback;
  /** Gives their gradients. */
  readonly jacobian: Callback | undefined;
  /** Gives the Hessian of the objective, or the weighted sum of those of a constraint. */
  readonly hessian: Callback | undefined;
  /** The entries that `jacobian` lists, if it is sparse. */
  readonly jacobianPattern?: DeclaredPattern;
  /** The entries that `hessian` lists, if it is sparse. */
  readonly hessianPattern?: DeclaredPattern;
  /** Declared to be affine. */
  readonly linear: boolean;
  /** The declared modulus of strong convexity, or 0. */
  readonly modulus: number;
  /** The declared noise of the values. */
  readonly noise?: number;
}
