import type { Variables } from "@inset/core";
import { areEqual, floats } from "@inset/core/internal";
import { measureNoise } from "./noise.js";
import { addSecondDifferences } from "./second-differences.js";
import { type Sampler, Stencil } from "./stencil.js";
import { cleanStep, noisyStep } from "./step-search.js";

export type { Sampler };

/** Balances rounding against truncation in a second-order formula: about ∛ε. */
export const centralStep = 6e-6;
/** Steps stay between these shares of a variable's size. A start at 0 may hide huge units. */
const STEP_RANGE = { shortest: 1e-13, longest: 0.1, fromZero: 1e5 };
/** A variable that starts below this may be small only by chance. */
const SMALL_START = 1e-2;

/** The variables, with what the user says of their sizes. */
export interface SizedVariables extends Variables {
  /** The distance over which each changes the functions markedly. */
  readonly scale?: Float64Array;
  /** The step of each, which is then not searched for. */
  readonly step?: Float64Array;
}

/**
 * Finite differences of one function, with steps that suit its noise and curvature. They never
 * leave the bounds, and depend on the point alone, not on earlier calls.
 */
export class Differences {
  readonly #variables: SizedVariables;
  readonly #sample: Sampler;
  readonly #stencil: Stencil;
  readonly #slopes: Float64Array;
  readonly #givenNoise: number | undefined;
  /** The steps for second differences that `jacobian` last chose, and where. */
  readonly #chosen: Record<"x" | "steps", Float64Array>;
  #measured: { x: Float64Array; noise: number } | undefined;
  #noiseAtStart: number | undefined;

  /** The function has `size` values. Its noise is measured unless it is given. */
  constructor(variables: SizedVariables, size: number, sample: Sampler, noise?: number) {
    const { length } = variables.start;
    this.#variables = variables;
    this.#sample = sample;
    this.#stencil = new Stencil(variables, size, sample);
    this.#slopes = floats(size);
    this.#givenNoise = noise;
    this.#chosen = { x: floats(length).fill(NaN), steps: floats(length) };
  }

  /** The noise of the values near x, beyond rounding. A function with none at the start has none. */
  noise(x: Float64Array): number {
    if (this.#givenNoise !== undefined) return this.#givenNoise;
    const { lower, upper, start } = this.#variables;
    this.#noiseAtStart ??= this.#measure(
      start.map((value, j) => Math.min(Math.max(value, lower[j]), upper[j])),
    );
    return this.#noiseAtStart && (this.#measure(x) || this.#noiseAtStart);
  }

  /** Fills `out` by rows with the Jacobian, to second order. Most variables take two samples. */
  jacobian(x: Float64Array, out?: Float64Array): void {
    const { start, step: given } = this.#variables;
    const [stencil, slopes, { steps }] = [this.#stencil, this.#slopes, this.#chosen];
    const noise = this.noise(x);
    stencil.moveTo(x);
    const height = stencil.centre.reduce((sum, value) => sum + Math.abs(value), 0);
    const share = Math.max(centralStep, Math.min(SMALL_START, Math.cbrt(noise / height) || 0));
    this.#chosen.x.fill(NaN);
    for (let column = 0; column < x.length; column++) {
      const size = this.#size(x, column);
      const reach = STEP_RANGE[start[column] === 0 && noise === 0 ? "fromZero" : "longest"];
      const read = (step: number) => stencil.parabola(column, step, slopes);
      const shortest = STEP_RANGE.shortest * Math.max(Math.abs(x[column]), centralStep * size);
      const first = Math.max(shortest, share * size);
      const longest = reach * Math.max(1, size);
      const search = { read, slopes, height, first, shortest, longest };
      if (given || !Number.isFinite(height)) steps[column] = read(given?.[column] ?? first).step;
      else steps[column] = noise > 0 ? noisyStep(search, noise) : cleanStep(search);
      if (out) this.#copyColumn(column, out);
    }
    this.#chosen.x.set(x);
  }

  /** Adds to a full matrix the Hessian of the sum of the values, each times its weight. */
  addHessian(x: Float64Array, weights: Float64Array, matrix: Float64Array): void {
    if (weights.every((weight) => weight === 0)) return;
    if (!areEqual(x, this.#chosen.x)) this.jacobian(x);
    const { lower, upper } = this.#variables;
    const values = floats(weights.length);
    const weighted = (point: Float64Array) => {
      this.#sample(point, values);
      return values.reduce((sum, value, row) => sum + (weights[row] && weights[row] * value), 0);
    };
    const { steps } = this.#chosen;
    addSecondDifferences(weighted, { x, lower, upper, steps }, matrix);
  }

  /** Fills `out` by rows with the Jacobian, to second order, with the steps of `step`. */
  secondOrder(x: Float64Array, out: Float64Array, relativeStep: number): void {
    this.#stencil.moveTo(x);
    for (let column = 0; column < x.length; column++) {
      this.#stencil.parabola(column, this.step(column, relativeStep), this.#slopes);
      this.#copyColumn(column, out);
    }
  }

  /** Fills `out` by rows with the Jacobian, to first order, by one sample for each variable. */
  firstOrder(x: Float64Array, out: Float64Array, relativeStep: number): void {
    const { lower, upper } = this.#variables;
    const [stencil, slopes] = [this.#stencil, this.#slopes];
    stencil.moveTo(x);
    for (let column = 0; column < x.length; column++) {
      const size = relativeStep * this.#size(x, column, SMALL_START);
      const step = upper[column] - x[column] >= x[column] - lower[column] ? size : -size;
      if (!stencil.chord(column, step, slopes)) stencil.chord(column, -step, slopes);
      this.#copyColumn(column, out);
    }
  }

  /** The step of `secondOrder` at its latest point. It shrinks near a bound, where log is singular. */
  step(column: number, relativeStep: number): number {
    const { lower, upper } = this.#variables;
    const { point } = this.#stencil;
    const clearance = Math.min(upper[column] - point[column], point[column] - lower[column]);
    const longest = relativeStep * this.#size(point, column, SMALL_START);
    return Math.min(longest, Math.max(clearance / 64, longest / 256));
  }

  /** The size of a variable. Narrow bounds or a small start show that it is less than 1. */
  #size(x: Float64Array, column: number, least = centralStep * SMALL_START): number {
    const { lower, upper, start, scale } = this.#variables;
    if (scale) return scale[column];
    const byStart = start[column] === 0 ? 1 : Math.max(Math.abs(start[column]), least);
    return Math.max(Math.abs(x[column]), Math.min(1, upper[column] - lower[column], byStart));
  }

  #measure(x: Float64Array): number {
    if (this.#measured && areEqual(x, this.#measured.x)) return this.#measured.noise;
    const { lower, upper } = this.#variables;
    const sizes = x.map((_, column) => this.#size(x, column));
    const noise = measureNoise(this.#sample, this.#slopes.length, { x, sizes, lower, upper });
    this.#measured = { x: x.slice(), noise };
    return noise;
  }

  #copyColumn(column: number, out: Float64Array): void {
    const { length } = this.#variables.start;
    for (let row = 0; row < this.#slopes.length; row++)
      out[row * length + column] = this.#slopes[row];
  }
}
