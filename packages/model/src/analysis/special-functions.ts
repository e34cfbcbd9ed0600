import { digamma, lgamma, trigamma } from "../graph/gamma.js";
import {
  erf,
  erfSlope,
  logNormcdf,
  logNormcdfCurvature,
  logNormcdfSlope,
  normalDensity,
  normcdf,
} from "../graph/normal.js";
import { sigmoid, softplus } from "../graph/values.js";
import { TINY } from "./directed.js";
import {
  abs,
  add,
  clip,
  exp,
  hull,
  type Interval,
  type IntervalFunction,
  image,
  interval,
  log,
  multiply,
  NONNEGATIVE,
  negate,
  ONE,
  point,
  reciprocal,
  scale,
  sqrt,
  square,
  subtract,
  withSize,
} from "./interval.js";

/** Four times the error that `normal.ts` and `gamma.ts` state. */
const SPECIAL_ERROR = 2 ** -44;
/** Likewise for the curvature of log Φ. */
const CANCELLING_ERROR = 2 ** -40;
/** log Γ is least between these points, and above this value. */
const LGAMMA_DIP = { from: 1.4616321, to: 1.4616322, floor: -0.12148629053585 };

const PROBABILITY = /* @__PURE__ */ interval(0, 1);
const NONPOSITIVE = /* @__PURE__ */ interval(-Infinity, 0);

/** The image under a monotone function whose error at a value v is below relative·|v| + absolute. */
function monotone(
  f: (value: number) => number,
  a: Interval,
  absolute = TINY,
  relative = SPECIAL_ERROR,
): Interval {
  const first = f(a.low);
  const last = a.low === a.high ? first : f(a.high);
  const low = Math.min(first, last, Number.MAX_VALUE);
  const high = Math.max(first, last, -Number.MAX_VALUE);
  return interval(
    low - (Math.abs(low) * relative + absolute),
    high + (Math.abs(high) * relative + absolute),
  );
}

const positive = (f: (value: number) => number, a: Interval) => clip(monotone(f, a), NONNEGATIVE);

/** The range of an odd increasing function, which keeps the sign of its operand. */
function odd(f: (value: number) => number, a: Interval): Interval {
  return clip(monotone(f, a), interval(a.low < 0 ? -1 : 0, a.high > 0 ? 1 : 0));
}

/** The range of 1/(1 + e⁻ᵃ). */
export const logistic = (a: Interval) => clip(reciprocal(add(ONE, exp(negate(a)))), PROBABILITY);
/** The range of its derivative, which falls away on both sides of 0. */
export const logisticSlope = (a: Interval) => positive((u) => sigmoid(u) * sigmoid(-u), abs(a));

/** Below this, eᵃ is near the end of the doubles. */
const UNDERFLOWS = -700;

export const softplusOver: IntervalFunction = {
  // It lies below eᵃ, whose enclosure allows for underflow.
  range: (a) =>
    a.high < UNDERFLOWS
      ? interval(0, exp(a).high)
      : interval(a.low < UNDERFLOWS ? 0 : image(softplus, a).low, image(softplus, a).high),
  slope: logistic,
  curvature: logisticSlope,
  // a = v + log(1 − e⁻ᵛ), which does not overflow.
  preimage: (value) => add(value, log(clip(subtract(ONE, exp(negate(value))), NONNEGATIVE))),
};

/** The range of log(eᵃ + eᵇ), which increases with both. */
export function logAddExpRange(a: Interval, b: Interval): Interval {
  const at = (u: number, v: number) => {
    const larger = point(Math.max(u, v));
    if (!Number.isFinite(u - v))
      return add(larger, interval(0, u === -Infinity || v === -Infinity ? 0 : 1));
    return add(larger, softplusOver.range(subtract(point(Math.min(u, v)), larger)));
  };
  return interval(at(a.low, b.low).low, at(a.high, b.high).high);
}

export const sigmoidOver: IntervalFunction = {
  range: logistic,
  slope: logisticSlope,
  curvature: (a) => multiply(logisticSlope(a), negate(odd((u) => Math.tanh(u / 2), a))),
  preimage: (value) => subtract(log(value), log(subtract(ONE, value))),
};

const ABOVE_MINUS_ONE = /* @__PURE__ */ interval(-1, Infinity);
const log1p = (a: Interval) => image(Math.log1p, clip(a, ABOVE_MINUS_ONE));
const expm1 = (a: Interval) => clip(image(Math.expm1, a), ABOVE_MINUS_ONE);

export const log1pOver: IntervalFunction = {
  domain: ABOVE_MINUS_ONE,
  range: log1p,
  slope: (a) => reciprocal(add(ONE, a)),
  curvature: (a) => negate(reciprocal(square(add(ONE, a)))),
  preimage: expm1,
};

export const expm1Over: IntervalFunction = {
  range: expm1,
  slope: exp,
  curvature: exp,
  preimage: log1p,
};

export const erfOver: IntervalFunction = {
  range: (a) => odd(erf, a),
  slope: (a) => positive(erfSlope, abs(a)),
  curvature: (a) => multiply(scale(a, -2), positive(erfSlope, abs(a))),
};

export const normcdfOver: IntervalFunction = {
  range: (a) => clip(monotone(normcdf, a), PROBABILITY),
  slope: (a) => positive(normalDensity, abs(a)),
  curvature: (a) => multiply(negate(a), positive(normalDensity, abs(a))),
  preimage: (value) => aboveTail(log(value)),
};

/** Where log Φ can have these values, by Φ(a) ≤ e^(−a²/2) for a ≤ 0. */
function aboveTail(logarithm: Interval): Interval {
  return interval(-sqrt(scale(logarithm, -2)).high, Infinity);
}

export const logNormcdfOver: IntervalFunction = {
  range: (a) => clip(monotone(logNormcdf, a), NONPOSITIVE),
  slope: (a) => positive(logNormcdfSlope, a),
  curvature: (a) => clip(monotone(logNormcdfCurvature, a, TINY, CANCELLING_ERROR), NONPOSITIVE),
  preimage: aboveTail,
};

export const lgammaOver: IntervalFunction = {
  domain: NONNEGATIVE,
  range(a) {
    const ends = monotone(lgamma, a, SPECIAL_ERROR);
    const holdsDip = a.low < LGAMMA_DIP.to && a.high > LGAMMA_DIP.from;
    return holdsDip ? hull(ends, point(LGAMMA_DIP.floor)) : ends;
  },
  slope: (a) => monotone(digamma, a, SPECIAL_ERROR),
  curvature: (a) => positive(trigamma, a),
  // log Γ(a) = log Γ(a + 1) − log a, and log Γ(a) ≥ a − 3.
  preimage: (value) =>
    interval(exp(subtract(point(LGAMMA_DIP.floor), value)).low, add(value, point(3)).high),
};

const huberAt = (size: number) =>
  size <= 1 ? scale(square(point(size)), 0.5) : subtract(point(size), point(0.5));
const huberSizeAt = (value: number) =>
  value <= 0.5 ? sqrt(point(2 * Math.max(value, 0))) : add(point(value), point(0.5));

export const huberOver: IntervalFunction = {
  range: (a) => interval(huberAt(abs(a).low).low, huberAt(abs(a).high).high),
  slope: (a) => interval(Math.min(Math.max(a.low, -1), 1), Math.min(Math.max(a.high, -1), 1)),
  curvature: (a) => interval(abs(a).high < 1 ? 1 : 0, abs(a).low > 1 ? 0 : 1),
  preimage: (value, a) =>
    withSize(interval(huberSizeAt(value.low).low, huberSizeAt(value.high).high), a),
};
