import { type Graph, Op } from "./graph.js";
import { binaryValue, unaryValue } from "./values.js";

/** Extends `values` up to a node: each node's value, or undefined if it depends on a variable. */
export function extendFixedValues(
  { ops, left, right, constants }: Graph,
  values: (number | undefined)[],
  last: number,
): void {
  for (let node = values.length; node <= last; node++) {
    const op = ops[node];
    const a = op <= Op.variable ? undefined : values[left[node]];
    const b = right[node] < 0 ? 0 : values[right[node]];
    if (op === Op.constant) values.push(constants[node]);
    else if (a === undefined || b === undefined) values.push(undefined);
    else values.push(right[node] < 0 ? unaryValue(op, a) : binaryValue(op, a, b));
  }
}
