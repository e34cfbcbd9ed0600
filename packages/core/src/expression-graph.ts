/**
 * The operators of one operand. `xlogx` is a·log a, and 0 at 0. `softplus` is log(1 + eᵃ), and
 * `logNormcdf` the logarithm of `normcdf`. `huber` is a²/2 where |a| ≤ 1, and |a| − ½ elsewhere.
 */
// biome-ignore format: a table
export type UnaryOperator =
  | "negate" | "square" | "sqrt" | "abs" | "huber" | "floor" | "ceil" | "not"
  | "exp" | "expm1" | "log" | "log10" | "log1p" | "xlogx" | "softplus" | "sigmoid"
  | "sin" | "cos" | "tan" | "asin" | "acos" | "atan"
  | "sinh" | "cosh" | "tanh" | "asinh" | "acosh" | "atanh"
  | "erf" | "normcdf" | "logNormcdf" | "lgamma";

/**
 * The operators of two operands, a and b. Truth is 1 and falsehood 0, and any other number counts
 * as true. `when` is b if a is true, and else 0. Where a settles the value of `when`, `and` or
 * `or`, b may be undefined. `remainder` has the sign of a, and `logAddExp` is log(eᵃ + eᵇ).
 */
// biome-ignore format: a table
export type BinaryOperator =
  | "add" | "subtract" | "multiply" | "divide" | "power" | "remainder"
  | "min" | "max" | "atan2" | "logAddExp"
  | "less" | "lessOrEqual" | "equal" | "when" | "and" | "or";

/** One step of a formula. Its operands are places in the list of nodes, before its own. */
export type ExpressionNode =
  | {
      /** A number. */
      readonly kind: "constant";
      /** Its value. */
      readonly value: number;
    }
  | {
      /** An unknown. */
      readonly kind: "variable";
      /** Its place in x. */
      readonly index: number;
    }
  | {
      /** A function of one node. */
      readonly kind: "unary";
      /** Later releases may add operators. */
      readonly operator: UnaryOperator;
      /** The node a. */
      readonly operand: number;
    }
  | {
      /** A function of two nodes. */
      readonly kind: "binary";
      /** Later releases may add operators. */
      readonly operator: BinaryOperator;
      /** The node a. */
      readonly left: number;
      /** The node b. */
      readonly right: number;
    };

/** A problem's functions as formulas. Whatever depends on no variable is a constant. */
export interface ExpressionGraph {
  /** Each comes after its operands. Some may be unused. */
  readonly nodes: readonly ExpressionNode[];
  /** The node of the minimised objective f. */
  readonly objective: number;
  /** The node of each row. */
  readonly rows: readonly number[];
}
