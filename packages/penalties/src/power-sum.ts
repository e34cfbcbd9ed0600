import { checkOptions, InputError, type Penalty, requireNumber, separableFold } from "@inset/core";
import { finiteLevel, smoothnessOfPower } from "./power-law.js";

/** Options of {@link powerSum}. */
export interface PowerSumOptions {
  /** Any real r ≥ 1. With 1 the penalty is exact, and kinked. Default: 2. */
  readonly exponent?: number;
  /** A positive weight wᵢ for each inequality. Default: all 1. */
  readonly weights?: ArrayLike<number>;
}

/** P(y) = Σ wᵢ·max(0, yᵢ)ʳ. */
export function powerSum(options: PowerSumOptions = {}): Penalty {
  checkOptions("powerSum", options, { exponent: "optional", weights: "optional" });
  const { exponent = 2, weights } = options;
  requireNumber("powerSum.exponent", exponent, { atLeast: 1 });
  const factors = weights === undefined ? undefined : readWeights(weights);
  const weight = (index: number) => (factors ? factors[index] : 1);
  const lightest = factors?.reduce((least, factor) => Math.min(least, factor)) ?? 1;
  const fold = separableFold({
    value: (y, i) => weight(i) * y ** exponent,
    slope: (y, i) => weight(i) * exponent * y ** (exponent - 1),
    curvature: (y, i) =>
      exponent === 1 ? 0 : weight(i) * exponent * (exponent - 1) * y ** (exponent - 2),
  });
  return {
    name: `${factors ? "weighted " : ""}power sum (exponent ${exponent})`,
    smoothness: smoothnessOfPower(exponent),
    value(point) {
      requireOneEach(factors, point.length);
      return fold.value(point);
    },
    differentiate(point, derivatives) {
      requireOneEach(factors, point.length);
      fold.differentiate(point, derivatives);
    },
    safeLevel(margin, count) {
      requireOneEach(factors, count);
      return finiteLevel(lightest * margin ** exponent);
    },
  };
}

function readWeights(weights: ArrayLike<number>): Float64Array {
  if (!(weights?.length > 0)) {
    throw new InputError("must be a list of at least one number", { path: "powerSum.weights" });
  }
  return Float64Array.from(weights, (weight, index) =>
    requireNumber(`powerSum.weights[${index}]`, weight, { above: 0 }),
  );
}

function requireOneEach(weights: Float64Array | undefined, count: number): void {
  if (weights && weights.length !== count) {
    throw new InputError(
      `must have one entry for each inequality (${count}), but has ${weights.length}`,
      { path: "powerSum.weights" },
    );
  }
}
