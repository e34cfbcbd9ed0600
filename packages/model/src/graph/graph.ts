/**
 * The operators of a graph: two leaves, then the binary ones, the unary ones and `logAddExp`.
 * Truth is 1 and falsehood 0, and any other number counts as true.
 */
export const Op = {
  /** The number `constants[node]`. */
  constant: 0,
  /** The variable with the index `left[node]`. */
  variable: 1,
  /** a + b. */
  add: 2,
  /** a − b. */
  subtract: 3,
  /** a·b. */
  multiply: 4,
  /** a/b. */
  divide: 5,
  /** aᵇ. */
  power: 6,
  /** The lesser of a and b. */
  min: 7,
  /** The greater of a and b. */
  max: 8,
  /** The angle of the point (b, a). */
  atan2: 9,
  /** The remainder of a/b, with the sign of a. */
  remainder: 10,
  /** b if a is true, and otherwise 0 even where b is undefined. */
  when: 11,
  /** a < b. */
  less: 12,
  /** a ≤ b. */
  lessOrEqual: 13,
  /** a = b. */
  equal: 14,
  /** a and b. Where a is false, b may be undefined. */
  and: 15,
  /** a or b. Where a is true, b may be undefined. */
  or: 16,
  /** −a. */
  negate: 17,
  /** a². */
  square: 18,
  /** √a. */
  sqrt: 19,
  /** eᵃ. */
  exp: 20,
  /** The natural logarithm. */
  log: 21,
  /** The decimal logarithm. */
  log10: 22,
  /** a·log a, which is 0 at 0. */
  xlogx: 23,
  /** |a|. */
  abs: 24,
  /** The sine. */
  sin: 25,
  /** The cosine. */
  cos: 26,
  /** The tangent. */
  tan: 27,
  /** The inverse sine. */
  asin: 28,
  /** The inverse cosine. */
  acos: 29,
  /** The inverse tangent. */
  atan: 30,
  /** The hyperbolic sine. */
  sinh: 31,
  /** The hyperbolic cosine. */
  cosh: 32,
  /** The hyperbolic tangent. */
  tanh: 33,
  /** The inverse hyperbolic sine. */
  asinh: 34,
  /** The inverse hyperbolic cosine. */
  acosh: 35,
  /** The inverse hyperbolic tangent. */
  atanh: 36,
  /** Rounds down. */
  floor: 37,
  /** Rounds up. */
  ceil: 38,
  /** 1 if a is false. */
  not: 39,
  /** log(1 + eᵃ), which does not overflow. */
  softplus: 40,
  /** 1/(1 + e⁻ᵃ). */
  sigmoid: 41,
  /** log(1 + a), accurate near 0. */
  log1p: 42,
  /** eᵃ − 1, accurate near 0. */
  expm1: 43,
  /** The error function. */
  erf: 44,
  /** Φ(a), the standard normal distribution function. */
  normcdf: 45,
  /** log Φ(a), which does not underflow. */
  logNormcdf: 46,
  /** log Γ(a), for a ≥ 0. */
  lgamma: 47,
  /** a²/2 where |a| ≤ 1, and |a| − ½ elsewhere. */
  huber: 48,
  /** log(eᵃ + eᵇ), which does not overflow. */
  logAddExp: 49,
} as const;

/** The code of an operator. */
export type Op = (typeof Op)[keyof typeof Op];

/** Expressions as numbered nodes, each after its operands. Some nodes may be unused. */
export interface Graph {
  /** The {@link Op} of each node. Its length is the number of nodes. */
  readonly ops: Uint8Array;
  /** The first operand a, or the index of a variable. Negative for a constant. */
  readonly left: Int32Array;
  /** The second operand b, or −1. */
  readonly right: Int32Array;
  /** The value of each constant node. */
  readonly constants: Float64Array;
  /** What new values of the parameters must keep true. */
  readonly orderings?: ReadonlyMap<number, Ordering>;
}

/** Two nodes that depend on no variable, of which one must be below the other. */
export interface Ordering {
  /** The node with the lower value. */
  readonly lesser: number;
  /** The node with the higher value. */
  readonly greater: number;
  /** Says what is wrong with these two values. */
  complaint(lesser: number, greater: number): string;
}
