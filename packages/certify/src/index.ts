export {
  AuxiliaryFunction,
  type EvaluatedPoint,
  type Stage,
  type Subproblem,
} from "./auxiliary/auxiliary-function.js";
export {
  type Allowance,
  InsetRun,
  type MinimizerChoice,
  minimizersFor,
  sumOfSizes,
} from "./auxiliary/inset-run.js";
export { inequalityTerm, type Link, shiftedSquares } from "./auxiliary/terms.js";
export {
  confirmUnbounded,
  insetLimits,
  isConflict,
  type Restoration,
  reduceViolation,
} from "./auxiliary/violation.js";
export type { Conflict } from "./duality/infeasibility.js";
export { createProver, type NoProof, type Prover } from "./duality/prover.js";
export type { Convexity } from "./duality/shape.js";
export * from "./margins/from-sigma.js";
export * from "./margins/simple.js";
export * from "./run/run-method.js";
