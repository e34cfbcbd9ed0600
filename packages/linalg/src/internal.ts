// Shared by Inset's own packages. Any release may change it.

export * from "./inertia-correction.js";
export * from "./kkt-matrix.js";
export * from "./vectors.js";
