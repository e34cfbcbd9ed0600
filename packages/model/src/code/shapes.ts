import { InputError } from "@inset/core";
import type { GraphBuilder } from "../graph/builder.js";
import { isList, type MatrixLike, rowsOf } from "../input.js";
import { type Label, showShape } from "../modelling/axes.js";
import type { FunctionName } from "../modelling/functions.js";
import { matrixProduct } from "../modelling/operations.js";
import {
  axesOf,
  listOf,
  type Nodes,
  type Slice,
  transpose,
  vectorOf,
} from "../modelling/shaped.js";
import { Expression } from "./expression.js";
import { ExpressionArray } from "./expression-array.js";
import { type AnyOperand, type ByLabel, builderAmong, nodesOf } from "./operands.js";
import { plainProduct, plainQuadraticForm } from "./plain-matrices.js";

/** What can stand for one number. */
export type ScalarLike = Scalar | number;

/** What can stand for a vector. A matrix must have one row or one column. */
export type VectorLike = VectorOperand | Exclude<MatrixLike, readonly unknown[]>;

/** What is certainly a vector. */
export type VectorOperand = Vector | ArrayLike<ScalarLike> | ByLabel<ScalarLike>;

/** What can stand for a matrix: its rows in a list or by label, or a matrix of ml-matrix. */
export type MatrixOperand = Matrix | MatrixLike | readonly VectorOperand[] | ByLabel<VectorOperand>;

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

/** An operation of a scalar, which stands for every entry of an operand that has more. */
export type Broadcast<
  Before extends unknown[] = [],
  Scalars extends unknown[] = [other: ScalarLike],
> = {
  /** With an array, the result has its shape. */
  <Other extends AnyOperand>(...operands: [...Before, Other]): ExpressionFor<Other>;
  /** With scalars, the result is a scalar. */
  (...operands: [...Before, ...Scalars]): Scalar;
};

/** A number that depends on the variables and parameters of a model. */
export class Scalar extends Expression<Scalar, ScalarLike> {
  /** @internal */
  declare readonly nodes: number;
  /** this + other. */
  declare plus: Broadcast;
  /** this − other. */
  declare minus: Broadcast;
  /** this · other. */
  declare times: Broadcast;
  /** this / other. */
  declare over: Broadcast;
  /** this to a power. */
  declare pow: Broadcast;
  /** Data as an expression of this model. */
  declare constant: Broadcast;
  /** Any function of formulas by its name, with this as the first argument. */
  declare apply: Broadcast<[name: FunctionName], ScalarLike[]>;

  /** @internal */
  protected wrap<Result>(nodes: Nodes): Result {
    return expressionOf(this.builder, nodes);
  }
}

/** A list of scalars, which may have labels. */
export class Vector extends ExpressionArray<Vector, ScalarLike | VectorLike, Scalar> {
  /** Gathers scalars and vectors in order, or scalars by label. One must be more than a number. */
  static of(entries: readonly (ScalarLike | Vector)[] | ByLabel<ScalarLike>): Vector {
    const builder = requireExpressionAmong("Vector.of", entries);
    const nodes = Array.isArray(entries)
      ? vectorOf(entries.flatMap((entry) => listOf(nodesOf(builder, entry))))
      : nodesOf(builder, entries);
    return new Vector(builder, requireAxes(1, nodes));
  }

  /** The number of entries. */
  get length(): number {
    return this.nodes.nodes.length;
  }

  /**
   * One entry, by its label or its position. A negative position counts from the end. Where the
   * labels are numbers, a number is always a label.
   */
  at(index: Label): Scalar {
    return this.select(index);
  }

  /** A stretch of entries, as for an array, with a step as in NumPy. */
  slice(start?: number, end?: number, step?: number): Vector {
    return this.select({ start: wholeEnd(start), stop: wholeEnd(end), step });
  }

  /** The vector of what the function makes of each entry, with the same labels. */
  map(transform: (entry: Scalar, index: number, label: Label) => ScalarLike): Vector {
    const labels = this.labels();
    const entries = Array.from(this, (entry, index) => transform(entry, index, labels[index]));
    return this.wrap({ ...this.nodes, nodes: listOf(requireAxes(1, this.operand(entries))) });
  }

  /** The entries in order. */
  *[Symbol.iterator](): IterableIterator<Scalar> {
    for (const node of this.nodes.nodes) yield new Scalar(this.builder, node);
  }

  /** The dot product. */
  dot(other: VectorLike): Scalar {
    return this.wrap(this.call("dot", other));
  }

