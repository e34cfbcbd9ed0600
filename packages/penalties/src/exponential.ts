import { checkOptions, type Penalty, requireNumber, separableFold } from "@inset/core";
import { finiteLevel } from "./power-law.js";

/** Options of {@link exponentialPenalty}. */
export interface ExponentialPenaltyOptions {
  /** The rate a > 0. The penalty overflows at violations above about 709/a. Default: 1. */
  readonly rate?: number;
}

/** Adds exp(a·y) − 1 − a·y for each violation y. The last term removes the kink at 0. */
export function exponentialPenalty(options: ExponentialPenaltyOptions = {}): Penalty {
  checkOptions("exponentialPenalty", options, { rate: "optional" });
  const { rate = 1 } = options;
  requireNumber("exponentialPenalty.rate", rate, { above: 0 });
  const value = (y: number) => exponentialRemainder(rate * y);
  return {
    name: `exponential penalty (rate ${rate})`,
    smoothness: "twice-differentiable",
    ...separableFold({
      value,
      slope: (y) => rate * Math.expm1(rate * y),
      curvature: (y) => rate * rate * Math.exp(rate * y),
    }),
    safeLevel: (margin) => finiteLevel(value(margin)),
  };
}

/** exp(z) − 1 − z for z ≥ 0. Below 1 the subtraction would cancel, so the series is summed. */
function exponentialRemainder(z: number): number {
  if (z === Infinity) return z;
  if (z >= 1) return Math.expm1(z) - z;
  let term = (z * z) / 2;
  let sum = term;
  for (let power = 3; term > sum * Number.EPSILON; power++) {
    term *= z / power;
    sum += term;
  }
  return sum;
}
