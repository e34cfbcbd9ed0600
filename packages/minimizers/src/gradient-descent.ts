import { checkOptions, type LineSearch, type Minimizer } from "@inset/core";
import { dot } from "@inset/linalg/internal";
import { backtracking } from "./backtracking.js";
import { type DirectionRule, lineMinimizer } from "./line-descent.js";
import { setScaled } from "./vectors.js";

/** Options of {@link gradientDescent}. */
export interface GradientDescentOptions {
  /** Chooses the length of each step. Default `backtracking()`. */
  readonly lineSearch?: LineSearch;
  /** The most steps in one minimisation. Default 50000. */
  readonly maxIterations?: number;
}

/** Projected gradient descent, with Barzilai and Borwein's step lengths as first guesses. */
export function gradientDescent(options: GradientDescentOptions = {}): Minimizer {
  checkOptions("gradientDescent", options, { lineSearch: "optional", maxIterations: "optional" });
  const { lineSearch = backtracking(), maxIterations = 50_000 } = options;
  const names = { name: "gradient descent", factory: "gradientDescent" };
  return lineMinimizer({ ...names, lineSearch, maxIterations, rule });
}

/** How many short lengths to remember. */
const MEMORY = 5;
/** The long length is used when the two agree to this ratio. */
const AGREEMENT = 0.8;

/**
 * Short steps damp the steep directions until the gradient is nearly an eigenvector, which the two
 * lengths show by agreeing. One long step then removes it.
 */
function rule(): DirectionRule {
  const shortLengths = new Float64Array(MEMORY);
  let steps = 0;
  let length = 0;
  return {
    learn({ step, change }, afresh) {
      const curvature = dot(step, change);
      const long = dot(step, step) / curvature;
      const short = curvature / dot(change, change);
      if (afresh) shortLengths.fill(Infinity);
      shortLengths[steps++ % MEMORY] = short;
      length = short < AGREEMENT * long ? Math.min(...shortLengths) : long;
    },
    direct: (vector) => setScaled(vector, length, vector),
  };
}
