import { checkOptions, type Penalty, requireNumber, separableFold } from "@inset/core";
import { finiteLevel } from "./power-law.js";

/** Options of {@link huberPenalty}. */
export interface HuberPenaltyOptions {
  /** The violation d > 0 at which the growth turns from quadratic to linear. Default: 1. */
  readonly threshold?: number;
}

/** Adds y²/2 for each violation y up to the threshold d, and d·(y − d/2) for each beyond it. */
export function huberPenalty(options: HuberPenaltyOptions = {}): Penalty {
  checkOptions("huberPenalty", options, { threshold: "optional" });
  const { threshold = 1 } = options;
  requireNumber("huberPenalty.threshold", threshold, { above: 0 });
  const value = (y: number) => (y <= threshold ? (y * y) / 2 : threshold * (y - threshold / 2));
  return {
    name: `Huber penalty (threshold ${threshold})`,
    smoothness: "twice-differentiable",
    ...separableFold({
      value,
      slope: (y) => Math.min(y, threshold),
      curvature: (y) => (y <= threshold ? 1 : 0),
    }),
    safeLevel: (margin) => finiteLevel(value(margin)),
  };
}
