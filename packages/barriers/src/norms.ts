import { type Barrier, checkOptions, requireNumber } from "@inset/core";
import { normFold } from "@inset/core/internal";

/** Options of {@link normBarrier}. */
export interface NormBarrierOptions {
  /** The order q ≥ 1 of the norm. Default: 2. */
  readonly order?: number;
}

/** s(t) = (Σ tᵢ^q)^(1/q). It is smooth, since every tᵢ is positive. */
export function normBarrier(options: NormBarrierOptions = {}): Barrier {
  checkOptions("normBarrier", options, { order: "optional" });
  const { order = 2 } = options;
  requireNumber("normBarrier.order", order, { atLeast: 1 });
  return {
    name: `${order}-norm barrier`,
    smoothness: "twice-differentiable",
    ...normFold({ order, exponent: 1 }),
    level: (margin, count) => count ** (1 / order) / margin,
  };
}

/** s(t) = max tᵢ, so b = −1/g. Its level is exact: b ≤ 1/p on D(p) and nowhere else. */
export function maxBarrier(): Barrier;
export function maxBarrier(options = {}): Barrier {
  checkOptions("maxBarrier", options, {});
  return {
    name: "maximum barrier",
    smoothness: "kinked",
    ...normFold({ order: Infinity, exponent: 1 }),
    level: (margin, count) => (count === 0 ? 0 : 1 / margin),
  };
}
