import { InputError, requireNumber } from "@inset/core";
import type { GraphBuilder } from "../graph/builder.js";
import { Op } from "../graph/graph.js";
import { describe, entriesOf, isList, type MatrixLike, rowsOf } from "../input.js";
import { type FunctionName, formulaFunctions } from "./functions.js";
import {
  applyBinary,
  applyUnary,
  dot,
  fold,
  norm,
  normOrders,
  requireFinite,
} from "./operations.js";
import type { Formula, Relation } from "./parser.js";
import { listOf, type Nodes, type Shaped, vectorOf } from "./shaped.js";

/** What can stand for one number. */
export type ScalarLike = Scalar | number;

/** What can stand for a vector. A matrix must have one row or one column. */
export type VectorLike = Vector | ArrayLike<ScalarLike> | Exclude<MatrixLike, readonly unknown[]>;

/** A constraint built in code, with a row for each entry. */
export class Comparison {
  /** @internal */
  readonly builder: GraphBuilder;
  /** @internal */
  readonly formula: Formula;

  /** @internal */
  constructor(builder: GraphBuilder, formula: Formula) {
    this.builder = builder;
    this.formula = formula;
  }
}

/** What scalars and vectors share. On a vector, each operation works entry by entry. */
export abstract class Expression<Self, Operand> {
  /** @internal */
  readonly builder: GraphBuilder;
  /** @internal */
  abstract readonly nodes: Nodes;

  /** @internal */
  constructor(builder: GraphBuilder) {
    this.builder = builder;
  }

  /** this + other. */
  plus(other: Operand): Self {
    return this.binary(Op.add, other);
  }

  /** this − other. */
  minus(other: Operand): Self {
    return this.binary(Op.subtract, other);
  }

  /** this · other. */
  times(other: Operand): Self {
    return this.binary(Op.multiply, other);
  }

  /** this / other. */
  over(other: Operand): Self {
    return this.binary(Op.divide, other);
  }

  /** this to a power. */
  pow(exponent: Operand): Self {
    return this.binary(Op.power, exponent);
  }

  /** −this. */
  negate(): Self {
    return this.unary(Op.negate);
  }

  /** this². */
  square(): Self {
    return this.unary(Op.square);
  }

  /** The square root. */
  sqrt(): Self {
    return this.unary(Op.sqrt);
  }

  /** The exponential. */
  exp(): Self {
    return this.unary(Op.exp);
  }

  /** The natural logarithm. */
  log(): Self {
    return this.unary(Op.log);
  }

  /** The absolute value. */
  abs(): Self {
    return this.unary(Op.abs);
  }

  /** The sine. */
  sin(): Self {
    return this.unary(Op.sin);
  }

  /** The cosine. */
  cos(): Self {
    return this.unary(Op.cos);
  }

  /** Any function of formulas by its name, with this as the first argument: `x.apply("max", 0)`. */
  apply(name: FunctionName, ...others: Operand[]): Self {
    const callee = formulaFunctions().get(name);
    const operands = [this.nodes, ...others.map((other) => this.operand(other))];
    if (!callee || operands.length !== (callee.arity ?? Math.max(2, operands.length))) {
      throw new InputError(`no function "${name}" takes ${operands.length} arguments`);
    }
    return this.wrap(callee.apply(this.builder, operands, typeof others.at(-1) === "number"));
  }

  /** The constraint this ≤ other. */
  atMost(other: Operand): Comparison {
    return this.compare("<=", other);
  }

  /** The constraint this ≥ other. */
  atLeast(other: Operand): Comparison {
    return this.compare(">=", other);
  }

  /** The constraint this = other. */
  equals(other: Operand): Comparison {
    return this.compare("==", other);
  }

  /** The constraint lower ≤ this ≤ upper. */
  between(lower: Operand, upper: Operand): Comparison {
    const { builder } = this;
    const sides = [nodesOf(builder, lower), this.nodes, nodesOf(builder, upper)];
    return new Comparison(builder, { sides, relations: ["<=", "<="] });
  }

  /** Throws, since `x + y` or `x <= 1` would otherwise quietly give nonsense. */
  [Symbol.toPrimitive](): never {
    throw new InputError(
      "JavaScript's operators and Math do not work on expressions. Use methods, as in " +
        "x.plus(y).atMost(1), or a formula in a string, or fromCallbacks",
    );
  }

  /** @internal */
  protected abstract wrap(nodes: Nodes): Self;

  /** @internal */
  protected operand(other: unknown): Nodes {
    return requireFinite(this.builder, nodesOf(this.builder, other));
  }

  private unary(op: Op): Self {
    return this.wrap(applyUnary(this.builder, op, this.nodes));
  }

  private binary(op: Op, other: Operand): Self {
    return this.wrap(applyBinary(this.builder, op, this.nodes, this.operand(other)));
  }

  private compare(relation: Relation, other: Operand): Comparison {
    const sides = [this.nodes, nodesOf(this.builder, other)];
    return new Comparison(this.builder, { sides, relations: [relation] });
  }
}

/** A number that depends on the variables and parameters of a model. */
export class Scalar extends Expression<Scalar, ScalarLike> {
  /** @internal */
  readonly nodes: number;

  /** @internal */
  constructor(builder: GraphBuilder, node: number) {
    super(builder);
    this.nodes = node;
  }

  /** @internal */
  protected wrap(nodes: Nodes): Scalar {
    if (typeof nodes === "number") return new Scalar(this.builder, nodes);
    throw new InputError("put the vector first, as in vector.times(scalar)");
  }
}

/** A list of scalars. In an operation with a vector, a scalar stands for every entry. */
export class Vector extends Expression<Vector, ScalarLike | VectorLike> {
  /** @internal */
  readonly nodes: Shaped;

