export * from "./linear.js";
export * from "./sampled.js";
export * from "./transforms.js";
