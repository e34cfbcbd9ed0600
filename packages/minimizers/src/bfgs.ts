import { checkOptions, type LineSearch, type Minimizer } from "@inset/core";
import { addScaled, dot } from "@inset/linalg/internal";
import { type DirectionRule, lineMinimizer } from "./line-descent.js";
import { strongWolfe } from "./strong-wolfe.js";

/** Options of {@link bfgs}. */
export interface BfgsOptions {
  /** Chooses the length of each step. Default `strongWolfe({ curvature: 0.9 })`. */
  readonly lineSearch?: LineSearch;
  /** The most steps in one minimisation. Default 10000. */
  readonly maxIterations?: number;
}

/** BFGS with a dense inverse Hessian: n² numbers, so for up to several hundred variables. */
export function bfgs(options: BfgsOptions = {}): Minimizer {
  checkOptions("bfgs", options, { lineSearch: "optional", maxIterations: "optional" });
  const { lineSearch = strongWolfe({ curvature: 0.9 }), maxIterations = 10_000 } = options;
  return lineMinimizer({ name: "BFGS", factory: "bfgs", lineSearch, maxIterations, rule });
}

function rule(dimension: number): DirectionRule {
  const inverse = Array.from({ length: dimension }, () => new Float64Array(dimension));
  const product = new Float64Array(dimension);
  const multiply = (vector: Float64Array) => {
    for (let i = 0; i < dimension; i++) product[i] = dot(inverse[i], vector);
  };
  return {
    learn({ step, change }, afresh) {
      const curvature = dot(step, change);
      if (afresh) {
        const scale = curvature / dot(change, change);
        for (let i = 0; i < dimension; i++) inverse[i].fill(0)[i] = scale;
      }
      multiply(change);
      const stretch = 1 + dot(change, product) / curvature;
      for (let i = 0; i < dimension; i++) {
        addScaled(inverse[i], (stretch * step[i] - product[i]) / curvature, step);
        addScaled(inverse[i], -step[i] / curvature, product);
      }
    },
    direct(vector) {
      multiply(vector);
      vector.set(product);
    },
  };
}
