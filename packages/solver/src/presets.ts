import { mixedMethod } from "@inset/barrier-method";
import type { Method } from "@inset/core";
import { sparseLdl } from "@inset/linalg";
import { withPresolve } from "./presolve/with-presolve.js";
import { withScaling } from "./scaling/with-scaling.js";
import { withLifting } from "./with-lifting.js";

/** The ready-made solvers, which need no constants. */
export type PresetName = "auto" | "penalty" | "barrier";

export function preset(_name: PresetName): Method {
  return withLifting(withPresolve(withScaling(mixedMethod({ linearSolver: sparseLdl() }))));
}
