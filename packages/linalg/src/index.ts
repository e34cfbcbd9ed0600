export * from "./expanded-system.js";
export * from "./sparse-ldl.js";
