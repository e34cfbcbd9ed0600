import { InputError } from "@inset/core";
import type { GraphBuilder } from "../graph/builder.js";
import { Op } from "../graph/graph.js";
import { type Axis, countOf, requireOrder, showShape } from "./axes.js";
import {
  align,
  arranged,
  axesOf,
  entryOf,
  listOf,
  type Nodes,
  requireSameShape,
  type Shaped,
  shapedAs,
  transpose,
} from "./shaped.js";

/** Without this limit, a short text about long vectors could take any time and memory. */
export const mostVectorEntries = 30_000_000;

/** Applies a unary operator to each entry. */
export function applyUnary(builder: GraphBuilder, op: Op, a: Nodes): Nodes {
  if (typeof a === "number") return builder.unary(op, a);
  return { axes: a.axes, nodes: a.nodes.map((node) => builder.unary(op, node)) };
}

/** Applies a binary operator entry by entry. */
export function applyBinary(builder: GraphBuilder, op: Op, a: Nodes, b: Nodes): Nodes {
  if (typeof a === "number" && typeof b === "number") return builder.binary(op, a, b);
  const { axes, operands } = align([a, b]);
  const [left, right] = operands;
  const nodes = listOf(typeof left === "number" ? right : left).map((_, entry) =>
    builder.binary(op, entryOf(left, entry), entryOf(right, entry)),
  );
  return { axes, nodes };
}

/** Joins nodes from left to right. Only a sum may be empty. */
export function fold(builder: GraphBuilder, op: Op, nodes: readonly number[]): number {
  if (nodes.length > 0) return nodes.reduce((joined, node) => builder.binary(op, joined, node));
  if (op === Op.add) return builder.constant(0);
  throw new InputError("an empty vector has no least or greatest entry");
}

/** Σ aᵢbᵢ, without the terms that have a factor 0. */
export function dot(builder: GraphBuilder, a: readonly number[], b: readonly number[]): number {
  if (a.length !== b.length) requireSameShape([a], [b]);
  const terms: number[] = [];
  for (let index = 0; index < a.length; index++) {
    if (builder.numberAt(a[index]) === 0 || builder.numberAt(b[index]) === 0) continue;
    terms.push(builder.binary(Op.multiply, a[index], b[index]));
  }
  return fold(builder, Op.add, terms);
}

/** The sum of the products of matching entries, of two arrays of one shape. */
export function innerProduct(builder: GraphBuilder, a: Nodes, b: Nodes): number {
  const [left, right] = align([a, b]).operands;
  return dot(builder, listOf(left), listOf(right));
}

/** `a @ b` of vectors and matrices, as in NumPy. The inner axes are matched by label. */
export function matrixProduct(builder: GraphBuilder, a: Nodes, b: Nodes): Nodes {
  const [left, right] = [axesOf(a), axesOf(b)];
  const refuse = (reason: string) =>
    new InputError(`"@" cannot multiply ${showShape(left)} by ${showShape(right)}: ${reason}`);
  if (typeof a === "number" || typeof b === "number") throw refuse('for a number, write "*"');
  if (left.length > 2 || right.length > 2) throw refuse("it takes vectors and matrices");
  const inner = left[left.length - 1];
  if (inner.length !== right[0].length) {
    throw refuse(`the inner lengths ${inner.length} and ${right[0].length} differ`);
  }
  const axes = [...left.slice(0, -1), ...right.slice(1)];
  if (countOf(axes) * Math.max(1, inner.length) > mostVectorEntries) {
    throw refuse(`that is more than the limit of ${mostVectorEntries} terms`);
  }
  const columns = linesOf(transpose(arranged(b, [inner, ...right.slice(1)])));
  const nodes = linesOf(a).flatMap((row) => columns.map((column) => dot(builder, row, column)));
  return shapedAs(axes, nodes);
}

/** The differences of neighbours along the last axis, which loses its labels. */
export function diff(builder: GraphBuilder, value: Nodes): Shaped {
  const { length } = lastAxis("diff", value);
  const nodes = linesOf(value).flatMap((line) =>
    line.slice(1).map((node, before) => builder.binary(Op.subtract, node, line[before])),
  );
  return { axes: [...axesOf(value).slice(0, -1), { length: Math.max(0, length - 1) }], nodes };
}

/** The running sums along the last axis. */
export function cumsum(builder: GraphBuilder, value: Nodes): Shaped {
  const { length } = lastAxis("cumsum", value);
  const nodes = [...listOf(value)];
  for (let entry = 0; entry < nodes.length; entry++) {
    if (entry % length > 0) nodes[entry] = builder.binary(Op.add, nodes[entry - 1], nodes[entry]);
  }
  return { axes: axesOf(value), nodes };
}

function lastAxis(name: string, value: Nodes): Axis {
  const axis = axesOf(value).at(-1);
  if (!axis) throw new InputError(`${name} takes a vector or a matrix, but has a number`);
  requireOrder(axis);
  return axis;
}

/** The stretches along the last axis: the rows of a matrix, or a vector itself. */
function linesOf(value: Nodes): number[][] {
  const axes = axesOf(value);
  const length = axes.at(-1)?.length ?? 1;
  return Array.from({ length: countOf(axes.slice(0, -1)) }, (_, line) =>
    listOf(value).slice(line * length, (line + 1) * length),
  );
}

/** The orders that a norm may have. */
export const normOrders: readonly number[] = [1, 2, Infinity];

/** The norm of one of the {@link normOrders}. */
export function norm(builder: GraphBuilder, nodes: readonly number[], order: number): number {
  if (order === 2) return builder.unary(Op.sqrt, dot(builder, nodes, nodes));
  const sizes = nodes.map((node) => builder.unary(Op.abs, node));
  return fold(builder, order === 1 ? Op.add : Op.max, sizes);
}

/** Returns the nodes, unless one is a number that is not finite. Only a limit may be infinite. */
export function requireFinite(builder: GraphBuilder, nodes: Nodes): Nodes {
  if (typeof nodes !== "number") {
    for (const node of nodes.nodes) requireFinite(builder, node);
    return nodes;
  }
  const value = builder.numberAt(nodes) ?? 0;
  if (Number.isFinite(value)) return nodes;
  throw new InputError(`this gives ${value}, where a finite number is needed`);
}
