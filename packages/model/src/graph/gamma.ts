// log Γ and its first two derivatives, for x ≥ 0. Each is shifted by Γ(x + 1) = x·Γ(x) to where
// Stirling's series holds (DLMF 5.11.1, 5.11.2 and 5.15.8). The error of a value v is below
// 2⁻⁴⁶·(1 + |v|), and for trigamma below 2⁻⁴⁶·v. Enclosures rely on that.

/** From here on, the first term left out of each series is below 1e-17. */
const LARGE = 10;
/** The Bernoulli numbers B₂, B₄, …, B₁₆. */
// biome-ignore format: a table
const BERNOULLI = [
  0.16666666666666666, -0.03333333333333333, 0.023809523809523808, -0.03333333333333333,
  0.07575757575757576, -0.2531135531135531, 1.1666666666666667, -7.092156862745098,
];
/** log √(2π) − ½. */
const STIRLING_CONSTANT = 0.4189385332046727;

/** Σ B₂ₖ·x^(2 − 2k), with each term divided by the first `factors` of 2k and 2k − 1. */
function bernoulliSeries(x: number, factors: 0 | 1 | 2): number {
  let sum = 0;
  for (let k = BERNOULLI.length; k > 0; k--) {
    const divisor = (factors > 0 ? 2 * k : 1) * (factors > 1 ? 2 * k - 1 : 1);
    sum = sum / (x * x) + BERNOULLI[k - 1] / divisor;
  }
  return sum;
}

/** log Γ(root + t) for a root of 1 or 2, as a difference whose every term vanishes with t. */
function besideRoot(root: number, t: number): number {
  let growth = 0;
  for (let k = root; k < LARGE; k++) growth += (t / k) * (1 + growth);
  const leading = (LARGE - 0.5) * Math.log1p(t / LARGE) + t * (Math.log(LARGE + t) - 1);
  // The change in the series, where `change` is (LARGE/(LARGE + t))^(2k − 1) − 1.
  let series = 0;
  let change = -t / (LARGE + t);
  const step = change * (2 + change);
  for (let k = 1, power = LARGE; k <= BERNOULLI.length; k++, power *= LARGE * LARGE) {
    series += (BERNOULLI[k - 1] * change) / (2 * k * (2 * k - 1) * power);
    change += step * (1 + change);
  }
  return leading - Math.log1p(growth) + series;
}

/** log Γ(x). It is undefined for x < 0, so that it is convex wherever it is defined. */
export function lgamma(x: number): number {
  if (x >= LARGE)
    return (x - 0.5) * (Math.log(x) - 1) + STIRLING_CONSTANT + bernoulliSeries(x, 2) / x;
  if (x < 0.5) return besideRoot(1, x) - Math.log(x);
  return x < 1.5 ? besideRoot(1, x - 1) : besideRoot(2, x - 2);
}

/** ψ(x), the derivative of log Γ. */
export function digamma(x: number): number {
  if (x <= 0) return x === 0 ? -Infinity : NaN;
  if (x < LARGE) return digamma(x + 1) - 1 / x;
  return Math.log(x) - 0.5 / x - bernoulliSeries(x, 1) / (x * x);
}

/** ψ′(x), the second derivative of log Γ. */
export function trigamma(x: number): number {
  if (x < 0) return NaN;
  if (x < LARGE) return trigamma(x + 1) + 1 / x / x;
  return (1 + (0.5 + bernoulliSeries(x, 0) / x) / x) / x;
}
