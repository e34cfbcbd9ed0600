import { mixedMethod } from "@inset/barrier-method";
import { InputError, type Method } from "@inset/core";
import { sparseLdl } from "@inset/linalg";
import { lbfgs, newton } from "@inset/minimizers";
import { shiftedPenaltyMethod } from "@inset/penalty-method";
import { fallOver } from "./fall-over.js";
import { withPresolve } from "./presolve/with-presolve.js";
import { withScaling } from "./scaling/with-scaling.js";
import { withLifting } from "./with-lifting.js";
import { withSecondLook } from "./with-second-look.js";

/**
 * The ready-made solvers, which need no constants. Each lifts, presolves and scales the problem,
 * and takes a second look at a doubtful answer.
 *
 * - "barrier": the mixed primal-dual method.
 * - "penalty": the shifted penalty, with Newton's method or, without second derivatives, L-BFGS.
 * - "auto": the first, falling over to the second, which runs alone without second derivatives.
 */
export type PresetName = "auto" | "penalty" | "barrier";

const PRESETS: Record<PresetName, () => Method> = {
  auto: () => byDerivatives(fallOver(mixed(), secondOrder()), firstOrder()),
  penalty: () => byDerivatives(secondOrder(), firstOrder()),
  barrier: mixed,
};

/** Methods keep no state between runs, so each preset is assembled only once. */
const assembled = new Map<PresetName, Method>();

export function preset(name: PresetName): Method {
  if (!Object.hasOwn(PRESETS, name)) {
    const names = Object.keys(PRESETS).join(", ");
    throw new InputError(`"${name}" is not a preset; these are: ${names}`, { path: "method" });
  }
  const method = assembled.get(name) ?? {
    ...withSecondLook(withLifting(withPresolve(PRESETS[name]()))),
    name,
  };
  assembled.set(name, method);
  return method;
}

function byDerivatives(withHessian: Method, without: Method): Method {
  return {
    name: withHessian.name,
    run: (problem, task) => (problem.hessian ? withHessian : without).run(problem, task),
  };
}

function mixed(): Method {
  return withScaling(mixedMethod({ linearSolver: sparseLdl() }));
}

function secondOrder(): Method {
  return withScaling(shiftedPenaltyMethod({ minimizer: newton() }));
}

/** A large weight costs a first-order minimizer dearly, so this one starts small. */
function firstOrder(): Method {
  return withScaling(shiftedPenaltyMethod({ minimizer: lbfgs(), firstWeight: 1 }));
}
