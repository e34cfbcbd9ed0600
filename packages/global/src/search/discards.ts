import type { Box, BoxBounder, SearchLog } from "@inset/core";
import { copyOf } from "./bounder.js";

/** Takes a box, and what is kept of it if anything is. */
export type Discard = (box: Box, kept?: Box) => void;

/** Reports the slabs of a box that are not kept. Its own `bound` tells which have no feasible point. */
export function reportingSlabs(log: NonNullable<SearchLog["discard"]>, bound: BoxBounder): Discard {
  const report = (slab: Box) =>
    log(slab, bound(copyOf(slab), Infinity, Infinity).bound === Infinity ? "infeasible" : "bound");
  return (box, kept) => {
    if (!kept) return report(box);
    const { lower, upper } = copyOf(box);
    for (let j = 0; j < lower.length; j++) {
      if (kept.lower[j] > lower[j]) report({ lower, upper: upper.with(j, kept.lower[j]) });
      if (kept.upper[j] < upper[j]) report({ lower: lower.with(j, kept.upper[j]), upper });
      [lower[j], upper[j]] = [kept.lower[j], kept.upper[j]];
    }
  };
}
