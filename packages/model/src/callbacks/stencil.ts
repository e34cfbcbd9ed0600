import type { Box } from "@inset/core";
import { floats } from "@inset/core/internal";

/** A function that fills `out` with its values at x. */
export type Sampler = (x: Float64Array, out: Float64Array) => void;

/** What three values along one variable show. Sizes are summed over the function's values. */
export interface Reading {
  /** The spacing that the bounds allowed. */
  readonly step: number;
  /** The size of the first difference. It is not finite beyond the edge of the domain. */
  readonly rise: number;
  /** The size of the second difference. */
  readonly bend: number;
}

/** Samples a function around one point, and never outside the bounds. */
export class Stencil {
  /** The point. */
  readonly point: Float64Array;
  /** The values there. */
  readonly centre: Float64Array;
  readonly #box: Box;
  readonly #sample: Sampler;
  readonly #near: Float64Array;
  readonly #far: Float64Array;

  /** The function has `size` values. */
  constructor(box: Box, size: number, sample: Sampler) {
    this.#box = box;
    this.#sample = sample;
    this.point = floats(box.lower.length);
    this.centre = floats(size);
    this.#near = floats(size);
    this.#far = floats(size);
  }

  /** Takes the values at a new point. */
  moveTo(x: Float64Array): void {
    this.point.set(x);
    this.#sample(this.point, this.centre);
  }

  /** Writes the slopes of a parabola: a central one, or else one on the side that has room. */
  parabola(column: number, step: number, slopes: Float64Array): Reading {
    const above = this.#box.upper[column] - this.point[column];
    const below = this.point[column] - this.#box.lower[column];
    if (step <= Math.min(above, below)) {
      const central = this.#through(column, step, -step, slopes);
      if (Number.isFinite(central.rise)) return central;
    }
    const [forward, backward] = [Math.min(step, above / 2), -Math.min(step, below / 2)];
    const [first, second] = above >= below ? [forward, backward] : [backward, forward];
    const reading = this.#through(column, first, 2 * first, slopes);
    if (Number.isFinite(reading.rise) || second === 0) return reading;
    return this.#through(column, second, 2 * second, slopes);
  }

  /** Writes the slopes of a chord, which are 0 if the variable cannot move. False if not finite. */
  chord(column: number, step: number, slopes: Float64Array): boolean {
    const length = this.#sampleAt(column, step, this.#near);
    for (let row = 0; row < slopes.length; row++) {
      slopes[row] = length === 0 ? 0 : (this.#near[row] - this.centre[row]) / length;
    }
    return slopes.every(Number.isFinite);
  }

  #through(column: number, first: number, second: number, slopes: Float64Array): Reading {
    const [near, far, centre] = [this.#near, this.#far, this.centre];
    const a = this.#sampleAt(column, first, near);
    const b = this.#sampleAt(column, second, far);
    const step = Math.abs(first);
    if (a === 0 || b === 0 || a === b) {
      return { step, rise: this.chord(column, second, slopes) ? 0 : NaN, bend: 0 };
    }
    let [rise, bend] = [0, 0];
    for (let row = 0; row < slopes.length; row++) {
      const nearSlope = (near[row] - centre[row]) / a;
      const farSlope = (far[row] - centre[row]) / b;
      slopes[row] = (nearSlope * b - farSlope * a) / (b - a);
      rise += Math.abs(slopes[row] * a);
      bend += Math.abs((2 * a * a * (farSlope - nearSlope)) / (b - a));
    }
    return { step, rise, bend };
  }

  /** Samples with one variable moved, and returns the step that rounding and the bounds allow. */
  #sampleAt(column: number, step: number, out: Float64Array): number {
    const { point } = this;
    const { lower, upper } = this.#box;
    const original = point[column];
    const moved = Math.min(Math.max(original + step, lower[column]), upper[column]);
    point[column] = moved;
    this.#sample(point, out);
    point[column] = original;
    return moved - original;
  }
}
