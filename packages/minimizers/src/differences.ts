import type { Box, Objective } from "@inset/core";
import { clamp } from "./vectors.js";

/** Balances the truncation of a second-order difference against rounding. */
const STEP = 6e-6;
/** How often to shorten a step that leaves the function's domain. */
const MAX_SHORTENINGS = 4;

/** A gradient by second-order differences: central, or one-sided beside a bound. */
export function differenceGradient(value: Objective["value"], box: Box): Objective["gradient"] {
  const probe = new Float64Array(box.lower.length);
  return (x, gradient) => {
    const centre = value(x);
    probe.set(x);
    /** The slope of the chord over a step in one variable, and the step as it was rounded. */
    const chord = (j: number, wanted: number) => {
      probe[j] = clamp(x[j] + wanted, box.lower[j], box.upper[j]);
      const step = probe[j] - x[j];
      const slope = (value(probe) - centre) / step;
      probe[j] = x[j];
      return { step, slope };
    };
    for (let j = 0; j < x.length; j++) {
      const [below, above] = [x[j] - box.lower[j], box.upper[j] - x[j]];
      let step = Math.min(STEP * Math.max(1, Math.abs(x[j])), Math.max(below, above) / 2);
      gradient[j] = step > 0 ? NaN : 0;
      for (let k = 0; k <= MAX_SHORTENINGS && !Number.isFinite(gradient[j]); k++, step /= 100) {
        const first = chord(j, above >= below ? step : -step);
        const second = chord(j, Math.min(below, above) >= step ? -first.step : 2 * first.step);
        gradient[j] =
          (first.slope * second.step - second.slope * first.step) / (second.step - first.step);
      }
    }
  };
}
