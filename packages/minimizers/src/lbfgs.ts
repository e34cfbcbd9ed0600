import { checkOptions, type LineSearch, type Minimizer, requireNumber } from "@inset/core";
import { addScaled, dot } from "@inset/linalg/internal";
import { type DirectionRule, lineMinimizer, type Secant } from "./line-descent.js";
import { strongWolfe } from "./strong-wolfe.js";
import { setScaled } from "./vectors.js";

/** Options of {@link lbfgs}. */
export interface LbfgsOptions {
  /** Chooses the length of each step. Default `strongWolfe({ curvature: 0.9 })`. */
  readonly lineSearch?: LineSearch;
  /** The most steps in one minimisation. Default 10000. */
  readonly maxIterations?: number;
  /** How many past steps to keep. Default 10. */
  readonly memory?: number;
}

/** Limited-memory BFGS: the first choice for a large problem without second derivatives. */
export function lbfgs(options: LbfgsOptions = {}): Minimizer {
  checkOptions("lbfgs", options, {
    lineSearch: "optional",
    maxIterations: "optional",
    memory: "optional",
  });
  const { lineSearch = strongWolfe({ curvature: 0.9 }), maxIterations = 10_000 } = options;
  const { memory = 10 } = options;
  requireNumber("lbfgs.memory", memory, { atLeast: 1, integer: true });
  const rule = (dimension: number) => twoLoopRule(dimension, memory);
  return lineMinimizer({ name: "L-BFGS", factory: "lbfgs", lineSearch, maxIterations, rule });
}

interface Pair extends Secant {
  curvature: number;
  /** Carries a coefficient from the first loop to the second. */
  share: number;
}

function twoLoopRule(dimension: number, memory: number): DirectionRule {
  const vector = () => new Float64Array(dimension);
  /** Newest first. Only the first `count` are in use. */
  const pairs: Pair[] = [];
  let count = 0;
  let scale = 1;
  return {
    learn({ step, change }, afresh) {
      count = afresh ? 1 : Math.min(count + 1, memory);
      const spare = pairs.length >= count ? pairs.pop() : undefined;
      const pair = spare ?? { step: vector(), change: vector(), curvature: 0, share: 0 };
      pair.step.set(step);
      pair.change.set(change);
      pair.curvature = dot(step, change);
      pairs.unshift(pair);
      scale = pair.curvature / dot(change, change);
    },
    direct(direction) {
      for (let k = 0; k < count; k++) {
        const pair = pairs[k];
        pair.share = dot(pair.step, direction) / pair.curvature;
        addScaled(direction, -pair.share, pair.change);
      }
      setScaled(direction, scale, direction);
      for (let k = count - 1; k >= 0; k--) {
        const { step, change, curvature, share } = pairs[k];
        addScaled(direction, share - dot(change, direction) / curvature, step);
      }
    },
  };
}
