/** The powers of ten that a double holds exactly. */
const powersOfTen = /* @__PURE__ */ Float64Array.of(
  1,
  1e1,
  1e2,
  1e3,
  1e4,
  1e5,
  1e6,
  1e7,
  1e8,
  1e9,
  1e10,
  1e11,
  1e12,
  1e13,
  1e14,
  1e15,
  1e16,
  1e17,
  1e18,
  1e19,
  1e20,
  1e21,
  1e22,
);

/** A whole number below this takes one more digit without rounding. */
export const roomForDigit = 9e14;

/**
 * The double nearest to digits·10^exponent, or NaN where that takes more than one rounding.
 * `digits` is a whole number below 2⁵³.
 */
export function shortDecimal(digits: number, exponent: number): number {
  if (exponent < -22 || exponent > 22) return NaN;
  return exponent < 0 ? digits / powersOfTen[-exponent] : digits * powersOfTen[exponent];
}

/**
 * The double nearest to (head·10^tailLength + tail)·10^exponent, or NaN where it is in doubt.
 * This covers the 17 digits with which programs print doubles.
 */
export function longDecimal(
  head: number,
  tail: number,
  tailLength: number,
  exponent: number,
): number {
  if (tailLength > 4 || exponent < -22 || exponent > 0) return NaN;
  const shift = powersOfTen[tailLength];
  const high = head * shift;
  const low = productError(head, shift) + tail;
  const divisor = powersOfTen[-exponent];
  const quotient = high / divisor;
  const remainder = high - quotient * divisor - productError(quotient, divisor);
  // All is exact up to here. The correction is rounded twice, far inside the band that is tried.
  const correction = (remainder + low) / divisor;
  const value = quotient + correction * (1 + 1e-12);
  return value === quotient + correction * (1 - 1e-12) ? value : NaN;
}

/** What rounding takes from a·b, exactly, by Dekker's splitting. */
function productError(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function upperHalf(value: number): number {
  const spread = value * (2 ** 27 + 1);
  return spread - (spread - value);
}
