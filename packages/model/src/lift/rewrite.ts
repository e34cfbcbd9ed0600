import { filledFrom, floats, ints } from "@inset/core/internal";
import { GraphBuilder } from "../graph/builder.js";
import type { Definition, LinearParts } from "../graph/definition.js";
import { Op } from "../graph/graph.js";
import type { Substitution } from "./substitutions.js";

/** The row lower ≤ root ≤ upper. */
interface Row {
  readonly root: number;
  readonly lower: number;
  readonly upper: number;
}

/** The definition with a variable for each substitution, and the rows that tie them. */
export function rewrite(
  definition: Definition,
  substitutions: readonly Substitution[],
  start: Float64Array,
): Definition {
  const { variables, constraints, roots, quadratic } = definition;
  const variableCount = variables.start.length;
  const rowCount = roots.length - 1;
  const { builder, copies, rows } = replay(definition, substitutions);
  const copied = roots.map((root) => (root < 0 ? root : copies[root]));
  return {
    sense: definition.sense,
    variables: {
      lower: extended(variables.lower, substitutions, ({ range }) => range.low),
      upper: extended(variables.upper, substitutions, ({ range }) => range.high),
      start,
      name: (j) => (j < variableCount ? variables.name(j) : `(added ${j - variableCount + 1})`),
    },
    constraints: {
      lower: extended(constraints.lower, rows, (row) => row.lower),
      upper: extended(constraints.upper, rows, (row) => row.upper),
      name: (row) => (row < rowCount ? constraints.name(row) : `(added ${row - rowCount + 1})`),
    },
    graph: builder.graph(),
    roots: Int32Array.from([
      ...copied.subarray(0, rowCount),
      ...rows.map((row) => row.root),
      copied[rowCount],
    ]),
    linear: withEmptyRows(definition.linear, rowCount, rows.length),
    quadratic: quadratic && {
      ...quadratic,
      functions: quadratic.functions.map((index) => index + (index < rowCount ? 0 : rows.length)),
    },
  };
}

/** The values, followed by one for each item. */
export function extended<Item>(
  values: Float64Array,
  items: readonly Item[],
  numberOf: (item: Item) => number,
): Float64Array {
  const all = filledFrom(floats(values.length + items.length), values);
  all.set(items.map(numberOf), values.length);
  return all;
}

/** Constants become parameters, so that the new structure does not depend on their values. */
function replay({ graph, variables }: Definition, substitutions: readonly Substitution[]) {
  const { ops, left, right, constants } = graph;
  const builder = new GraphBuilder(ops.length + 4 * substitutions.length);
  const copies = ints(ops.length);
  const rows: Row[] = [];
  for (let node = 0, next = 0; node < ops.length; node++) {
    const op = ops[node] as Op;
    if (op === Op.constant) copies[node] = builder.parameter(constants[node]);
    else if (op === Op.variable) copies[node] = builder.variable(left[node]);
    else if (right[node] < 0) copies[node] = builder.unary(op, copies[left[node]]);
    else copies[node] = builder.binary(op, copies[left[node]], copies[right[node]]);
    if (substitutions[next]?.node !== node) continue;
    const { tie, operands } = substitutions[next];
    const t = builder.variable(variables.start.length + next++);
    // The bounds of t already answer for a constant operand of min or max.
    const varying = operands.filter((operand) => ops[operand] !== Op.constant);
    const tied = (op === Op.logAddExp ? operands : varying).map((operand) => copies[operand]);
    for (const row of tieRows(builder, tie, tied, t)) rows.push(row);
    copies[node] = t;
  }
  return { builder, copies, rows };
}

function tieRows(
  builder: GraphBuilder,
  tie: Substitution["tie"],
  operands: readonly number[],
  t: number,
): Row[] {
  const lessT = (node: number) => builder.binary(Op.subtract, node, t);
  const atMost = (root: number) => ({ root, lower: -Infinity, upper: 0 });
  const atLeastZero = (root: number) => ({ root, lower: 0, upper: Infinity });
  const [first] = operands;
  switch (tie) {
    case "above":
      return operands.map((operand) => atMost(lessT(operand)));
    case "below":
      return operands.map((operand) => atLeastZero(lessT(operand)));
    case "equal":
      return [{ root: lessT(first), lower: 0, upper: 0 }];
    case "abs":
      return [atMost(lessT(first)), atLeastZero(builder.binary(Op.add, first, t))];
    case "norm":
      return [atMost(lessT(builder.binary(Op.divide, first, t)))];
    case "logSumExp":
    case "equalLogSumExp": {
      const terms = operands.map((operand) => builder.unary(Op.exp, lessT(operand)));
      const sum = terms.reduce((partial, term) => builder.binary(Op.add, partial, term));
      return [{ root: sum, lower: tie === "logSumExp" ? -Infinity : 1, upper: 1 }];
    }
  }
}

function withEmptyRows(linear: LinearParts, at: number, count: number): LinearParts {
  const rowStarts = ints(linear.rowStarts.length + count).fill(linear.rowStarts[at]);
  rowStarts.set(linear.rowStarts.subarray(0, at));
  rowStarts[at + count + 1] = linear.rowStarts[at + 1];
  return { ...linear, rowStarts };
}
