export type { Conflict } from "./duality/infeasibility.js";
export { createProver, type NoProof, type Prover } from "./duality/prover.js";
export type { Convexity } from "./duality/shape.js";
export { type FromSigmaOptions, fromSigma } from "./margins/from-sigma.js";
export * from "./margins/simple.js";
export * from "./run/run-method.js";
