import { addScaled, dot, maxNorm } from "@inset/linalg/internal";
import { dropHeld, setScaled } from "./vectors.js";

/** A symmetric matrix that can only be applied. */
export interface Operator {
  /** Writes A·v, and returns vᵀAv. */
  multiply(v: Float64Array, product: Float64Array): number;
}

/** When conjugate gradients stop. */
export interface Truncation {
  /** The longest solution allowed. */
  readonly radius: number;
  /** The residual that may remain, relative to the right-hand side. */
  readonly accuracy: number;
  /** The most products. */
  readonly maxSteps: number;
}

/** Steihaug's conjugate gradients, for A·v = r within a ball. */
export class TruncatedCg {
  /** The last search direction: one of negative curvature, if `solve` met any. */
  readonly direction: Float64Array;
  readonly #operator: Operator;
  readonly #residual: Float64Array;
  readonly #product: Float64Array;

  constructor(operator: Operator, dimension: number) {
    this.#operator = operator;
    this.direction = new Float64Array(dimension);
    this.#residual = new Float64Array(dimension);
    this.#product = new Float64Array(dimension);
  }

  /** Replaces r with v, over the variables not held. Says whether a curvature was not positive. */
  solve(vector: Float64Array, held: Uint8Array, truncation: Truncation): boolean {
    const { radius, accuracy, maxSteps } = truncation;
    const { direction } = this;
    const residual = this.#residual;
    dropHeld(vector, held);
    // Both sides are scaled, since the square of an exponential penalty's gradient can overflow.
    const scale = 1 / Math.max(1, maxNorm(vector));
    setScaled(residual, scale, vector);
    direction.set(residual);
    vector.fill(0);
    let square = dot(residual, residual);
    const target = accuracy ** 2 * square;
    for (let step = 0; step < maxSteps && square > target; step++) {
      const curvature = scale * this.#operator.multiply(direction, this.#product);
      const toEdge = distanceToSphere(vector, direction, radius);
      const length = curvature > 0 ? Math.min(square / curvature, toEdge) : toEdge;
      addScaled(vector, length, direction);
      if (length === toEdge) return curvature <= 0;
      addScaled(residual, -length * scale, this.#product);
      dropHeld(residual, held);
      const previous = square;
      square = dot(residual, residual);
      setScaled(direction, square / previous, direction);
      addScaled(direction, 1, residual);
    }
    return false;
  }
}

/** The positive t with ‖from + t·direction‖ = radius. */
function distanceToSphere(from: Float64Array, direction: Float64Array, radius: number): number {
  const square = dot(direction, direction);
  const along = dot(from, direction) / square;
  const spare = Math.max(0, radius ** 2 - dot(from, from)) / square;
  return Math.sqrt(along ** 2 + spare) - along;
}