  /** The product thisᵀ·A, which a formula writes `x @ A`. */
  matmul(matrix: MatrixOperand): Vector {
    return this.wrap(matrixProduct(this.builder, this.nodes, this.operand(rowsOf(matrix))));
  }

  /** The product A·this. */
  premultiply(matrix: MatrixLike | Matrix | ByLabel<VectorOperand>): Vector {
    const rows = rowsOf(matrix);
    if (isList(rows))
      return this.wrap(vectorOf(plainProduct(this.builder, rows, this.nodes.nodes)));
    return this.wrap(matrixProduct(this.builder, requireAxes(2, this.operand(rows)), this.nodes));
  }

  /** thisᵀ·Q·this, with no factor ½. */
  quadraticForm(matrix: MatrixLike | Matrix | ByLabel<VectorOperand>): Scalar {
    const rows = rowsOf(matrix);
    if (isList(rows)) return this.wrap(plainQuadraticForm(this.builder, rows, this.nodes.nodes));
    return this.dot(this.premultiply(matrix));
  }

  /** @internal */
  protected wrap<Result>(nodes: Nodes): Result {
    return expressionOf(this.builder, nodes);
  }
}

/** Scalars in rows and columns, which may have labels. */
export class Matrix extends ExpressionArray<Matrix, ScalarLike | MatrixOperand, Scalar> {
  /** Gathers rows, in a list or by label. At least one entry must be more than a number. */
  static of(rows: readonly VectorOperand[] | ByLabel<VectorOperand>): Matrix {
    const builder = requireExpressionAmong("Matrix.of", rows);
    return new Matrix(builder, requireAxes(2, nodesOf(builder, rows)));
  }

  /** One entry, by labels or positions. A negative position counts from the end. */
  at(row: Label, column: Label): Scalar {
    return this.select(row, column);
  }

  /** One row, which a formula writes `A[i, :]`. */
  row(index: Label): Vector {
    return this.select(index);
  }

  /** One column, which a formula writes `A[:, j]`. */
  column(index: Label): Vector {
    return this.select({}, index);
  }

  /** A block: `A.slice({ start: 1 }, { step: 2 })` is the formula `A[1:, ::2]`. */
  slice(rows: Slice, columns: Slice = {}): Matrix {
    return this.select(rows, columns);
  }

  /** The matrix with rows and columns exchanged. */
  transpose(): Matrix {
    return this.wrap(transpose(this.nodes));
  }

  /** The product with a vector, which a formula writes `A @ x`. */
  matmul(vector: VectorOperand): Vector;
  /** The product with a matrix. */
  matmul(matrix: MatrixOperand): Matrix;
  matmul(other: unknown): unknown {
    return this.wrap(matrixProduct(this.builder, this.nodes, this.operand(rowsOf(other))));
  }

  /** @internal */
  protected wrap<Result>(nodes: Nodes): Result {
    return expressionOf(this.builder, nodes);
  }
}

/** An array of scalars with three or more axes. */
export class Tensor extends ExpressionArray<AnyShape, AnyOperand, Scalar> {
  /** Takes a label, a position or a slice for each axis. Axes left out are kept whole. */
  at(...indices: (Label | Slice)[]): AnyShape {
    return this.select(...indices);
  }

  /** @internal */
  protected wrap<Result>(nodes: Nodes): Result {
    return expressionOf(this.builder, nodes);
  }
}

/** The expression of the class that fits the nodes. The caller knows which that is. */
export function expressionOf<Result>(builder: GraphBuilder, nodes: Nodes): Result {
  if (typeof nodes === "number") return new Scalar(builder, nodes) as Result;
  return new ([Vector, Matrix][nodes.axes.length - 1] ?? Tensor)(builder, nodes) as Result;
}

function requireExpressionAmong(caller: string, entries: unknown): GraphBuilder {
  const builder = builderAmong(entries);
  if (builder) return builder;
  throw new InputError(`${caller} needs at least one expression`);
}

function requireAxes(count: 1 | 2, nodes: Nodes): Nodes {
  const axes = axesOf(nodes);
  if (axes.length === count) return nodes;
  const wanted = count === 1 ? "a vector" : "a matrix";
  throw new InputError(`expected ${wanted}, but found ${showShape(axes)}`);
}

/** The end of a slice as an array reads it: fractions are cut off, and Infinity is allowed. */
function wholeEnd(end: number | undefined): number | undefined {
  const most = Number.MAX_SAFE_INTEGER;
  return end === undefined ? end : Math.min(most, Math.max(-most, Math.trunc(end) || 0));
}
