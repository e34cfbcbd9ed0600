import { Matrix } from "ml-matrix";
import { dot, sum } from "../numbers.js";

/**
 * A family of functions. A "quadratic" may be flat in some directions, an "ellipsoid" is a strongly
 * convex quadratic, and "quasiconvex" is the arctangent of an ellipsoid, which is not convex.
 */
export type FunctionKind =
  "linear" | "quadratic" | "ellipsoid" | "log-sum-exp" | "quartic" | "quasiconvex";

/**
 * The function level + slopeᵀu + bend(u) of the offset u from the optimum, or its arctangent. The
 * bend is convex, and vanishes with its gradient at u = 0.
 */
export interface Shape {
  readonly kind: FunctionKind;
  readonly level: number;
  readonly slope: Float64Array;
  /** The bend is a function of the products of these with u. For log-sum-exp they sum to 0. */
  readonly directions: readonly Float64Array[];
  /** Whether a quadratic is written as monomials, which hides its convexity, or as squares. */
  readonly expanded: boolean;
}

/** The exponent of a bend that is a sum of powers. */
export function exponentOf({ kind }: Shape): number {
  return kind === "quartic" ? 4 : 2;
}

function logSumExp(exponents: readonly number[]): number {
  const largest = Math.max(...exponents);
  return largest + Math.log(sum(exponents.map((exponent) => Math.exp(exponent - largest))));
}

/** The function before any arctangent is taken, which is convex. */
export function convexValue(shape: Shape, offset: Float64Array): number {
  const products = shape.directions.map((direction) => dot(direction, offset));
  const bend =
    shape.kind === "log-sum-exp"
      ? logSumExp(products) - Math.log(products.length)
      : sum(products.map((product) => product ** exponentOf(shape)));
  return shape.level + dot(shape.slope, offset) + bend;
}

export function valueAt(shape: Shape, offset: Float64Array): number {
  const value = convexValue(shape, offset);
  return shape.kind === "quasiconvex" ? Math.atan(value) : value;
}

/** The first and second derivatives of the bend by each product, but for a rank-one part. */
function bendDerivatives(shape: Shape, offset: Float64Array): [number[], number[]] {
  const products = shape.directions.map((direction) => dot(direction, offset));
  if (shape.kind === "log-sum-exp") {
    const total = logSumExp(products);
    const shares = products.map((product) => Math.exp(product - total));
    return [shares, shares];
  }
  const power = exponentOf(shape);
  return [
    products.map((product) => power * product ** (power - 1)),
    products.map((product) => power * (power - 1) * product ** (power - 2)),
  ];
}

function convexGradient(shape: Shape, offset: Float64Array): Float64Array {
  const [first] = bendDerivatives(shape, offset);
  const gradient = shape.slope.slice();
  shape.directions.forEach((direction, k) => {
    for (let j = 0; j < gradient.length; j++) gradient[j] += first[k] * direction[j];
  });
  return gradient;
}

/** The slope of the arctangent, where one is taken. */
function outerSlope(shape: Shape, offset: Float64Array): number {
  return shape.kind === "quasiconvex" ? 1 / (1 + convexValue(shape, offset) ** 2) : 1;
}

export function gradientAt(shape: Shape, offset: Float64Array): Float64Array {
  const outer = outerSlope(shape, offset);
  return convexGradient(shape, offset).map((slope) => outer * slope);
}

export function hessianAt(shape: Shape, offset: Float64Array): Matrix {
  const hessian = Matrix.zeros(offset.length, offset.length);
  const addSquare = (vector: Float64Array, weight: number) => {
    for (let i = 0; i < vector.length; i++) {
      for (let j = 0; j < vector.length; j++) {
        hessian.set(i, j, hessian.get(i, j) + weight * vector[i] * vector[j]);
      }
    }
  };
  const outer = outerSlope(shape, offset);
  const [, second] = bendDerivatives(shape, offset);
  for (const [k, direction] of shape.directions.entries()) addSquare(direction, outer * second[k]);
  if (shape.kind === "log-sum-exp") {
    const mean = convexGradient(shape, offset).map((slope, j) => slope - shape.slope[j]);
    addSquare(mean, -1);
  } else if (shape.kind === "quasiconvex") {
    addSquare(convexGradient(shape, offset), -2 * convexValue(shape, offset) * outer ** 2);
  }
  return hessian;
}

/** The Hessian of a quadratic bend. */
export function quadraticPart(shape: Shape): Matrix {
  const origin = shape.slope.map(() => 0);
  return hessianAt({ ...shape, kind: "quadratic" }, origin);
}
