import type { Progress } from "@inset/solver";
import type { Report } from "./run.js";
import { isComposed } from "./settings.js";

/** One line of the convergence plot. */
export interface Series {
  readonly kind: "objective" | "violation" | "dual" | "margin";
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
      .map((step, k) => ({ iteration: k + 1, value: measure(step) }))
      .filter(({ value }) => value > 0 && value < Infinity),
  });
  if (method === "global") {
    const gap = series("objective", "|incumbent − proved bound|", ({ search }) => search?.gap ?? 0);
    return gap.points.length > 0 ? [gap] : [];
  }
  return [
    series("objective", bound === null ? "|f − final f|" : "|f − proved bound|", (step) =>
      Math.abs(step.objective - (bound ?? result.objective)),
    ),
    series("violation", "Violation, while not 0", ({ violations }) =>
      Math.max(violations.inequality, violations.equality),
    ),
    series("dual", "Dual residual", ({ trace }) =>
      isComposed(method) ? 0 : (trace?.dualResidual ?? 0),
    ),
    series("margin", "Margin p", ({ margin }) => (isComposed(method) ? margin : 0)),
  ].filter(({ points }) => points.length > 0);
}
