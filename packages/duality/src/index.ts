export { type Classification, classify } from "./classify.js";
export type { Conflict } from "./infeasibility.js";
export { createProver, type NoProof, type Prover } from "./prover.js";
export type { Convexity } from "./shape.js";
