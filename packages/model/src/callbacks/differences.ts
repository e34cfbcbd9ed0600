import type { Variables } from "@inset/core";
import { floats } from "@inset/core/internal";

/** A function that fills `out` with its values at x. */
export type Sampler = (x: Float64Array, out: Float64Array) => void;

/** Balances rounding against truncation in a second-order formula: about ∛ε. */
export const centralStep = 6e-6;

/** Finite differences of one function, which never step outside the bounds. */
export class Differences {
  private readonly variables: Variables;
  private readonly sample: Sampler;
  private readonly point: Float64Array;
  private readonly centre: Float64Array;
  private readonly near: Float64Array;
  private readonly far: Float64Array;
  private hasCentre = false;

  /** The function has `size` values. */
  constructor(variables: Variables, size: number, sample: Sampler) {
    this.variables = variables;
    this.sample = sample;
    this.point = floats(variables.start.length);
    this.centre = floats(size);
    this.near = floats(size);
    this.far = floats(size);
  }

  /** Fills `out` by rows with the Jacobian, to second order, by two samples for each variable. */
  secondOrder(x: Float64Array, out: Float64Array, relativeStep = centralStep): void {
    const { lower, upper } = this.variables;
    this.moveTo(x);
    for (let column = 0; column < x.length; column++) {
      const above = upper[column] - x[column];
      const below = x[column] - lower[column];
      const step = this.step(column, relativeStep);
      if (step <= Math.min(above, below) && this.central(column, step, out)) continue;
      const forward = Math.min(step, above / 2);
      const backward = -Math.min(step, below / 2);
      const [first, second] = above >= below ? [forward, backward] : [backward, forward];
      if (!this.oneSided(column, first, out) && second !== 0) this.oneSided(column, second, out);
    }
  }

  /** Fills `out` by rows with the Jacobian, to first order, by one sample for each variable. */
  firstOrder(x: Float64Array, out: Float64Array, relativeStep: number): void {
    const { lower, upper } = this.variables;
    this.moveTo(x);
    for (let column = 0; column < x.length; column++) {
      const size = relativeStep * this.scale(column);
      const step = upper[column] - x[column] >= x[column] - lower[column] ? size : -size;
      if (!this.chord(column, step, out)) this.chord(column, -step, out);
    }
  }

  /** The step of `secondOrder` at its latest point. It shrinks near a bound, where log is singular. */
  step(column: number, relativeStep: number): number {
    const { lower, upper } = this.variables;
    const clearance = Math.min(
      upper[column] - this.point[column],
      this.point[column] - lower[column],
    );
    const longest = relativeStep * this.scale(column);
    return Math.min(longest, Math.max(clearance / 64, longest / 256));
  }

  private moveTo(x: Float64Array): void {
    this.point.set(x);
    this.hasCentre = false;
  }

  /** The size of a variable. Narrow bounds or a small start show that it is less than 1. */
  private scale(column: number): number {
    const { lower, upper, start } = this.variables;
    const byStart = start[column] === 0 ? 1 : Math.max(Math.abs(start[column]), 1e-2);
    const typical = Math.min(1, upper[column] - lower[column], byStart);
    return Math.max(Math.abs(this.point[column]), typical);
  }

  /** Samples with one variable moved, and returns the step that rounding and the bounds allow. */
  private sampleAt(column: number, step: number, out: Float64Array): number {
    const { point } = this;
    const { lower, upper } = this.variables;
    const original = point[column];
    const moved = Math.min(Math.max(original + step, lower[column]), upper[column]);
    point[column] = moved;
    this.sample(point, out);
    point[column] = original;
    return moved - original;
  }

  private centreValues(): Float64Array {
    if (!this.hasCentre) this.sample(this.point, this.centre);
    this.hasCentre = true;
    return this.centre;
  }

  // Each formula writes one column, and returns false if it met the edge of the domain.

  private central(column: number, step: number, out: Float64Array): boolean {
    const { near, far, point } = this;
    const width = this.sampleAt(column, step, near) - this.sampleAt(column, -step, far);
    let total = 0;
    for (let row = 0; row < near.length; row++) {
      const slope = (near[row] - far[row]) / width;
      out[row * point.length + column] = slope;
      total += slope;
    }
    return Number.isFinite(total);
  }

  private oneSided(column: number, step: number, out: Float64Array): boolean {
    const { near, far, point } = this;
    const centre = this.centreValues();
    const short = this.sampleAt(column, step, near);
    const long = this.sampleAt(column, 2 * step, far);
    if (short === 0 || short === long) return this.chord(column, 2 * step, out);
    let total = 0;
    for (let row = 0; row < near.length; row++) {
      const nearSlope = (near[row] - centre[row]) / short;
      const farSlope = (far[row] - centre[row]) / long;
      const slope = (nearSlope * long - farSlope * short) / (long - short);
      out[row * point.length + column] = slope;
      total += slope;
    }
    return Number.isFinite(total);
  }

  /** A variable that cannot move has the slope 0. */
  private chord(column: number, step: number, out: Float64Array): boolean {
    const { near, point } = this;
    const centre = this.centreValues();
    const length = this.sampleAt(column, step, near);
    let total = 0;
    for (let row = 0; row < near.length; row++) {
      const slope = length === 0 ? 0 : (near[row] - centre[row]) / length;
      out[row * point.length + column] = slope;
      total += slope;
    }
    return Number.isFinite(total);
  }
}
