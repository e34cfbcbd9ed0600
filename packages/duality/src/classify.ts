import type { Assumption, Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import { convexLevelSets } from "./level-set.js";
import { clampedTo } from "./linearization.js";
import { convexityAssumption, findShape, flaw } from "./shape.js";

/** A level is tried this share below a value of f, so that it is not the greatest. */
const BELOW = 1e-6;

/** The class of a problem, which decides what can be proved of it. */
export interface Classification {
  /** The narrowest class that it is shown to be in. "unknown" does not mean that it is in none. */
  readonly name: "linear" | "convex" | "geometric" | "quasiconvex" | "unknown";
  /** What that rests on. */
  readonly assumptions: readonly Assumption[];
}

/**
 * Names a problem's class without solving it. The last two classes are found from the points that
 * improve on the start, or on a point inside the bounds. A ratio may be quasiconvex only there.
 */
export function classify(problem: Problem<unknown>): Classification {
  const { analysis, variables, constraints } = problem;
  if (!analysis) return { name: "unknown", assumptions: [] };
  const shape = findShape(problem, analysis);
  const { objective, rows } = shape.curvatures;
  if (!flaw(problem, shape.curvatures)) {
    const isLinear = objective === "affine" && rows.every((row) => row === "affine");
    const fact = convexityAssumption("The problem is convex", analysis, shape);
    return { name: isLinear ? "linear" : "convex", assumptions: [fact] };
  }
  const { lower, upper } = shape.domain;
  const inside = lower.map((low, j) => {
    const middle = (low + upper[j]) / 2;
    return Number.isFinite(middle) ? middle : Math.min(Math.max(low + 1, 1), upper[j] - 1);
  });
  for (const x of [inside, variables.start]) {
    const value = problem.evaluate(clampedTo(shape.domain, x), floats(constraints.lower.length));
    const level = value - BELOW * (Math.abs(value) || BELOW);
    if (!Number.isFinite(level)) continue;
    const [set] = convexLevelSets(problem, shape, level);
    if (set) return { name: set.kind, assumptions: [set.assumption] };
  }
  return { name: "unknown", assumptions: [] };
}
