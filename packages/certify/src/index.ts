export * from "@inset/duality";
export * from "@inset/margins";
export * from "./run-method.js";
