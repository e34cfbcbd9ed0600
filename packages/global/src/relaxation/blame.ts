import { type Interval, magnitude } from "@inset/model/intervals";
import { widthOf } from "../terms/measures.js";
import type { Factorable } from "../terms/term.js";

/** Hands the errors of terms down to the variables whose widths cause them. It spends `errors`. */
export function blameOnVariables(
  { terms, variableCount, widest }: Factorable,
  ranges: readonly Interval[],
  errors: Float64Array,
): Float64Array {
  const shareOfWidest = (place: number) => {
    const whole = widthOf(widest[place]);
    return widthOf(ranges[place]) / (whole < Infinity ? whole : magnitude(ranges[place]));
  };
  for (let place = terms.length - 1; place >= variableCount; place--) {
    const term = terms[place];
    if (!(errors[place] > 0)) continue;
    const shares = term.operands.map((operand, k) => {
      const width = widthOf(ranges[operand]);
      if (width === Infinity || width === 0) return Math.min(width, Number.MAX_SAFE_INTEGER);
      return term.kind === "sum" ? magnitude(term.weights[k]) * width : shareOfWidest(operand);
    });
    const total = shares.reduce((sum, share) => sum + share, 0);
    for (const [k, operand] of term.operands.entries()) {
      errors[operand] += (errors[place] * shares[k]) / total || 0;
    }
  }
  return errors.slice(0, variableCount);
}
