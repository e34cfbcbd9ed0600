import type { SearchOrigin, TrialStep } from "@inset/core";

// The constants are those of Wächter and Biegler (2006), section 2.3.

/** η_φ, the share of the fall that the slope promises which a descent step must deliver. */
export const ARMIJO = 1e-8;
/** s_φ and s_θ: a step is a descent step when length·|slope|^2.3 exceeds violation^1.1. */
const SWITCHING = { slope: 2.3, violation: 1.1 };

/** The length above which a step aims at the objective rather than at the violation. */
export function switchingLength({ origin, slope }: SearchOrigin): number {
  return slope < 0
    ? origin.violation ** SWITCHING.violation / (-slope) ** SWITCHING.slope
    : Infinity;
}

/** Armijo's condition on the objective. */
export function fallsEnough({ origin, trial, length, slope, noise }: TrialStep): boolean {
  return trial.objective - origin.objective <= ARMIJO * length * slope + noise;
}
