import type { Smoothness } from "@inset/core";

/** How smooth max(0, y) to this power is. Between 1 and 2 its curvature is unbounded near 0. */
export function smoothnessOfPower(exponent: number): Smoothness {
  if (exponent === 1) return "kinked";
  return exponent < 2 ? "differentiable" : "twice-differentiable";
}

/** Keeps an overflowed level safe: every point would lie below an infinite one. */
export function finiteLevel(level: number): number {
  return Math.min(level, Number.MAX_VALUE);
}
