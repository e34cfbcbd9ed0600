import { type BoundingRule, checkOptions } from "@inset/core";
import { factorableOf } from "../terms/factorable.js";
import { TermRanges } from "../terms/term-ranges.js";

/**
 * Bounds by interval arithmetic, after propagating the rows and the cutoff through the formulas.
 * It is cheap and handles infinite boxes, but its error falls only in step with the box's width.
 */
export function intervalBound(options: Record<string, never> = {}): BoundingRule {
  checkOptions("intervalBound", options, {});
  return {
    name: "intervalBound",
    prepare(problem) {
      const factorable = factorableOf(problem);
      const state = new TermRanges(factorable);
      return (box, cutoff) => {
        if (!state.enter(box, cutoff)) return { bound: Infinity };
        state.writeTo(box);
        return { bound: state.ranges[factorable.objective].low };
      };
    },
  };
}
