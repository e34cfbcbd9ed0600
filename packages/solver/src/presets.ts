import { augmentedLagrangian } from "@inset/augmented-lagrangian";
import { InputError, type Method, type Problem } from "@inset/core";
import { requirePart } from "@inset/core/internal";
import { interiorPoint } from "@inset/interior-point";
import { withLeastSquares } from "@inset/least-squares";
import { withPolish } from "./polish/with-polish.js";
import { withPresolve } from "./presolve/with-presolve.js";
import { withScaling } from "./scaling/with-scaling.js";
import { withFallback } from "./with-fallback.js";
import { withGeometricStart } from "./with-geometric-start.js";
import { withLifting } from "./with-lifting.js";
import { withRestarts } from "./with-restarts.js";

/**
 * The ready-made solvers, which need no constants. Each has what {@link withDefaults} adds.
 *
 * - "barrier": the primal-dual interior-point method.
 * - "penalty": the augmented Lagrangian.
 * - "auto": the first, falling back on the second, or the reverse for hundreds of dense
 *   constraints without second derivatives.
 *   A small sum of squares without constraints goes to Levenberg-Marquardt before either.
 */
export type PresetName = "auto" | "penalty" | "barrier";

/**
 * Gives a method the default solver's restarts, geometric start, epigraph reformulation,
 * presolve, polish and scaling, so
 * that it can be compared with a preset like for like.
 */
export function withDefaults(method: Method): Method {
  requirePart("withDefaults.method", method, "method");
  return withRestarts(restated(withScaling(method)));
}

/** A fallback goes inside this, so that each method has its own scales. */
function restated(method: Method): Method {
  return withGeometricStart(withLifting(withPresolve(withPolish(method))));
}

/** With more dense constraints than this, one factorisation costs hundreds of gradients. */
const MOST_DENSE_CONSTRAINTS = 200;

/** Whether a factorisation would be dear, and have no second derivatives to repay it. */
function suitsFirstOrder({ hessian, jacobian, variables }: Problem<unknown>): boolean {
  const n = variables.lower.length;
  return !hessian && Math.min(n, jacobian.columns.length / n) > MOST_DENSE_CONSTRAINTS;
}

const PRESETS: Record<PresetName, () => Method> = {
  auto() {
    const penalty = withScaling(augmentedLagrangian());
    const barrier = withScaling(interiorPoint());
    const [usual, reversed] = [withFallback(barrier, penalty), withFallback(penalty, barrier)];
    const general = restated({
      name: usual.name,
      run: (problem, task) => (suitsFirstOrder(problem) ? reversed : usual).run(problem, task),
    });
    return withRestarts(withLeastSquares(general));
  },
  penalty: () => withDefaults(augmentedLagrangian()),
  barrier: () => withDefaults(interiorPoint()),
};

/** Methods keep no state between runs, so each preset is assembled only once. */
const assembled = new Map<PresetName, Method>();

/** The method behind a preset's name, for use as a part of another. */
export function preset(name: PresetName): Method {
  if (!Object.hasOwn(PRESETS, name)) {
    const names = Object.keys(PRESETS).join(", ");
    throw new InputError(`"${name}" is not a preset; these are: ${names}`, { path: "method" });
  }
  const method = assembled.get(name) ?? { ...PRESETS[name](), name };
  assembled.set(name, method);
  return method;
}
