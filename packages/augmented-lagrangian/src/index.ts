export * from "./shifted-penalty-method.js";
