export { attempt } from "./attempt.js";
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
export { betterOutcome, isConclusive } from "./conclusive.js";
export { findBetterPoint } from "./evidence/better-point.js";
export { fallsWithoutLimit } from "./evidence/horizon.js";
export { kktResiduals } from "./evidence/kkt-residuals.js";
export { lagrangianGradient } from "./evidence/lagrangian-gradient.js";
export { type Restatement, runRestated } from "./restatement.js";
