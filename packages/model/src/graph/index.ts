export { bytes, filledFrom, floats, ints } from "./arrays.js";
export { GraphBuilder } from "./builder.js";
export { compile, definitionOf } from "./compile.js";
export type * from "./definition.js";
export * from "./graph.js";
