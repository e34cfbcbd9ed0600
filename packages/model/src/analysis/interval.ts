import {
  addDown,
  addUp,
  multiplyDown,
  multiplyUp,
  reciprocalDown,
  reciprocalUp,
  TINY,
} from "./directed.js";

/** The reals from `low` to `high`. An operation encloses every value at which it is defined. */
export class Interval {
  // Declared only, so that the fields are never undefined and the engine keeps them as doubles.
  /** The least member, or −∞. */
  declare readonly low: number;
  /** The greatest member, or ∞. */
  declare readonly high: number;

  constructor(low: number, high: number) {
    this.low = low;
    this.high = high;
  }
}

/** A function of one operand, over intervals within its domain. */
export interface IntervalFunction {
  /** Where it is defined, with the ends included. Everywhere by default. */
  readonly domain?: Interval;
  /** Encloses its values. */
  range(a: Interval): Interval;
  /** The first derivative, given also the range. At a kink it holds every subgradient. */
  slope(a: Interval, value: Interval): Interval;
  /** The second derivative, which is unbounded at a kink. */
  curvature(a: Interval, value: Interval): Interval;
  /** Encloses the operands in a that give these values. */
  preimage?(value: Interval, a: Interval): Interval;
}

/** All real numbers. */
export const WHOLE = /* @__PURE__ */ new Interval(-Infinity, Infinity);
export const NONNEGATIVE = /* @__PURE__ */ new Interval(0, Infinity);
/** The number 0 alone. */
export const ZERO = /* @__PURE__ */ new Interval(0, 0);
/** The number 1 alone. */
export const ONE = /* @__PURE__ */ new Interval(1, 1);
export const MINUS_ONE = /* @__PURE__ */ new Interval(-1, -1);

/** The relative error allowed to `Math`'s functions: at least 8 units in the last place. */
const LIBRARY_ERROR = 2 ** -49;

/** Makes an interval. An end that is NaN counts as unknown. */
export function interval(low: number, high: number): Interval {
  return new Interval(low < Infinity ? low : -Infinity, high > -Infinity ? high : Infinity);
}

/** The interval of one number. */
export const point = (value: number) => interval(value, value);
/** Whether 0 is the only member. */
export const isZero = (a: Interval) => a.low === 0 && a.high === 0;
/** Whether both ends are finite. */
export const isBounded = (a: Interval) => a.low > -Infinity && a.high < Infinity;
export const straddlesZero = (a: Interval) => a.low < 0 && a.high > 0;
/** Whether all members have one sign, and none is 0. */
export const excludesZero = (a: Interval) => a.low > 0 || a.high < 0;
export const isWithin = (a: Interval, b: Interval) => a.low >= b.low && a.high <= b.high;
/** The largest absolute value of a member. */
export const magnitude = (a: Interval) => Math.max(-a.low, a.high);
export const negate = (a: Interval) => interval(0 - a.high, 0 - a.low);

/** The part of a that lies in b. Where there is none any interval encloses it, and a will do. */
export function clip(a: Interval, b: Interval): Interval {
  if (isWithin(a, b) || a.low > b.high || a.high < b.low) return a;
  return interval(Math.max(a.low, b.low), Math.min(a.high, b.high));
}

export function hull(a: Interval, b: Interval): Interval {
  return interval(Math.min(a.low, b.low), Math.max(a.high, b.high));
}

/** Encloses a + b. */
export function add(a: Interval, b: Interval): Interval {
  return interval(addDown(a.low, b.low), addUp(a.high, b.high));
}

/** Encloses a − b. */
export function subtract(a: Interval, b: Interval): Interval {
  return interval(addDown(a.low, -b.high), addUp(a.high, -b.low));
}

/** Encloses a times a number. */
export function scale(a: Interval, factor: number): Interval {
  if (factor === 1) return a;
  return factor >= 0
    ? interval(multiplyDown(a.low, factor), multiplyUp(a.high, factor))
    : interval(multiplyDown(a.high, factor), multiplyUp(a.low, factor));
}

/** Encloses a·b. */
export function multiply(a: Interval, b: Interval): Interval {
  if (b.low === b.high) return scale(a, b.low);
  if (a.low === a.high) return scale(b, a.low);
  return hull(scale(a, b.low), scale(a, b.high));
}

export function reciprocal(a: Interval): Interval {
  if (straddlesZero(a) || isZero(a)) return WHOLE;
  return a.low >= 0
    ? interval(reciprocalDown(a.high), reciprocalUp(a.low))
    : interval(-reciprocalUp(-a.high), 0 - reciprocalDown(-a.low));
}

/** Encloses a/b. */
export const divide = (a: Interval, b: Interval) => multiply(a, reciprocal(b));

export function abs(a: Interval): Interval {
  return a.low >= 0 ? a : interval(Math.max(0, -a.high), magnitude(a));
}

/** Encloses the members of a whose absolute value lies in `size`. */
export function withSize(size: Interval, a: Interval): Interval {
  if (a.low > -size.low) return size;
  return a.high < size.low ? negate(size) : interval(-size.high, size.high);
}

/** Encloses a². */
export function square(a: Interval): Interval {
  const { low, high } = abs(a);
  return interval(multiplyDown(low, low), multiplyUp(high, high));
}

/** Encloses two results of `Math`'s functions, of which a 0 is taken to be exact. */
export function padded(low: number, high: number): Interval {
  const least = Math.min(low, Number.MAX_VALUE);
  const greatest = Math.max(high, -Number.MAX_VALUE);
  return interval(
    least - Math.abs(least) * LIBRARY_ERROR,
    greatest + Math.abs(greatest) * LIBRARY_ERROR,
  );
}

/** Like `padded`, for positive results that may have underflowed. */
function paddedPositive(low: number, high: number): Interval {
  return padded(low < TINY ? 0 : low, Math.max(high, TINY));
}

/** The image of a under an increasing function. */
export const image = (f: (value: number) => number, a: Interval) => padded(f(a.low), f(a.high));
export const exp = (a: Interval) => paddedPositive(Math.exp(a.low), Math.exp(a.high));
export const log = (a: Interval) => image(Math.log, clip(a, NONNEGATIVE));
export const sqrt = (a: Interval) => image(Math.sqrt, clip(a, NONNEGATIVE));

/** aᵇ, where a negative base needs an integer exponent. */
export function power(a: Interval, b: Interval): Interval {
  if (b.low !== b.high) return a.low >= 0 ? exp(multiply(b, log(a))) : WHOLE;
  const exponent = b.low;
  if (exponent === 0) return ONE;
  if (exponent === 1) return a;
  if (exponent === 2) return square(a);
  if (exponent < 0) return reciprocal(power(a, negate(b)));
  if (!Number.isInteger(exponent)) return powerOfSize(abs(clip(a, NONNEGATIVE)), exponent);
  if (exponent % 2 === 0) return powerOfSize(abs(a), exponent);
  return oddly(a, (size) => powerOfSize(size, exponent));
}

function powerOfSize(size: Interval, exponent: number): Interval {
  return isZero(size) ? ZERO : paddedPositive(size.low ** exponent, size.high ** exponent);
}

/** Extends an increasing function of nonnegative numbers to an odd one. */
export function oddly(a: Interval, f: (size: Interval) => Interval): Interval {
  if (a.low >= 0) return f(a);
  if (a.high <= 0) return negate(f(negate(a)));
  return interval(-f(interval(0, -a.low)).high, f(interval(0, a.high)).high);
}
