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
 * Why new values of the parameters cannot be used, if they cannot. `values` holds the value of
 * each fixed node, and `derived` lists the fixed operations.
 */
export function complaintAbout(
  graph: Graph,
  values: Float64Array,
  derived: readonly number[],
): string | undefined {
  for (const { lesser, greater, complaint } of graph.orderings?.values() ?? []) {
    if (!(values[lesser] < values[greater])) return complaint(values[lesser], values[greater]);
  }
  const faulty = derived.filter((node) => !Number.isFinite(values[node]));
  if (faulty.length === 0) return undefined;
  const uses = usesOf(graph, values);
  const first = faulty.find((node) => uses[node] !== IN_BRANCH);
  return first === undefined ? first : `these values make a part of the model ${values[first]}`;
}

const IN_BRANCH = 1;
const ALWAYS = 2;

/** For each node, whether branches that need not be taken use it, and whether anything else does. */
function usesOf({ ops, left, right }: Graph, values: Float64Array): Uint8Array {
  const uses = bytes(ops.length);
  for (let node = ops.length - 1; node >= 0; node--) {
    if (ops[node] <= Op.variable) continue;
    const use = uses[node] === IN_BRANCH ? IN_BRANCH : ALWAYS;
    // A condition that depends on a variable has 0 in `values`.
    const mayBeSkipped = ops[node] === Op.when && values[left[node]] === 0;
    uses[left[node]] |= use;
    if (right[node] >= 0) uses[right[node]] |= mayBeSkipped ? IN_BRANCH : use;
  }
  return uses;
}
