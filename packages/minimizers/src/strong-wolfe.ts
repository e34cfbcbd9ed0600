import { checkOptions, type LinePoint, type LineSearch, requireNumber } from "@inset/core";
import { clamp } from "./vectors.js";

/** An interpolated step stays clear of the far end (Fletcher, §2.6). */
const FURTHEST_SHARE = 0.9;

/** Options of {@link strongWolfe}. */
export interface StrongWolfeOptions {
  /** The share of the decrease promised by the first slope that a step must give. Default 1e-4. */
  readonly decrease?: number;
  /** The share of the first slope that may remain, of either sign. Default 0.25. */
  readonly curvature?: number;
}

const MAX_TRIALS = 100;

/**
 * Finds a step with enough decrease and a small slope, lengthening or shortening the first guess.
 * Its interpolation is exact where a quadratic penalty switches on part of the way along the line.
 */
export function strongWolfe(options: StrongWolfeOptions = {}): LineSearch {
  checkOptions("strongWolfe", options, { decrease: "optional", curvature: "optional" });
  const { decrease = 1e-4, curvature = 0.25 } = options;
  requireNumber("strongWolfe.decrease", decrease, { above: 0, below: 0.5 });
  requireNumber("strongWolfe.curvature", curvature, { above: decrease, below: 1 });
  return {
    name: "strong Wolfe",
    search(line) {
      // An acceptable step lies between a short one, which still goes downhill, and a long one.
      let short: LinePoint = { step: 0, change: 0, slope: line.slope };
      let long: LinePoint | undefined;
      let best = short;
      let step = Math.min(1, line.limit);
      let earlierWidth = Infinity;
      for (let trial = 0; trial < MAX_TRIALS; trial++) {
        const point = line.at(step);
        const decreased = point.change < decrease * step * line.slope;
        if (decreased && Math.abs(point.slope) <= -curvature * line.slope) return step;
        if (decreased && point.change <= best.change) best = point;
        const previous = short;
        if (decreased && point.slope < 0) short = point;
        else long = point;
        if (!long) {
          if (step === line.limit) break;
          step = Math.min(extrapolate(previous, point), line.limit);
          continue;
        }
        const width = long.step - short.step;
        const slow = trial % 2 === 0 && width > earlierWidth / 2;
        if (trial % 2 === 0) earlierWidth = width;
        step = short.step + width * (slow ? 0.5 : interpolate(short, long));
        if (!(step > short.step && step < long.step)) step = short.step + width / 2;
        if (width <= line.resolution + 4 * Number.EPSILON * long.step) break;
      }
      return best.step;
    },
  };
}

/** Where the secant through two downhill slopes meets zero, within limits. */
function extrapolate(first: LinePoint, second: LinePoint): number {
  const rise = second.slope - first.slope;
  const ahead = rise > 0 ? (-second.slope / rise) * (second.step - first.step) : Infinity;
  return second.step + clamp(ahead, second.step / 2, 9 * second.step);
}

/** Guesses where the minimum lies between two points, as a share of their distance. */
function interpolate(short: LinePoint, long: LinePoint): number {
  const width = long.step - short.step;
  if (long.change === Infinity) return short.step === 0 ? 0.25 : 0.5;
  const excess = (long.change - short.change) / width - short.slope;
  const rise = long.slope - short.slope;
  // The model is a straight line that turns into a parabola for this last share of the way.
  const curved = (2 * excess) / rise;
  if (curved > 0 && curved <= 1) return 1 - curved * (long.slope / rise);
  return Math.min(-short.slope / (2 * excess), FURTHEST_SHARE);
}
