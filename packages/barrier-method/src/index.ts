export * from "./barrier-method.js";
export * from "./schedules.js";
