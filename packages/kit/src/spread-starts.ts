import type { Box } from "@inset/core";
import { halton, uniformSequence } from "./halton.js";

/** How many times its size a variable strays, nearby and far out, where no bound holds it. */
const REACH = { near: 10, far: 1e3 };

/** One variable's range, which holds its `centre`, and the size of a likely value. */
interface Axis {
  readonly lower: number;
  readonly upper: number;
  readonly centre: number;
  readonly size: number;
}

/** Maps a share in [0, 1) to a variable's value. */
type Spacing = (axis: Axis, share: number) => number;

const nearby: Spacing = ({ lower, upper, centre, size }, share) =>
  between(
    Math.max(lower, centre - REACH.near * size),
    Math.min(upper, centre + REACH.near * size),
    share,
  );

const evenly: Spacing = ({ lower, upper, centre, size }, share) =>
  between(
    finiteOr(lower, centre - REACH.near * size),
    finiteOr(upper, centre + REACH.near * size),
    share,
  );

/** Even in the logarithm, but linear around 0 if the range holds it. */
const byMagnitude: Spacing = ({ lower, upper, centre, size }, share) => {
  const unit = Math.max(0, lower, -upper) || size;
  const reach = REACH.far * Math.max(1, size);
  const from = Math.asinh(finiteOr(lower, centre - reach) / unit);
  const to = Math.asinh(finiteOr(upper, centre + reach) / unit);
  return unit * Math.sinh(between(from, to, share));
};

/** Options of {@link spreadStarts}. */
export interface SpreadOptions {
  /** A point of the box, around which an open range is sampled. */
  readonly centre: Float64Array;
  /** The size of a likely value of each variable, above 0. */
  readonly sizes: Float64Array;
  /** The same whole number gives the same points. Default 0. */
  readonly seed?: number;
}

/**
 * Endless points of a box, which may be unbounded, each in a new array. Half are spread evenly, a
 * quarter evenly over the orders of magnitude, and a quarter near the centre.
 */
export function* spreadStarts(
  box: Box,
  { centre, sizes, seed = 0 }: SpreadOptions,
): Generator<Float64Array, never> {
  const random = uniformSequence(seed);
  const [even, logarithmic, near] = [evenly, byMagnitude, nearby].map((spacing) => ({
    spacing,
    shares: halton(centre.length, random),
  }));
  for (;;) {
    // A range alone does not say where in it the answer is likely, so the spacings take turns.
    for (const { spacing, shares } of [even, logarithmic, even, near]) {
      yield shares.next().value.map((share, j) => {
        const [lower, upper] = [box.lower[j], box.upper[j]];
        const value = spacing({ lower, upper, centre: centre[j], size: sizes[j] }, share);
        return Math.min(upper, Math.max(lower, finiteOr(value, centre[j])));
      });
    }
  }
}

function between(from: number, to: number, share: number): number {
  return (1 - share) * from + share * to;
}

function finiteOr(value: number, otherwise: number): number {
  return Number.isFinite(value) ? value : otherwise;
}
