export type { AggregatorLawOptions } from "./laws/aggregator.js";
export { assertBarrierLaws } from "./laws/barrier.js";
export type { LawOptions } from "./laws/law.js";
export { assertMinimizerLaws, type MinimizerLawOptions } from "./laws/minimizer.js";
export { assertPenaltyLaws } from "./laws/penalty.js";
export { assertSigmaLaws } from "./laws/sigma.js";
