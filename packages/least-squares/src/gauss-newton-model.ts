import type { Box, Residuals } from "@inset/core";
import { floats } from "@inset/core/internal";
import { addScaled, dot, norm } from "@inset/linalg/internal";
import { type Columns, diagonalize, multiply, project, zeros } from "./columns.js";
import { FactoredJacobian } from "./jacobian.js";

/** A singular value below this share of the largest is rounding. */
const ROUNDING = 1e-14;
/** A damped step may be this much longer than the radius, as in Moré (1978). */
const RADIUS_SLACK = 1.1;
/** Newton's method finds the damping in two or three steps as a rule. */
const MOST_DAMPING_STEPS = 30;

/** The model ‖r + Jp‖² around a point, in the variables that no bound holds. */
export class GaussNewtonModel {
  /** D: the greatest length that each column of J has had, which makes steps free of units. */
  readonly scales: Float64Array;
  /** Jᵀr, half the gradient, and 0 for a variable that a bound holds. */
  readonly slopes: Float64Array;
  /** The number of variables that no bound holds. */
  freeCount = 0;
  readonly #box: Box;
  readonly #jacobian: FactoredJacobian;
  /** UΣ, V and Σ² of RD⁻¹, with 0 for a singular value that is rounding. */
  readonly #left: Columns;
  readonly #right: Columns;
  readonly #squares: Float64Array;
  /** Qᵀr. */
  readonly #reachable: Float64Array;
  readonly #long: Float64Array;
  readonly #short: Float64Array;
  readonly #image: Float64Array;

  constructor(residuals: Residuals, box: Box) {
    const size = box.lower.length;
    this.scales = floats(size);
    this.slopes = floats(size);
    this.#box = box;
    this.#jacobian = new FactoredJacobian(residuals, size);
    this.#left = zeros(size, size);
    this.#right = zeros(size, size);
    this.#squares = floats(size);
    this.#reachable = floats(size);
    this.#long = floats(residuals.count);
    this.#short = floats(size);
    this.#image = floats(size);
  }

  /** Builds the model at x, where the residuals have these values. False if J is not finite. */
  moveTo(x: Float64Array, values: Float64Array): boolean {
    if (!this.#jacobian.moveTo(x)) return false;
    const { basis, triangle } = this.#jacobian;
    const { lower, upper } = this.#box;
    this.#long.set(values);
    project(basis, this.#long, this.#reachable);
    this.freeCount = 0;
    for (let j = 0; j < x.length; j++) {
      const slope = dot(triangle[j], this.#reachable);
      const held =
        (x[j] === lower[j] && slope > 0) ||
        (x[j] === upper[j] && slope < 0) ||
        lower[j] === upper[j];
      this.slopes[j] = held ? 0 : slope;
      this.scales[j] = Math.max(this.scales[j], norm(triangle[j]));
      this.#left[j].fill(0);
      if (held) continue;
      this.freeCount++;
      addScaled(this.#left[j], 1 / (this.scales[j] || 1), triangle[j]);
    }
    diagonalize(this.#left, this.#right);
    const squares = this.#squares;
    for (let k = 0; k < x.length; k++) squares[k] = dot(this.#left[k], this.#left[k]);
    const least = ROUNDING ** 2 * Math.max(...squares);
    for (let k = 0; k < x.length; k++) if (squares[k] <= least) squares[k] = 0;
    return true;
  }

  /** ‖Dp‖. */
  lengthOf(step: Float64Array): number {
    let sum = 0;
    for (let j = 0; j < step.length; j++) sum += (this.scales[j] * step[j]) ** 2;
    return Math.sqrt(sum);
  }

  /** How far the model falls to its minimum. */
  decrement(): number {
    return this.#squares.reduce(
      (sum, square, k) => (square ? sum + dot(this.#left[k], this.#reachable) ** 2 / square : sum),
      0,
    );
  }

  /** How far the model falls along a step. */
  fall(step: Float64Array): number {
    const image = multiply(this.#jacobian.triangle, step, this.#image);
    return -2 * dot(image, this.#reachable) - dot(image, image);
  }

  /** The least λ whose step stays in the radius, by Newton's method on 1/‖Dp‖ (Hebden, 1973). */
  dampingFor(radius: number): number {
    let damping = 0;
    for (let count = 0; count < MOST_DAMPING_STEPS; count++) {
      let [squaredLength, decline] = [0, 0];
      for (let k = 0; k < this.#squares.length; k++) {
        if (this.#squares[k] === 0) continue;
        const part = dot(this.#left[k], this.#reachable) / (this.#squares[k] + damping);
        squaredLength += part * part;
        decline += (part * part) / (this.#squares[k] + damping);
      }
      const excess = Math.sqrt(squaredLength) / radius;
      if (!(excess > RADIUS_SLACK)) break;
      damping += ((excess - 1) * squaredLength) / decline;
    }
    return damping;
  }

  /** Writes the p that minimises ‖r + Jp‖² + λ‖Dp‖². */
  step(damping: number, out: Float64Array): void {
    this.#solve(this.#reachable, damping, out);
  }

  /** Writes the step that undoes what the model missed of the residuals' `change` over a step. */
  correction(step: Float64Array, change: Float64Array, damping: number, out: Float64Array): void {
    project(this.#jacobian.basis, change, this.#short);
    addScaled(this.#short, -1, multiply(this.#jacobian.triangle, step, this.#image));
    this.#solve(this.#short, damping, out);
  }

  /** Steps p whose images Jp are orthonormal: one for each free variable, if J has full rank. */
  axes(): Columns {
    return this.#right.flatMap((axis, k) => {
      const singular = Math.sqrt(this.#squares[k]);
      return singular ? [axis.map((share, j) => share / (singular * (this.scales[j] || 1)))] : [];
    });
  }

  #solve(target: Float64Array, damping: number, out: Float64Array): void {
    out.fill(0);
    for (let k = 0; k < out.length; k++) {
      const square = this.#squares[k];
      if (square) addScaled(out, -dot(this.#left[k], target) / (square + damping), this.#right[k]);
    }
    for (let j = 0; j < out.length; j++) out[j] /= this.scales[j] || 1;
  }
}
