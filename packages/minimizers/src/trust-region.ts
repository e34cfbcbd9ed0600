import { checkOptions, type Minimizer } from "@inset/core";
import { norm } from "@inset/linalg/internal";
import { auditIfStalled } from "./audit.js";
import { BoxStep } from "./box-step.js";
import { Cursor } from "./cursor.js";
import { Curvature } from "./curvature.js";
import { type Descent, descend } from "./descend.js";
import { gradientEstimator } from "./gap.js";
import { requireIterations } from "./options.js";
import { escapeSaddle } from "./saddle.js";
import { strongWolfe } from "./strong-wolfe.js";
import { TruncatedCg } from "./truncated-cg.js";
import { sizeOf } from "./vectors.js";

/** A step of this share of the radius was stopped by it. */
const ON_BOUNDARY = 0.99;

/** Options of {@link trustRegion}. */
export interface TrustRegionOptions {
  /** The most steps in one minimisation. Default 5000. */
  readonly maxIterations?: number;
}

/** Trust-region Newton-CG. It only multiplies by the Hessian, so nothing fills in. */
export function trustRegion(options: TrustRegionOptions = {}): Minimizer {
  checkOptions("trustRegion", options, { maxIterations: "optional" });
  const { maxIterations = 5000 } = options;
  requireIterations("trustRegion", maxIterations);
  return {
    name: "trust-region Newton-CG",
    needs: "twice-differentiable",
    minimize(objective, start, goal) {
      const curvature = new Curvature(objective, "trustRegion()");
      const cursor = new Cursor(objective, start);
      const descent = trustRegionDescent(cursor, curvature, goal.checkpoint);
      const run = descend(cursor, descent, { ...goal, maxIterations });
      return auditIfStalled(run, objective, goal);
    },
  };
}

/** The shares of the predicted fall at which a step is taken, and at which the radius grows. */
const ACCEPTABLE = 0.01;
const GOOD = 0.75;
/** With large weights a rough solve sees only the steep directions, so this is tight. */
const ACCURACY = 1e-6;

function trustRegionDescent(cursor: Cursor, curvature: Curvature, checkpoint: () => void): Descent {
  const n = cursor.held.length;
  const multiply = (v: Float64Array, product: Float64Array) => {
    checkpoint();
    return curvature.multiply(v, product);
  };
  const solver = new TruncatedCg({ multiply }, n);
  const model = new BoxStep(cursor, curvature);
  const estimate = gradientEstimator(cursor);
  const truncation = { radius: sizeOf(cursor.here.x), accuracy: ACCURACY, maxSteps: 2 * n + 10 };
  const lineSearch = strongWolfe();
  let failed = false;

  const advance = () => {
    if (!(model.change < 0)) return false;
    const ratio = cursor.look(model.step, 1).change / model.change;
    const length = norm(model.step);
    if (ratio >= GOOD) truncation.radius = Math.max(truncation.radius, 3 * length);
    if (ratio >= ACCEPTABLE) return cursor.accept();
    // A smaller radius alone would creep up to the point where a penalty switches on, and never
    // learn of it. A line search steps just past it.
    const share = cursor.search(model.step, lineSearch);
    truncation.radius = length * Math.max(share, 1 / 4);
    return share > 0;
  };

  return {
    patience: 20,
    assess() {
      curvature.moveTo(cursor.here.x);
      model.plan((vector, held) => solver.solve(vector, held, truncation));
      const confined = !failed && norm(model.step) > ON_BOUNDARY * truncation.radius;
      return { estimate: estimate(confined ? Infinity : Math.abs(2 * model.change)) };
    },
    step() {
      const failedBefore = failed;
      failed = !advance();
      if (!failed) return true;
      // The radius may have been too small to move x, so one fresh attempt is due.
      truncation.radius = sizeOf(cursor.here.x);
      return !failedBefore;
    },
    escape: () => escapeSaddle(cursor, { multiply }),
  };
}
