import type { Progress } from "@inset/solver";
import type { Report } from "./run.js";

/** One line of the convergence plot. */
export interface Series {
  readonly kind: "objective" | "violation" | "margin";
  readonly label: string;
  /** The steps at which the value is positive, since the scale is logarithmic. */
  readonly points: readonly { readonly iteration: number; readonly value: number }[];
}

/** What falls as a run converges. */
export function convergenceOf({ result, steps, method }: Report): Series[] {
  const { bound } = result.certificate;
  const series = (kind: Series["kind"], label: string, measure: (step: Progress) => number) => ({
    kind,
    label,
    points: steps
      .map((step) => ({ iteration: step.iteration, value: measure(step) }))
      .filter(({ value }) => value > 0 && value < Infinity),
  });
  return [
    series("objective", bound === null ? "|f − final f|" : "|f − proved bound|", (step) =>
      Math.abs(step.objective - (bound ?? result.objective)),
    ),
    series("violation", "Violation, while not 0", ({ violations }) =>
      Math.max(violations.inequality, violations.equality),
    ),
    series("margin", "Margin p", ({ margin }) => (method === "auto" ? 0 : margin)),
  ].filter(({ points }) => points.length > 0);
}
