import type { Box } from "@inset/core";
import { floats } from "@inset/core/internal";
import type { Sampler } from "./stencil.js";

/** A kink or a jump spoils at most four of a table's differences, which leaves their median alone. */
const POINTS = 13;
/** As shares of the variables' sizes. The wider ones are for a function that did not change. */
const SPACINGS = { always: [1e-7, 1e-4], ifFlat: [1e-3, 1e-2] };
/** The median size of the third and fourth differences of unit noise: 0.674·√C(2k, k). */
const MEDIANS = { third: 3.02, fourth: 5.64 };
/** Noise gives one level at both orders, within this factor. A smooth function's levels fall. */
const AGREEMENT = 2.5;
/** As shares of the function's size: less is rounding, and more is the function's own shape. */
const LEVELS = { least: 1e-12, most: 0.02 };

/** Where a function's noise is measured. */
export interface Neighbourhood extends Box {
  /** The point. */
  readonly x: Float64Array;
  /** The size of each variable. */
  readonly sizes: Float64Array;
}

/**
 * The standard deviation of a function's noise, summed over its `size` values, or 0 if it has only
 * rounding errors. It is read from difference tables along a line, after Moré and Wild (2011).
 */
export function measureNoise(sample: Sampler, size: number, around: Neighbourhood): number {
  for (const spacing of [...SPACINGS.always, ...SPACINGS.ifFlat]) {
    const tables = tabulate(sample, size, around, spacing);
    const noise = tables.reduce((sum, values) => sum + levelOf(values, spacing), 0);
    if (noise > 0) return noise;
    if (spacing !== SPACINGS.always[0] && !tables.every(isMostlyFlat)) break;
  }
  return 0;
}

/** Each value at even steps along a line that leads away from the nearer bounds. */
function tabulate(sample: Sampler, size: number, around: Neighbourhood, spacing: number) {
  const { x, sizes, lower, upper } = around;
  const steps = x.map((value, j) => {
    const [above, below] = [upper[j] - value, value - lower[j]];
    // Uneven shares, so that no symmetry hides the change.
    const share = 0.5 + ((0.618034 * (j + 1)) % 1);
    const length = Math.min(share * spacing * sizes[j], Math.max(above, below) / POINTS);
    // A step that doubles hold exactly adds no noise of its own.
    return value + (above >= below ? length : -length) - value;
  });
  const tables = Array.from({ length: size }, (): number[] => []);
  const [point, values] = [floats(x.length), floats(size)];
  for (let k = 0; k < POINTS; k++) {
    for (let j = 0; j < x.length; j++) point[j] = x[j] + k * steps[j];
    sample(point, values);
    for (let row = 0; row < size; row++) tables[row].push(values[row]);
  }
  return tables;
}

function levelOf(values: number[], spacing: number): number {
  if (!values.every(Number.isFinite) || isMostlyFlat(values)) return 0;
  const thirds = differenced(differenced(differenced(values)));
  const third = medianSize(thirds) / MEDIANS.third;
  const fourth = medianSize(differenced(thirds)) / MEDIANS.fourth;
  const turns = thirds.filter((value, k) => value * thirds[k - 1] < 0).length;
  if (turns < 3 || third > AGREEMENT * fourth) return 0;
  const level = Math.max(third, fourth);
  const height = medianSize(values);
  const change = medianSize(differenced(values));
  const isRounding = level <= LEVELS.least * Math.max(height, change / spacing);
  return isRounding || level > LEVELS.most * Math.max(height, POINTS * change) ? 0 : level;
}

function isMostlyFlat(values: number[]): boolean {
  return medianSize(differenced(values)) === 0;
}

function differenced(values: number[]): number[] {
  return values.slice(1).map((value, k) => value - values[k]);
}

function medianSize(values: number[]): number {
  return values.map(Math.abs).sort((a, b) => a - b)[values.length >> 1];
}
