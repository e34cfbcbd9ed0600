export * from "./mixed-method.js";
