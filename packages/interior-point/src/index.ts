export * from "./acceptance/filter.js";
export * from "./acceptance/funnel.js";
export * from "./acceptance/merit.js";
export * from "./interior-point.js";
export * from "./mixed-method.js";
export * from "./updates/adaptive.js";
export { type MonotoneUpdateOptions, monotoneUpdate } from "./updates/monotone.js";
