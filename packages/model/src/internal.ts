// Shared by Inset's own packages. Any release may change it.
export { GraphBuilder } from "./graph/builder.js";
export { compile, definitionOf } from "./graph/compile.js";
export type * from "./graph/definition.js";
export * from "./graph/graph.js";
export { allowingCrossedLimits, isRecord, requireKeys } from "./input.js";
export { type Cells, Table } from "./modelling/tables.js";
