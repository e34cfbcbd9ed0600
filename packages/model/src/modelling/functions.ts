import { InputError } from "@inset/core";
import { warnOnce } from "@inset/core/internal";
import type { GraphBuilder } from "../graph/builder.js";
import { Op } from "../graph/graph.js";
import {
  applyBinary,
  applyUnary,
  cumsum,
  diff,
  fold,
  innerProduct,
  norm,
  normOrders,
} from "./operations.js";
import { listOf, type Nodes, transpose } from "./shaped.js";

/** A function that formulas can call. */
export interface FormulaFunction {
  /** The number of arguments, where it is fixed. */
  readonly arity?: number;
  /** Builds the call. `endsInLiteral` says that the last argument is a number written out. */
  apply(builder: GraphBuilder, operands: readonly Nodes[], endsInLiteral: boolean): Nodes;
}

// biome-ignore format: a table
const unaryNames = [
  "sqrt", "exp", "log", "log10", "abs", "sin", "cos", "tan", "asin", "acos", "atan",
  "sinh", "cosh", "tanh", "asinh", "acosh", "atanh",
] as const;

/** The functions that work entry by entry. */
export type FunctionName = (typeof unaryNames)[number] | "atan2" | "min" | "max";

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
    ["sum", { apply: (builder, operands) => fold(builder, Op.add, operands.flatMap(listOf)) }],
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

/** Over the entries of a single vector, or else entry by entry over the arguments. */
function extreme(op: Op): FormulaFunction {
  return {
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
