export * from "./penalty-method.js";
export * from "./schedules.js";
