import {
  type Barrier,
  checkOptions,
  requireNumber,
  type SeparableTerm,
  separableFold,
} from "@inset/core";

/** s(t) = Σ tᵢ, so b = Σ −1/fᵢ: the paper's own example. */
export function inverseSum(): Barrier;
export function inverseSum(options = {}): Barrier {
  checkOptions("inverseSum", options, {});
  return sumBarrier("inverse sum", { value: (t) => t, slope: () => 1, curvature: () => 0 });
}

/** Options of {@link inversePowerSum}. */
export interface InversePowerSumOptions {
  /** Any real r > 0. Default: 2. */
  readonly exponent?: number;
}

/** s(t) = Σ tᵢʳ, so b = Σ (−fᵢ)⁻ʳ. */
export function inversePowerSum(options: InversePowerSumOptions = {}): Barrier {
  checkOptions("inversePowerSum", options, { exponent: "optional" });
  const { exponent = 2 } = options;
  requireNumber("inversePowerSum.exponent", exponent, { above: 0 });
  return sumBarrier(`inverse power sum (exponent ${exponent})`, {
    value: (t) => t ** exponent,
    slope: (t) => exponent * t ** (exponent - 1),
    curvature: (t) => exponent * (exponent - 1) * t ** (exponent - 2),
  });
}

/** s(t) = Σ log(1 + tᵢ): logarithmic at the boundary, yet positive as the paper asks. */
export function log1pBarrier(): Barrier;
export function log1pBarrier(options = {}): Barrier {
  checkOptions("log1pBarrier", options, {});
  return sumBarrier("log(1 + t) barrier", {
    value: (t) => Math.log1p(t),
    slope: (t) => 1 / (1 + t),
    curvature: (t) => -1 / (1 + t) ** 2,
  });
}

/**
 * s(t) = Σ log tᵢ, so b = −Σ log(−fᵢ): the classical barrier. It has no lower limit, so f + τ·b
 * may have no minimum where the feasible set is unbounded.
 */
export function logBarrier(): Barrier;
export function logBarrier(options = {}): Barrier {
  checkOptions("logBarrier", options, {});
  return sumBarrier("logarithmic barrier", {
    value: (t) => Math.log(t),
    slope: (t) => 1 / t,
    curvature: (t) => -1 / (t * t),
  });
}

function sumBarrier(name: string, term: SeparableTerm): Barrier {
  return {
    name,
    smoothness: "twice-differentiable",
    ...separableFold(term),
    level: (margin, count) => (count === 0 ? 0 : count * term.value(1 / margin, 0)),
  };
}
