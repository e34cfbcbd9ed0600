export { type Conflict, createProver, type NoProof, type Prover } from "./duality/prover.js";
export type { Convexity } from "./duality/shape.js";
export * from "./run/run-method.js";
