import { InputError } from "@inset/core";
import type { GraphBuilder } from "../graph/builder.js";
import { Op } from "../graph/graph.js";

/** A scalar as its node, or a vector as its nodes. */
export type Nodes = number | readonly number[];

/** The nodes of a vector, or the one node of a scalar. */
export function listOf(nodes: Nodes): readonly number[] {
  return typeof nodes === "number" ? [nodes] : nodes;
}

/** An entry of a vector. A scalar stands for every entry. */
export function entryOf(nodes: Nodes, index: number): number {
  return typeof nodes === "number" ? nodes : nodes[index];
}

/** The length that the vectors among the operands share, or undefined if all are scalars. */
export function commonLength(operands: readonly Nodes[]): number | undefined {
  let length: number | undefined;
  for (const operand of operands) {
    if (typeof operand === "number") continue;
    length ??= operand.length;
    if (operand.length !== length) {
      throw new InputError(`vectors of lengths ${length} and ${operand.length} do not match`);
    }
  }
  return length;
}

/** Applies a unary operator to each entry. */
export function applyUnary(builder: GraphBuilder, op: Op, a: Nodes): Nodes {
  return typeof a === "number" ? builder.unary(op, a) : a.map((node) => builder.unary(op, node));
}

/** Applies a binary operator entry by entry. */
export function applyBinary(builder: GraphBuilder, op: Op, a: Nodes, b: Nodes): Nodes {
  if (typeof a === "number" && typeof b === "number") return builder.binary(op, a, b);
  return Array.from({ length: commonLength([a, b]) ?? 0 }, (_, index) =>
    builder.binary(op, entryOf(a, index), entryOf(b, index)),
  );
}

/** Joins nodes from left to right. Only a sum may be empty. */
export function fold(builder: GraphBuilder, op: Op, nodes: readonly number[]): number {
  if (nodes.length > 0) return nodes.reduce((joined, node) => builder.binary(op, joined, node));
  if (op === Op.add) return builder.constant(0);
  throw new InputError("an empty vector has no least or greatest entry");
}

/** Σ aᵢbᵢ, without the terms that have a factor 0. */
export function dot(builder: GraphBuilder, a: readonly number[], b: readonly number[]): number {
  commonLength([a, b]);
  const terms: number[] = [];
  for (let index = 0; index < a.length; index++) {
    if (builder.numberAt(a[index]) === 0 || builder.numberAt(b[index]) === 0) continue;
    terms.push(builder.binary(Op.multiply, a[index], b[index]));
  }
  return fold(builder, Op.add, terms);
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
    for (const node of nodes) requireFinite(builder, node);
    return nodes;
  }
  const value = builder.numberAt(nodes) ?? 0;
  if (Number.isFinite(value)) return nodes;
  throw new InputError(`this gives ${value}, where a finite number is needed`);
}
