export * from "./norms.js";
export * from "./sums.js";
