import { Op } from "../graph/graph.js";
import { excludesZero, isZero } from "./interval.js";
import type { RangedGraph } from "./ranges.js";

/** A graph with the degree of each node in the variables that are not fixed. */
export interface GradedGraph extends RangedGraph {
  readonly degrees: Uint8Array;
}

/** A node times a number. */
export interface Multiple {
  readonly node: number;
  readonly factor: number;
}

/** Numbers such as 1/3 and 2/3, which doubles cannot hold, add up to 1 within this. */
export const CONSTANT_ROUNDING = 2 ** -48;

/** The value of a node of degree 0. It is NaN where rounding leaves more than the last digits open. */
export function constantAt({ ranges }: RangedGraph, node: number): number {
  const range = ranges.get(node);
  const isSharp = range.high - range.low <= CONSTANT_ROUNDING * Math.abs(range.low);
  return isZero(range) || (excludesZero(range) && isSharp) ? range.low / 2 + range.high / 2 : NaN;
}

/** Whether the node is a sum of multiples of its operands. */
export function isCombination({ graph, degrees }: GradedGraph, node: number): boolean {
  const op = graph.ops[node];
  if (op === Op.add || op === Op.subtract || op === Op.negate) return true;
  if (op !== Op.multiply && op !== Op.divide) return false;
  return (
    degrees[graph.right[node]] === 0 || (op === Op.multiply && degrees[graph.left[node]] === 0)
  );
}

/** The operands of a combination, with their factors. */
export function operandsOf(graded: GradedGraph, node: number): Multiple[] {
  const { ops, left, right } = graded.graph;
  const [op, a, b] = [ops[node], left[node], right[node]];
  if (op === Op.negate) return [{ node: a, factor: -1 }];
  if (op === Op.divide) return [{ node: a, factor: 1 / constantAt(graded, b) }];
  if (op !== Op.multiply) {
    return [
      { node: a, factor: 1 },
      { node: b, factor: op === Op.add ? 1 : -1 },
    ];
  }
  const [inner, weight] = graded.degrees[b] === 0 ? [a, b] : [b, a];
  return [{ node: inner, factor: constantAt(graded, weight) }];
}

/** A node as a multiple of one that is no multiple itself. */
export function asMultiple(graded: GradedGraph, top: number): Multiple {
  let [node, factor] = [top, 1];
  while (graded.graph.ops[node] > Op.subtract && isCombination(graded, node)) {
    const [inner] = operandsOf(graded, node);
    [node, factor] = [inner.node, factor * inner.factor];
  }
  return { node, factor };
}

/**
 * A node as a sum of multiples of constants, of nodes that are no combination, and of those that
 * `keeps` asks for. Nothing if that takes more than `limit` steps.
 */
export function linearTerms(
  graded: GradedGraph,
  top: number,
  limit: number,
  keeps?: (node: number) => boolean,
): Multiple[] | undefined {
  const terms: Multiple[] = [];
  const pending = [{ node: top, factor: 1 }];
  for (let steps = 0, term = pending.pop(); term; term = pending.pop()) {
    if (++steps > limit) return undefined;
    const { node, factor } = term;
    if (graded.degrees[node] === 0 || !isCombination(graded, node) || keeps?.(node))
      terms.push(term);
    else {
      for (const inner of operandsOf(graded, node)) {
        pending.push({ node: inner.node, factor: factor * inner.factor });
      }
    }
  }
  return terms;
}
