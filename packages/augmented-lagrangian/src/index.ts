export * from "./augmented-lagrangian.js";
export * from "./shifted-penalty-method.js";
