import type { Problem } from "@inset/core";

/**
 * A multiplier as AMPL's dual, the rate at which the optimum rises with a limit. The same map takes
 * a dual back to a multiplier.
 */
export function dualOf(multiplier: number, sense: Problem["sense"]): number {
  return sense === "maximize" ? multiplier : 0 - multiplier;
}
