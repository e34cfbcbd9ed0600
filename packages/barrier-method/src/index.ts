export * from "./barrier-method.js";
export * from "./mixed/mixed-method.js";
export * from "./schedules.js";
