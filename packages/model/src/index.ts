export * from "./callbacks/check-derivatives.js";
export * from "./callbacks/from-callbacks.js";
export type * from "./callbacks/specification.js";
export type { MatrixLike } from "./input.js";
export type {
  Comparison,
  Expression,
  Scalar,
  ScalarLike,
  VectorLike,
} from "./modelling/expression.js";
export { Vector } from "./modelling/expression.js";
export type { FunctionName } from "./modelling/functions.js";
export { model } from "./modelling/model.js";
export type * from "./modelling/specification.js";
