// Shared by Inset's own packages. Any release may change it.
export {
  AuxiliaryFunction,
  type EvaluatedPoint,
  type Stage,
  type Subproblem,
} from "./auxiliary/auxiliary-function.js";
export { conclude, type Ending } from "./auxiliary/conclusion.js";
export { InsetRun } from "./auxiliary/inset-run.js";
export { type MinimizerChoice, minimizersFor } from "./auxiliary/minimizer-choice.js";
export { slackCosts, sumOfSizes } from "./auxiliary/multipliers.js";
export { startsAround } from "./auxiliary/starts.js";
export { inequalityTerm, type Link, shiftedSquares } from "./auxiliary/terms.js";
export {
  confirmUnbounded,
  insetLimits,
  isConflict,
  type Restoration,
  reduceViolation,
} from "./auxiliary/violation.js";
export { findBetterPoint } from "./run/better-point.js";
export { fallsWithoutLimit } from "./run/horizon.js";
export { lagrangianGradient } from "./run/lagrangian-gradient.js";
