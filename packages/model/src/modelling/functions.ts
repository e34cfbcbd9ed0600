import { InputError } from "@inset/core";
import { warnOnce } from "@inset/core/internal";
import type { GraphBuilder } from "../graph/builder.js";
import { Op } from "../graph/graph.js";
import { showShape } from "./axes.js";
import {
  applyBinary,
  applyUnary,
  cumsum,
  diff,
  fold,
  innerProduct,
  mostVectorEntries,
  norm,
  normOrders,
} from "./operations.js";
import { align, axesOf, elementwise, listOf, type Nodes, transpose } from "./shaped.js";
import { huber, interp, logsumexp, mean, prod } from "./special-functions.js";

/** A function that formulas can call. */
export interface FormulaFunction {
  /** The number of arguments, where it is fixed. */
  readonly arity?: number;
  /** Whether it makes one number of a vector. Over a generator of vectors it works entry by entry. */
  readonly reduces?: boolean;
  /** Builds the call. `endsInLiteral` says that the last argument is a number written out. */
  apply(builder: GraphBuilder, operands: readonly Nodes[], endsInLiteral: boolean): Nodes;
}

// biome-ignore format: a table
const unaryNames = [
  "sqrt", "exp", "log", "log10", "abs", "sin", "cos", "tan", "asin", "acos", "atan",
  "sinh", "cosh", "tanh", "asinh", "acosh", "atanh",
  "softplus", "sigmoid", "log1p", "expm1", "erf", "normcdf", "lgamma",
] as const;

/** The functions that work entry by entry. */
export type FunctionName = (typeof unaryNames)[number] | "atan2" | "huber" | "min" | "max";

let functions: ReadonlyMap<string, FormulaFunction> | undefined;

/** The functions by name. */
export function formulaFunctions(): ReadonlyMap<string, FormulaFunction> {
  functions ??= new Map<string, FormulaFunction>([
    ...unaryNames.map((name) => [name, unary(Op[name])] as const),
    ["ln", unary(Op.log)],
    ["pow", binary(Op.power)],
    ["atan2", binary(Op.atan2)],
    ["min", extreme(Op.min)],
    ["max", extreme(Op.max)],
    ["sum", reduction((builder, nodes) => fold(builder, Op.add, nodes))],
    ["prod", reduction(prod)],
    ["mean", reduction(mean)],
    ["logsumexp", reduction(logsumexp)],
    ["huber", { apply: huberCall }],
    ["interp", { arity: 3, apply: interpCall }],
    ["norm", { apply: normCall }],
    ["dot", { arity: 2, apply: (builder, [a, b]) => innerProduct(builder, a, b) }],
    ["transpose", { arity: 1, apply: (_, [a]) => transpose(a) }],
    ["diff", { arity: 1, apply: (builder, [a]) => diff(builder, a) }],
    ["cumsum", { arity: 1, apply: (builder, [a]) => cumsum(builder, a) }],
  ]);
  return functions;
}

function unary(op: Op): FormulaFunction {
  return { arity: 1, apply: (builder, [a]) => applyUnary(builder, op, a) };
}

function binary(op: Op): FormulaFunction {
  return { arity: 2, apply: (builder, [a, b]) => applyBinary(builder, op, a, b) };
}

/** Over all entries of all arguments. */
function reduction(reduce: (builder: GraphBuilder, nodes: number[]) => number): FormulaFunction {
  return {
    reduces: true,
    apply(builder, operands, endsInLiteral) {
      if (endsInLiteral && operands.length === 2 && axesOf(operands[0]).length > 1) {
        throw new InputError(
          "a reduction takes no axis. For each row of A, write sum(A[i, :]) for i in …",
        );
      }
      return reduce(builder, operands.flatMap(listOf));
    },
  };
}

function huberCall(builder: GraphBuilder, operands: readonly Nodes[]): Nodes {
  if (operands.length <= 2) return elementwise(operands, (x, limit) => huber(builder, x, limit));
  throw new InputError(`huber takes 1 or 2 arguments, but has ${operands.length}`);
}

function interpCall(builder: GraphBuilder, [x, ...points]: readonly Nodes[]): Nodes {
  const shapes = points.map(axesOf);
  if (shapes.some((axes) => axes.length !== 1)) {
    const found = shapes.map(showShape).join(" and ");
    throw new InputError(`the xs and ys of interp(x, xs, ys) are vectors, not ${found}`);
  }
  const [xs, ys] = align(points).operands.map(listOf);
  if (listOf(x).length * xs.length > mostVectorEntries) {
    throw new InputError(`interp would make more than the limit of ${mostVectorEntries} terms`);
  }
  return elementwise([x], (entry) => interp(builder, entry, xs, ys));
}

/** Over the entries of a single vector, or else entry by entry over the arguments. */
function extreme(op: Op): FormulaFunction {
  return {
    reduces: true,
    apply(builder, operands) {
      if (operands.length > 1) return operands.reduce((a, b) => applyBinary(builder, op, a, b));
      if (typeof operands[0] !== "number") return fold(builder, op, operands[0].nodes);
      throw new InputError("min and max take a vector, or at least two arguments");
    },
  };
}

/** A vector and a literal order give that norm. Otherwise it is the Euclidean norm of all entries. */
function normCall(
  builder: GraphBuilder,
  operands: readonly Nodes[],
  endsInLiteral: boolean,
): Nodes {
  const [vector, last] = operands;
  if (operands.length === 2 && typeof vector !== "number" && typeof last === "number") {
    const order = builder.numberAt(last);
    if (order !== undefined) {
      if (endsInLiteral && normOrders.includes(order)) return norm(builder, vector.nodes, order);
      // Not an error, since norm(v, 0.001) is a common way to round off the kink at 0.
      warnOnce(
        `norm(v, c) with c = ${order} is sqrt(sum(v^2) + c^2), since only a literal 1, 2 or inf is ` +
          "an order. Write that out, or for a norm of order c write sum(abs(v)^c)^(1/c)",
      );
    }
  }
  return norm(builder, operands.flatMap(listOf), 2);
}
