import { ints } from "@inset/core/internal";
import { Op } from "../graph/graph.js";
import { asMultiple, type GradedGraph } from "./linear-terms.js";

const CONSTANT = -1;
const MIXED = -2;

/** Whether a node is an affine function over another. */
export function isRatio({ graph, degrees }: GradedGraph, node: number): boolean {
  if (graph.ops[node] !== Op.divide) return false;
  return degrees[graph.left[node]] <= 1 && degrees[graph.right[node]] === 1;
}

/**
 * For each node that depends on the variables only through ratios u/t, with one affine t or its
 * multiples, that t. Negative for the others.
 */
export function commonDenominators(graded: GradedGraph): Int32Array {
  const { ops, left, right } = graded.graph;
  const found = ints(ops.length);
  for (let node = 0; node < ops.length; node++) {
    if (graded.degrees[node] <= 1) found[node] = graded.degrees[node] === 0 ? CONSTANT : MIXED;
    else if (isRatio(graded, node)) found[node] = asMultiple(graded, right[node]).node;
    else {
      const a = found[left[node]];
      const b = right[node] < 0 ? CONSTANT : found[right[node]];
      found[node] = a === CONSTANT || a === b ? b : b === CONSTANT ? a : MIXED;
    }
  }
  return found;
}
