import { checkOptions, type LineSearch, requireNumber } from "@inset/core";
import { clamp } from "./vectors.js";

/** The safeguards on each cut of the step (Dennis and Schnabel, §6.3.2). */
const CUT = { least: 0.1, most: 0.5 };

/** Options of {@link backtracking}. */
export interface BacktrackingOptions {
  /** The share of the decrease promised by the first slope that a step must give. Default 1e-4. */
  readonly decrease?: number;
}

const MAX_TRIALS = 100;

/** Armijo's rule: shortens the step until it gives enough decrease. It never lengthens one. */
export function backtracking(options: BacktrackingOptions = {}): LineSearch {
  checkOptions("backtracking", options, { decrease: "optional" });
  const { decrease = 1e-4 } = options;
  requireNumber("backtracking.decrease", decrease, { above: 0, below: 0.5 });
  return {
    name: "backtracking",
    search(line) {
      let step = Math.min(1, line.limit);
      for (let trial = 0; trial < MAX_TRIALS && step > line.resolution; trial++) {
        const { change } = line.at(step);
        const promised = step * line.slope;
        if (change < decrease * promised) return step;
        const parabolaMinimum = promised / (2 * (promised - change));
        step *= change < Infinity ? clamp(parabolaMinimum, CUT.least, CUT.most) : CUT.most;
      }
      return 0;
    },
  };
}
