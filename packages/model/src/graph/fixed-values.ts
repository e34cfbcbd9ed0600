import { bytes } from "@inset/core/internal";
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

/**
 * Why values of the parameters cannot be used, if they cannot. `values` holds the value of each
 * fixed node, and `derived` lists the fixed operations. Only what the roots need must be finite.
 */
export function complaintAbout(
  graph: Graph,
  roots: Int32Array,
  values: Float64Array,
  derived: readonly number[],
): string | undefined {
  for (const { lesser, greater, complaint } of graph.orderings?.values() ?? []) {
    if (!(values[lesser] < values[greater])) return complaint(values[lesser], values[greater]);
  }
  const faulty = derived.filter((node) => !Number.isFinite(values[node]));
  if (faulty.length === 0) return undefined;
  const needed = neededNodes(graph, roots, values);
  const first = faulty.find((node) => needed[node]);
  return first === undefined ? first : `these values make a part of the model ${values[first]}`;
}

/** 1 for each node under a root, except within a branch that need not be taken. */
function neededNodes({ ops, left, right }: Graph, roots: Int32Array, values: Float64Array) {
  const needed = bytes(ops.length);
  for (const root of roots) needed[root] = 1;
  for (let node = ops.length - 1; node >= 0; node--) {
    if (!needed[node] || ops[node] <= Op.variable) continue;
    needed[left[node]] = 1;
    // A condition that depends on a variable has 0 in `values`.
    const mayBeSkipped = ops[node] === Op.when && values[left[node]] === 0;
    if (right[node] >= 0 && !mayBeSkipped) needed[right[node]] = 1;
  }
  return needed;
}
