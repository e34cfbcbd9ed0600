export { attempt } from "./attempt.js";
export { startsAround } from "./auxiliary/starts.js";
export { fallsWithoutLimit } from "./evidence/horizon.js";
export { kktResiduals } from "./evidence/kkt-residuals.js";
export { lagrangianGradient } from "./evidence/lagrangian-gradient.js";
export { type Restatement, runRestated } from "./restatement.js";
export { betterOutcome, isConclusive, type Retry, retry } from "./retry.js";
export { type SpreadOptions, spreadStarts } from "./spread-starts.js";
