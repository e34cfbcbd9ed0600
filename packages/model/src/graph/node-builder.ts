import type { Op } from "./graph.js";

/** The methods of `GraphBuilder` with which expressions are restated. */
export interface NodeBuilder {
  numberAt(node: number): number | undefined;
  unary(op: Op, a: number): number;
  binary(op: Op, a: number, b: number): number;
}

/** Joins one or more nodes as a balanced tree, which keeps the gradients of its parts short. */
export function balanced(builder: NodeBuilder, op: Op, nodes: readonly number[]): number {
  const join = (from: number, to: number): number => {
    const middle = (from + to) >> 1;
    return middle === from ? nodes[from] : builder.binary(op, join(from, middle), join(middle, to));
  };
  return join(0, nodes.length);
}
