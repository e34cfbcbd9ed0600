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
