import { checkOptions, type LineSearch, type Minimizer } from "@inset/core";
import { addScaled, dot } from "@inset/linalg/internal";
import { type DirectionRule, lineMinimizer } from "./line-descent.js";
import { strongWolfe } from "./strong-wolfe.js";
import { setScaled } from "./vectors.js";

/** Options of {@link conjugateGradient}. */
export interface ConjugateGradientOptions {
  /** Chooses the length of each step. Default `strongWolfe({ curvature: 0.01 })`. */
  readonly lineSearch?: LineSearch;
  /** The most steps in one minimisation. Default 20000. */
  readonly maxIterations?: number;
}

/** Nonlinear conjugate gradients (Hestenes and Stiefel), with Powell's restarts. */
export function conjugateGradient(options: ConjugateGradientOptions = {}): Minimizer {
  checkOptions("conjugateGradient", options, { lineSearch: "optional", maxIterations: "optional" });
  const { lineSearch = strongWolfe({ curvature: 0.01 }), maxIterations = 20_000 } = options;
  const names = { name: "conjugate gradient", factory: "conjugateGradient" };
  return lineMinimizer({ ...names, lineSearch, maxIterations, rule });
}

/** Successive gradients that overlap by this share have lost conjugacy. */
const OVERLAP = 0.2;

function rule(dimension: number): DirectionRule {
  const step = new Float64Array(dimension);
  const change = new Float64Array(dimension);
  return {
    learn(secant) {
      step.set(secant.step);
      change.set(secant.change);
    },
    direct(vector) {
      const curvature = dot(step, change);
      const square = dot(vector, vector);
      const turn = -dot(vector, change);
      const kept = Math.abs(square - turn) < OVERLAP * square ? turn / curvature : 0;
      addScaled(vector, kept, step);
      setScaled(vector, dot(step, step) / curvature, vector);
    },
  };
}
