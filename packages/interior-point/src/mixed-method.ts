import { checkOptions, type LinearSolver, type Method } from "@inset/core";
import { requirePart } from "@inset/core/internal";
import { interiorPoint } from "./interior-point.js";

/** Options of {@link mixedMethod}. */
export interface MixedMethodOptions {
  /** Factors the KKT systems, as `sparseLdl()` does. */
  readonly linearSolver: LinearSolver;
  /** The most Newton steps from one start. Default 3000. */
  readonly maxIterations?: number;
}

/** {@link interiorPoint} with its default barrier, margin, update and acceptance. */
export function mixedMethod(options: MixedMethodOptions): Method {
  checkOptions("mixedMethod", options, { linearSolver: "required", maxIterations: "optional" });
  const { linearSolver, maxIterations } = options;
  requirePart("mixedMethod.linearSolver", linearSolver, "linear solver");
  return { ...interiorPoint({ linearSolver, maxIterations }), name: "mixed" };
}
