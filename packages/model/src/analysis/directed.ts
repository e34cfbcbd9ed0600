// Arithmetic rounded towards −∞ or +∞. Exact results stay exact, so that a coefficient of 0 keeps
// its sign and a matrix of small integers can be shown to be semidefinite.

/** Below this size a product may have underflowed, and its error cannot be recovered. */
export const TINY = 1e-280;

/** 2²⁷ + 1, which splits a double into two halves whose products are exact. */
const SPLITTER = 134_217_729;

/** A number at least one unit in the last place below the value. */
function below(value: number): number {
  if (value === Infinity) return Number.MAX_VALUE;
  return value - (Math.abs(value) * Number.EPSILON + TINY);
}

/** a·b − product, exactly, by Dekker's method. NaN on overflow. */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** a + b, rounded down. */
export function addDown(a: number, b: number): number {
  const sum = a + b;
  const part = sum - a;
  return a - (sum - part) + (b - part) >= 0 ? sum : below(sum);
}

/** a + b, rounded up. */
export function addUp(a: number, b: number): number {
  return 0 - addDown(-a, -b);
}

/** a·b, rounded down. Takes 0·∞ as 0, since an infinite end of a range is never attained. */
export function multiplyDown(a: number, b: number): number {
  if (a === 0 || b === 0) return 0;
  const product = a * b;
  if (Math.abs(product) <= TINY) return a > 0 === b > 0 ? 0 : -2 * TINY;
  return productError(a, b, product) >= 0 ? product : below(product);
}

/** a·b, rounded up. */
export function multiplyUp(a: number, b: number): number {
  return 0 - multiplyDown(-a, b);
}

/** 1/a for a ≥ 0. */
export function reciprocalDown(a: number): number {
  const quotient = 1 / Math.abs(a);
  if (quotient <= 2 * TINY) return 0;
  return quotient < Infinity && multiplyUp(quotient, a) <= 1 ? quotient : below(quotient);
}

/** 1/a for a ≥ 0. */
export function reciprocalUp(a: number): number {
  if (a === Infinity) return 0;
  const quotient = 1 / Math.abs(a);
  return multiplyDown(quotient, a) >= 1 ? quotient : -below(-quotient);
}
