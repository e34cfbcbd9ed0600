export * from "./callbacks/check-derivatives.js";
export * from "./callbacks/from-callbacks.js";
export type * from "./callbacks/specification.js";
export type { Expression } from "./code/expression.js";
export type { ExpressionArray } from "./code/expression-array.js";
export type { AnyOperand, ByLabel, Comparison } from "./code/operands.js";
export {
  type AnyShape,
  Matrix,
  type MatrixOperand,
  type Scalar,
  type ScalarLike,
  type Tensor,
  Vector,
  type VectorLike,
  type VectorOperand,
} from "./code/shapes.js";
export type { MatrixLike } from "./input.js";
export type { Label } from "./modelling/axes.js";
export type { FunctionName } from "./modelling/functions.js";
export type { ModelSymbols, ModelValues, ParameterChanges } from "./modelling/inference.js";
export { model } from "./modelling/model.js";
export type * from "./modelling/model-data.js";
export type { Slice } from "./modelling/shaped.js";
export type * from "./modelling/specification.js";