  /** @internal */
  constructor(builder: GraphBuilder, nodes: readonly number[]) {
    super(builder);
    this.nodes = vectorOf(nodes);
  }

  /** Gathers scalars and vectors, in order. At least one must be more than a number. */
  static of(entries: readonly (ScalarLike | Vector)[]): Vector {
    const builder = entries.find((entry) => typeof entry !== "number")?.builder;
    if (!builder) throw new InputError("Vector.of needs at least one expression");
    return new Vector(
      builder,
      entries.flatMap((entry) => listOf(nodesOf(builder, entry))),
    );
  }

  /** The number of entries. */
  get length(): number {
    return this.nodes.nodes.length;
  }

  /** One entry, counted from 0. Unlike an array's, this `at` refuses a negative index. */
  at(index: number): Scalar {
    requireNumber("index", index, { atLeast: 0, below: this.length, integer: true });
    return new Scalar(this.builder, this.nodes.nodes[index]);
  }

  /** A stretch of entries, as for an array. */
  slice(start?: number, end?: number): Vector {
    return new Vector(this.builder, this.nodes.nodes.slice(start, end));
  }

  /** The vector of what the function makes of each entry. */
  map(transform: (entry: Scalar, index: number) => ScalarLike): Vector {
    return this.wrap(this.operand(Array.from(this, transform)));
  }

  /** The entries in order. */
  *[Symbol.iterator](): IterableIterator<Scalar> {
    for (const node of this.nodes.nodes) yield new Scalar(this.builder, node);
  }

  /** The sum of the entries. */
  sum(): Scalar {
    return new Scalar(this.builder, fold(this.builder, Op.add, this.nodes.nodes));
  }

  /** The least entry. */
  min(): Scalar {
    return new Scalar(this.builder, fold(this.builder, Op.min, this.nodes.nodes));
  }

  /** The greatest entry. */
  max(): Scalar {
    return new Scalar(this.builder, fold(this.builder, Op.max, this.nodes.nodes));
  }

  /** The dot product. */
  dot(other: VectorLike): Scalar {
    const { builder } = this;
    return new Scalar(builder, dot(builder, listOf(this.operand(other)), this.nodes.nodes));
  }

  /** The p-norm for p = 1, 2 or Infinity. */
  norm(p = 2): Scalar {
    if (normOrders.includes(p))
      return new Scalar(this.builder, norm(this.builder, this.nodes.nodes, p));
    throw new InputError(`the p of a norm must be 1, 2 or Infinity, but is ${describe(p)}`);
  }

  /** The product A·this. */
  premultiply(matrix: MatrixLike): Vector {
    return new Vector(
      this.builder,
      matrixRows(matrix, this.length).map((row) => this.combine(row)),
    );
  }

  /** thisᵀ·Q·this, with no factor ½. */
  quadraticForm(matrix: MatrixLike): Scalar {
    const rows = matrixRows(matrix, this.length);
    if (rows.length !== this.length) {
      throw new InputError(`the matrix must have ${this.length} rows, but has ${rows.length}`);
    }
    const lowerProduct = rows.map((row, i) =>
      this.combine(row.slice(0, i + 1).map((entry, j) => (i === j ? entry : entry + rows[j][i]))),
    );
    return new Vector(this.builder, lowerProduct).dot(this);
  }

  /** @internal */
  protected wrap(nodes: Nodes): Vector {
    return new Vector(this.builder, listOf(nodes));
  }

  /** The linear combination of the leading entries. */
  private combine(coefficients: readonly number[]): number {
    const { builder, nodes } = this;
    const terms: number[] = [];
    for (let index = 0; index < coefficients.length; index++) {
      if (coefficients[index] === 0) continue;
      terms.push(
        builder.binary(Op.multiply, builder.constant(coefficients[index]), nodes.nodes[index]),
      );
    }
    return fold(builder, Op.add, terms);
  }
}

/** The nodes of an expression, a number, or a list of those. */
export function nodesOf(builder: GraphBuilder, operand: unknown): Nodes {
  if (operand instanceof Vector) return requireBuilder(builder, operand).nodes;
  const entries = entriesOf(operand);
  if (isList(entries)) return vectorOf(Array.from(entries, (entry) => nodeOf(builder, entry)));
  return nodeOf(builder, operand);
}

/** Returns the expression or constraint if it was made in this graph. */
export function requireBuilder<Part extends Scalar | Vector | Comparison>(
  builder: GraphBuilder,
  part: Part,
): Part {
  if (part.builder === builder) return part;
  throw new InputError("this expression belongs to another model");
}

function nodeOf(builder: GraphBuilder, operand: unknown): number {
  if (operand instanceof Scalar) return requireBuilder(builder, operand).nodes;
  if (typeof operand === "number" && !Number.isNaN(operand)) return builder.constant(operand);
  const found = operand instanceof Vector ? "a vector" : describe(operand);
  throw new InputError(`expected a number or an expression, but found ${found}`);
}

function matrixRows(matrix: MatrixLike, columnCount: number): number[][] {
  const rows = rowsOf(matrix);
  if (!isList(rows)) throw new InputError(`expected a matrix, but found ${describe(rows)}`);
  return Array.from(rows, (row, i) => {
    if (!isList(row) || row.length !== columnCount) {
      const reason = `must have ${columnCount} entries, but is ${describe(row)}`;
      throw new InputError(`row ${i} of the matrix ${reason}`);
    }
    return Array.from(row, (entry, j) =>
      typeof entry === "number" && Number.isFinite(entry)
        ? entry
        : requireNumber(`matrix[${i}][${j}]`, entry),
    );
  });
}
