export * from "./exponential.js";
export * from "./huber.js";
export * from "./norms.js";
export * from "./power-sum.js";
