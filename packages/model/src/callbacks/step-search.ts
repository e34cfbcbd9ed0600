import type { Reading } from "./stencil.js";

/** The most steps that are tried for one variable. */
const ROUNDS = 12;
/** The factor by which a step that may be too long shrinks, and the most by which one grows. */
const FACTOR = { shrink: 8, grow: 100 };
/** In rounding errors: a first and a second difference that are both below these have few digits. */
const FAINT = { rise: 1e7, bend: 1e3 };
/** An error in the slope costs no more than the second difference. This is about 1e-9 of the value. */
const HARMLESS_BEND = 5e6;
/** Each term of the Taylor series should be this share of the one before, or at worst that. */
const DECAY = { wanted: 1e-4, fair: 1e-2 };
/** A smooth function's second difference goes as the step squared, to within this factor. */
const QUADRATIC = 1.5;
/** Around a kink, a step changes the value by at most so many rounding errors: about 1e-7 of it. */
const KINK_WIDTH = 5e8;
/** Second differences take steps this many times as long: ε^¼ against ∛ε for a smooth function. */
const CURVATURE_STEP = { smooth: 20, kinked: 1.5 };
/** A noisy function's second difference should be so many times its noise, within this factor. */
const NOISY_BEND = { noises: 300, within: 4 };

/** The search for one variable's step. It leaves the best slopes, and gives a step for curvatures. */
export interface StepSearch {
  /** Samples with a step, and writes `slopes`. */
  read(step: number): Reading;
  /** Those of the latest reading. */
  readonly slopes: Float64Array;
  /** The step to try first. */
  readonly first: number;
  /** The least step allowed. */
  readonly shortest: number;
  /** The greatest step allowed. */
  readonly longest: number;
  /** The size of the function's values. */
  readonly height: number;
}

/** For a function that has only rounding errors. The first step nearly always stands. */
export function cleanStep(search: StepSearch): number {
  const { read, slopes, shortest, longest } = search;
  const rounding = Number.EPSILON * search.height;
  const isFaint = ({ rise, bend }: Reading) =>
    rise + bend > 0 && rise < FAINT.rise * rounding && bend < FAINT.bend * rounding;
  const isStraight = ({ rise, bend }: Reading) =>
    Number.isFinite(rise) && bend <= Math.max(HARMLESS_BEND * rounding, DECAY.wanted * rise);
  let reading = read(search.first);
  for (let step = search.first; isFaint(reading) && step < longest; ) {
    step = Math.min(longest, step * FACTOR.grow);
    reading = read(step);
  }
  let lastError = Infinity;
  let isKinked = false;
  for (let round = 0; round < ROUNDS && reading.step / FACTOR.shrink >= shortest; round++) {
    // Across a kink the slopes are those of a smoothed function, if the width is always the same.
    if (isKinked ? reading.rise + reading.bend <= KINK_WIDTH * rounding : isStraight(reading))
      break;
    const [long, longSlopes] = [reading, slopes.slice()];
    reading = read(long.step / FACTOR.shrink);
    const change = slopes.reduce((sum, slope, row) => sum + Math.abs(slope - longSlopes[row]), 0);
    const error = (change * long.step) / long.bend;
    const excess = (reading.bend * FACTOR.shrink ** 2) / long.bend;
    isKinked = excess > QUADRATIC && reading.bend > FAINT.bend * rounding;
    // An error that was small and grows again comes from cancellation within the function.
    if (lastError <= DECAY.fair && !(error < lastError)) {
      slopes.set(longSlopes);
      return CURVATURE_STEP.smooth * long.step;
    }
    if (!isKinked && error <= DECAY.wanted) return CURVATURE_STEP.smooth * long.step;
    lastError = isKinked ? Infinity : error;
  }
  return CURVATURE_STEP[isKinked ? "kinked" : "smooth"] * reading.step;
}

/** For a noisy function: the step over which its curvature stands well clear of the noise. */
export function noisyStep(search: StepSearch, noise: number): number {
  const { read, slopes, height } = search;
  // The cube root balances noise against truncation, as it does for rounding.
  const target = noise * Math.max(NOISY_BEND.noises, Math.cbrt(height / noise));
  let { shortest, longest } = search;
  let reading = read(search.first);
  for (let round = 0, step = search.first; round < ROUNDS; round++) {
    const shortfall = target / (reading.bend + noise) || 0;
    if (shortfall < NOISY_BEND.within && shortfall > 1 / NOISY_BEND.within) break;
    if (shortfall > 1) shortest = step;
    else longest = step;
    if (longest < 2 * shortest) break;
    const next = step * Math.max(Math.sqrt(shortfall), 1 / FACTOR.grow);
    const isBracketed = shortest > search.shortest && longest < search.longest;
    step = isBracketed
      ? Math.sqrt(shortest * longest)
      : Math.min(Math.max(next, shortest), longest);
    reading = read(step);
  }
  // Over so long a step truncation biases the slopes. Richardson's extrapolation removes that.
  const long = slopes.slice();
  read(reading.step / 2);
  for (let row = 0; row < slopes.length; row++) slopes[row] += (slopes[row] - long[row]) / 3;
  return reading.step;
}
