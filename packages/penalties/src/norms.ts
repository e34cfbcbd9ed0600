import { checkOptions, type Penalty, requireNumber } from "@inset/core";
import { normFold } from "@inset/core/internal";
import { finiteLevel, smoothnessOfPower } from "./power-law.js";

/** Options of {@link normPenalty}. */
export interface NormPenaltyOptions {
  /** The order q ≥ 1 of the norm. Default: 2. */
  readonly order?: number;
  /** The power r ≥ 1 of the norm. With 1 the penalty is exact, and kinked. Default: 2. */
  readonly exponent?: number;
}

/** P(y) = (Σ max(0, yᵢ)^q)^(r/q), a power of a norm of the violations. */
export function normPenalty(options: NormPenaltyOptions = {}): Penalty {
  checkOptions("normPenalty", options, { order: "optional", exponent: "optional" });
  const { order = 2, exponent = 2 } = options;
  requireNumber("normPenalty.order", order, { atLeast: 1 });
  requireNumber("normPenalty.exponent", exponent, { atLeast: 1 });
  return {
    name: `${order}-norm penalty (exponent ${exponent})`,
    // The exponent rules where the first row becomes violated, and the order where another does.
    smoothness: smoothnessOfPower(Math.min(order, exponent)),
    ...normFold({ order, exponent }),
    safeLevel: (margin) => finiteLevel(margin ** exponent),
  };
}

/** Options of {@link maxPenalty}. */
export interface MaxPenaltyOptions {
  /** The power r ≥ 1 of the largest violation. With 1 the penalty is exact. Default: 1. */
  readonly exponent?: number;
}

/** P(y) = max(0, y₁, …, yₘ)ʳ. It has a kink wherever two violations tie. */
export function maxPenalty(options: MaxPenaltyOptions = {}): Penalty {
  checkOptions("maxPenalty", options, { exponent: "optional" });
  const { exponent = 1 } = options;
  requireNumber("maxPenalty.exponent", exponent, { atLeast: 1 });
  return {
    name: `maximum penalty (exponent ${exponent})`,
    smoothness: "kinked",
    ...normFold({ order: Infinity, exponent }),
    safeLevel: (margin) => finiteLevel(margin ** exponent),
  };
}
