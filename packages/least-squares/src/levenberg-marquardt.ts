import {
  checkOptions,
  InputError,
  type Method,
  type Problem,
  type Run,
  requireNumber,
  type Task,
} from "@inset/core";
import { floats } from "@inset/core/internal";
import { newtonDecrement } from "./curvature.js";
import { requireResiduals } from "./require-residuals.js";
import { TrustRegion } from "./trust-region.js";

/**
 * A run ends when the model's fall is below these shares of ε and of f. The second gives the
 * parameters their digits, since their error is about the square root of the objective's.
 */
const SETTLED = { ofEpsilon: 1e-3, ofObjective: 1e-11 };
/** An exact fit never meets a share of f, so it ends when f is below this share of ε. */
const EXACT = 1e-16;

/** Options of {@link levenbergMarquardt}. */
export interface LevenbergMarquardtOptions {
  /** The most steps. Default 500. */
  readonly maxIterations?: number;
}

/**
 * Gauss-Newton steps with Levenberg-Marquardt damping, for a sum of squares with bounds and no
 * other constraints. With m residuals and n variables, a step takes time mn² and memory mn.
 */
export function levenbergMarquardt(options: LevenbergMarquardtOptions = {}): Method {
  checkOptions("levenbergMarquardt", options, { maxIterations: "optional" });
  const { maxIterations = 500 } = options;
  requireNumber("levenbergMarquardt.maxIterations", maxIterations, { atLeast: 1, integer: true });
  return { name: "levenbergMarquardt", run: (problem, task) => fit(problem, task, maxIterations) };
}

function* fit(problem: Problem<unknown>, task: Task, maxIterations: number): Run {
  if (problem.constraints.lower.length > 0) {
    const reason = "takes bounds, but no other constraints. Use the default solver, which does";
    throw new InputError(reason, { path: "levenbergMarquardt" });
  }
  const region = new TrustRegion(
    problem,
    requireResiduals("levenbergMarquardt", problem),
    task.start,
  );
  const point = { x: region.x, multipliers: floats(0) };
  for (let iteration = 0; region.linearize(); iteration++) {
    const { objective, model } = region;
    const epsilon = task.epsilon(objective);
    const decrement = model.decrement();
    const target = Math.min(SETTLED.ofEpsilon * epsilon, SETTLED.ofObjective * objective);
    const settled = decrement <= target || objective <= EXACT * epsilon;
    if (!settled && iteration === maxIterations) {
      return {
        ...point,
        kind: "stopped",
        reason: `the limit of ${maxIterations} steps was reached`,
      };
    }
    if (settled || !region.descend(() => task.checkpoint())) {
      if (decrement > epsilon)
        return { ...point, kind: "failed", reason: "no step lowers the sum of squares" };
      // No sum of squares is below 0, so beside an exact fit there is no saddle to look for.
      const exact =
        objective <= SETTLED.ofEpsilon * epsilon && model.axes().length === model.freeCount;
      const gap = exact ? objective : newtonDecrement(problem, model, region);
      const curvature = gap === undefined ? "flat" : "positive";
      return { ...point, kind: "converged", gap: gap ?? decrement, curvature };
    }
    yield { ...point, weight: region.damping, margin: 0 };
  }
  return { ...point, kind: "failed", reason: "the residuals or their slopes are not finite" };
}
