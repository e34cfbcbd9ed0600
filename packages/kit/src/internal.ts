// Shared by Inset's own packages. Any release may change it.
export {
  AuxiliaryFunction,
  derivativesFor,
  type EvaluatedPoint,
  type Stage,
  type Subproblem,
} from "./auxiliary/auxiliary-function.js";
export { conclude, type Ending } from "./auxiliary/conclusion.js";
export { InsetRun } from "./auxiliary/inset-run.js";
export { type MinimizerChoice, minimizersFor } from "./auxiliary/minimizer-choice.js";
export { slackCosts, sumOfSizes } from "./auxiliary/multipliers.js";
export { offBounds } from "./auxiliary/starts.js";
export { inequalityTerm, type Link } from "./auxiliary/terms.js";
export {
  confirmUnbounded,
  insetLimits,
  isConflict,
  type Restoration,
  reduceViolation,
} from "./auxiliary/violation.js";
export { findBetterPoint } from "./evidence/better-point.js";
export { Interruption, TimeUp } from "./interruption.js";
export { NOISE_RESOLUTION } from "./retry.js";
