export * from "./penalty-method.js";
export * from "./schedules.js";
export * from "./shifted/shifted-penalty-method.js";
