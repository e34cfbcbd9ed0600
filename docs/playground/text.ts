import type { Report } from "./run.js";
import { isComposed } from "./settings.js";

/** A number with few digits, in exponent form when it is very small or large. */
export function brief(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}

/** The significant digits of an objective and its bound. Downloads have them all. */
export const DIGITS = 7;

/** As `brief`, but rounded down (−1) or up (1), so that a bound stays one. */
export function briefBound(value: number, direction: -1 | 1, digits = DIGITS): string {
  const nearest = Number(value.toPrecision(digits));
  if (!(direction * (nearest - value) < 0)) return brief(nearest, digits);
  const exponent = Number(value.toExponential().split("e")[1]);
  return brief(nearest + direction * 10 ** (exponent - digits + 1), digits);
}

/** Whether an entry is so near zero, as at an active bound, that its digits are not worth reading. */
export function isNegligible(value: number, largest: number): boolean {
  return Math.abs(value) < 1e-6 * Math.min(largest, 1);
}

/** Says where a run stands after `count` steps. */
export function describeStep({ steps, method }: Report, count: number): string {
  if (count === 0) return "The start.";
  const { weight, margin, violations, search } = steps[count - 1];
  if (search) {
    const value = (number: number) => (Number.isFinite(number) ? brief(number, 6) : "none");
    const { nodes, open, incumbent, bound } = search;
    return `Node ${nodes}, with ${open} open. Incumbent ${value(incumbent)}, bound ${value(bound)}.`;
  }
  const violation = Math.max(violations.inequality, violations.equality);
  const symbol = method === "penalty" ? "C" : "τ";
  const parts = isComposed(method) ? ` ${symbol} = ${brief(weight)}, p = ${brief(margin)}.` : "";
  const state = violation === 0 ? "Feasible" : `Violation ${brief(violation, 2)}`;
  return `Step ${count}.${parts} ${state}${count === steps.length ? "; the run ends" : ""}.`;
}
