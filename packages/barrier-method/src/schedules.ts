import { type BarrierSchedule, checkOptions, requireNumber } from "@inset/core";

/** Options of {@link decreasing}. */
export interface DecreasingOptions {
  /** τ₀. Default: 1. */
  readonly firstWeight?: number;
  /** What each step divides the weight by. Default: 10. */
  readonly factor?: number;
}

/** τ_k = τ₀/factor^k. */
export function decreasing(options: DecreasingOptions = {}): BarrierSchedule {
  checkOptions("decreasing", options, { firstWeight: "optional", factor: "optional" });
  const { firstWeight = 1, factor = 10 } = options;
  requireNumber("decreasing.firstWeight", firstWeight, { above: 0 });
  requireNumber("decreasing.factor", factor, { above: 1 });
  return { name: `decreasing by ${factor}`, weight: (step) => firstWeight / factor ** step };
}
