// The error function and the normal distribution. Each result that does not underflow has a
// relative error below 2⁻⁴⁶, and the curvature of log Φ below 2⁻⁴². Enclosures rely on that.

/** 2/√π. */
const ERF_SLOPE = 1.1283791670955126;
/** 1/√(2π). */
const PEAK_DENSITY = 0.3989422804014327;
/** Up to here erf is summed as a series, and beyond it erfc by quadrature. */
const SERIES_REACH = 0.75;
/** The step h of the quadrature, whose error is about e^(−π²/h²) = 7e-18. */
const STEP = 0.5;
/** e^(−n²h²) is below 1e-18 from this n on. */
const QUADRATURE_POINTS = 13;
/** Below this z, the sum z + φ/Φ cancels, and a continued fraction of this depth has converged. */
const FAR_TAIL = -4;
const FRACTION_DEPTH = 48;

/** e^(−k·x²) for k a power of two. The square is split, since its rounding would be magnified. */
function gaussian(x: number, k: number): number {
  const head = Math.fround(x);
  const leading = Math.exp(-k * head * head);
  return leading === 0 ? 0 : leading * Math.exp(-k * (x - head) * (x + head));
}

/** erf x by its series of positive terms (DLMF 7.6.2). */
function erfSeries(x: number): number {
  let sum = 1;
  for (let term = 1, odd = 3; term > Number.EPSILON / 8; odd += 2) {
    term *= (2 * x * x) / odd;
    sum += term;
  }
  return erfSlope(x) * sum * x;
}

/** e^(x²)·erfc x, by the trapezoidal rule with a correction for the pole (Matta and Reichel, 1971). */
function scaledErfc(x: number): number {
  const decay = Math.exp(-STEP * STEP);
  let sum = 0.5 / x;
  for (let n = 1, weight = 1, ratio = decay; n < QUADRATURE_POINTS; n++, ratio *= decay * decay) {
    weight *= ratio;
    sum += weight / (x + (n * n * STEP * STEP) / x);
  }
  const pole = x < Math.PI / STEP ? Math.exp(x * x) / Math.expm1((2 * Math.PI * x) / STEP) : 0;
  return 2 * ((STEP / Math.PI) * sum - pole);
}

/** The error function. */
export function erf(x: number): number {
  const size = Math.abs(x);
  if (size <= SERIES_REACH) return erfSeries(x);
  return Math.sign(x) * (1 - gaussian(size, 1) * scaledErfc(size));
}

/** The derivative of the error function. */
export function erfSlope(x: number): number {
  return ERF_SLOPE * gaussian(x, 1);
}

/** φ(z), the density of the standard normal distribution. */
export function normalDensity(z: number): number {
  return PEAK_DENSITY * gaussian(z, 0.5);
}

/** Φ(z), the standard normal distribution function. */
export function normcdf(z: number): number {
  const x = Math.abs(z) * Math.SQRT1_2;
  if (x <= SERIES_REACH) return 0.5 + 0.5 * erfSeries(z * Math.SQRT1_2);
  const tail = 0.5 * scaledErfc(x) * gaussian(z, 0.5);
  return z < 0 ? tail : 1 - tail;
}

/** log Φ(z), which is finite long after Φ has underflowed. */
export function logNormcdf(z: number): number {
  if (z < FAR_TAIL) return Math.log(0.5 * scaledErfc(-z * Math.SQRT1_2)) - 0.5 * z * z;
  return z < 0 ? Math.log(normcdf(z)) : Math.log1p(-normcdf(-z));
}

/** z + φ(z)/Φ(z) in the far tail, by Laplace's continued fraction (DLMF 7.9.1). */
function tailExcess(z: number): number {
  let rest = 0;
  for (let k = FRACTION_DEPTH; k > 0; k--) rest = k / (rest - z);
  return rest;
}

/** φ(z)/Φ(z), the derivative of log Φ. It is decreasing and convex (Sampford, 1953). */
export function logNormcdfSlope(z: number): number {
  return z < FAR_TAIL ? tailExcess(z) - z : normalDensity(z) / normcdf(z);
}

/** The second derivative of log Φ, given the first. It rises from −1 to 0. */
export function logNormcdfCurvature(z: number, slope = logNormcdfSlope(z)): number {
  if (!Number.isFinite(z)) return Math.min(Math.sign(z), 0);
  return -slope * (z < FAR_TAIL ? tailExcess(z) : z + slope);
}
