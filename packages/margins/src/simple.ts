import { checkOptions, type MarginRule, requireNumber } from "@inset/core";

/** Options of {@link fixedMargin}. */
export interface FixedMarginOptions {
  /** The paper's p. */
  readonly size: number;
}

/** The same margin whatever ε is. The method estimates afterwards what it cost. */
export function fixedMargin(options: FixedMarginOptions): MarginRule {
  checkOptions("fixedMargin", options, { size: "required" });
  const { size } = options;
  requireNumber("fixedMargin.size", size, { above: 0 });
  return { name: `fixed margin ${size}`, prepare: () => () => ({ size }) };
}

/** Options of {@link adaptiveMargin}. */
export interface AdaptiveMarginOptions {
  /** The margin while the multipliers are small or unknown. Default: 1e-4. */
  readonly largest?: number;
}

/** p = ε/(4‖y‖₁), which needs no constants: for convex problems f_p − f* ≤ p·‖y‖₁. */
export function adaptiveMargin(options: AdaptiveMarginOptions = {}): MarginRule {
  checkOptions("adaptiveMargin", options, { largest: "optional" });
  const { largest = 1e-4 } = options;
  requireNumber("adaptiveMargin.largest", largest, { above: 0 });
  return {
    name: "adaptive margin",
    prepare:
      () =>
      ({ epsilon, multiplierSum, rounding }) => ({
        size: Math.max(Math.min(epsilon / (4 * multiplierSum), largest), rounding),
      }),
  };
}
