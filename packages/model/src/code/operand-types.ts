import type { MatrixLike } from "../input.js";
import type { Matrix, Scalar, Tensor, Vector } from "./shapes.js";

/** Entries under the labels of a set. */
export type ByLabel<Entry> = { readonly [label: string]: Entry };

/** What can stand for one number. */
export type ScalarLike = Scalar | number;

/** What can stand for a vector. A matrix must have one row or one column. */
export type VectorLike = VectorOperand | Exclude<MatrixLike, readonly unknown[]>;

/** What is certainly a vector. */
export type VectorOperand = Vector | ArrayLike<ScalarLike> | ByLabel<ScalarLike>;

/** What can stand for a matrix: its rows in a list or by label, or a matrix of ml-matrix. */
export type MatrixOperand = Matrix | MatrixLike | readonly VectorOperand[] | ByLabel<VectorOperand>;

/** What can stand for an array with any number of axes. */
export type ArrayOperand =
  | VectorOperand
  | MatrixOperand
  | Tensor
  | readonly ArrayOperand[]
  | { readonly [label: string]: ArrayOperand };

/**
 * An expression whose shape the compiler cannot know, such as that of a formula in a string.
 * It fits everywhere, and its shape is checked when the model is built.
 */
export type AnyShape = Tensor & Scalar & Vector & Matrix;

/** The expression that has the shape of some data. */
export type ExpressionFor<Data> = [Data] extends [Tensor]
  ? AnyShape
  : [Data] extends [ScalarLike]
    ? Scalar
    : [Data] extends [VectorOperand]
      ? Vector
      : [Data] extends [Matrix | readonly VectorOperand[] | ByLabel<VectorOperand>]
        ? Matrix
        : AnyShape;
