export { GraphBuilder } from "./builder.js";
export type * from "./definition.js";
export * from "./graph.js";
