export * from "./combinations.js";
export * from "./derived.js";
export * from "./moduli.js";
export * from "./quadratic.js";
