import { type Box, type BranchingRule, checkOptions, type Split } from "@inset/core";
import { factorableOf } from "./terms/factorable.js";
import { nonlinearVariables } from "./terms/term.js";

/** How far a cut moves from the middle towards the relaxation's point, where it gains the most. */
const PULL = 0.25;

/** Halves the side that is widest, as a share of its width in the first box. */
export function widestSide(options: Record<string, never> = {}): BranchingRule {
  checkOptions("widestSide", options, {});
  return {
    name: "widestSide",
    prepare:
      ({ variables }) =>
      (box) =>
        bestSplit(box, (j) => shareOfWidth(box, variables, j)),
  };
}

/**
 * Cuts the variable that the bounds blame the most for their error, near the middle. Where they
 * blame none, it cuts the widest side.
 */
export function largestError(options: Record<string, never> = {}): BranchingRule {
  checkOptions("largestError", options, {});
  return {
    name: "largestError",
    prepare(problem) {
      const nonlinear = new Set(nonlinearVariables(factorableOf(problem)));
      return (box, { blame, point }) => {
        const share = (j: number) => shareOfWidth(box, problem.variables, j);
        const blamed =
          blame &&
          (bestSplit(box, (j) => blame[j] * Math.sqrt(share(j)), point) ??
            bestSplit(box, (j) => (nonlinear.has(j) ? share(j) : 0)));
        return blamed ?? bestSplit(box, share);
      };
    },
  };
}

/** Halves are taken first, so that no width overflows. */
function shareOfWidth(box: Box, whole: Box, j: number): number {
  const share = (box.upper[j] / 2 - box.lower[j] / 2) / (whole.upper[j] / 2 - whole.lower[j] / 2);
  return Math.max(share, Number.MIN_VALUE);
}

/** The cut of the side with the highest positive score, among those that can be divided. */
function bestSplit(box: Box, scoreOf: (j: number) => number, towards?: Float64Array) {
  let best: Split | undefined;
  let highest = 0;
  for (let variable = 0; variable < box.lower.length; variable++) {
    const [low, high] = [box.lower[variable], box.upper[variable]];
    const middle = low / 2 + high / 2;
    const pulled = towards ? middle + PULL * (towards[variable] - middle) : middle;
    const at = pulled > low && pulled < high ? pulled : middle;
    const score = scoreOf(variable);
    if (!(at > low && at < high && score > highest)) continue;
    best = { variable, at };
    highest = score;
  }
  return best;
}
