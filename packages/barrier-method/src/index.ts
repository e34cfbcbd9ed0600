export { type MixedMethodOptions, mixedMethod } from "@inset/interior-point";
export * from "./barrier-method.js";
export * from "./schedules.js";
