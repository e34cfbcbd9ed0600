// Shared by Inset's own packages. Any release may change it.
export * from "./expanded-system.js";
export * from "./vectors.js";
