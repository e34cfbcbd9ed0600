import { multiplyDown, multiplyUp } from "../analysis/directed.js";
import { Op } from "../graph/graph.js";
import type { Expressions } from "./expressions.js";
import type { Signed } from "./inequality.js";

/** A node to a power. */
export interface Factor {
  readonly node: number;
  readonly exponent: number;
}

/** sign·Π weights·Π factors. Weights are constant, and no weight is negative. */
export interface Product {
  readonly sign: number;
  readonly weights: readonly Factor[];
  readonly factors: readonly Factor[];
}

/** Takes a term apart at its products, quotients and powers. A factor's known sign is taken out. */
export function factorised(graph: Expressions, term: Signed): Product {
  const { ops, left, right } = graph;
  const weights: Factor[] = [];
  const factors: Factor[] = [];
  const pending = [{ node: term.node, exponent: 1 }];
  let { sign } = term;
  for (let steps = 0, next = pending.pop(); next; next = pending.pop()) {
    const { node, exponent } = next;
    const [op, a, b] = [ops[node], left[node], right[node]];
    const isPlain = Math.abs(exponent) === 1;
    const isOpen = graph.degree(node) > 0 && steps++ < ops.length;
    const inner = exponentOf(graph, node);
    if (isOpen && op === Op.negate && isPlain) {
      sign = -sign;
      pending.push({ node: a, exponent });
    } else if (
      isOpen &&
      (op === Op.multiply || op === Op.divide) &&
      (isPlain || (graph.sign(a) > 0 && graph.sign(b) > 0))
    ) {
      pending.push(
        { node: a, exponent },
        { node: b, exponent: op === Op.divide ? -exponent : exponent },
      );
    } else if (
      isOpen &&
      inner &&
      multiplyDown(inner, exponent) === multiplyUp(inner, exponent) &&
      graph.sign(a) > 0
    ) {
      pending.push({ node: a, exponent: inner * exponent });
    } else {
      const isNegative = isPlain && graph.sign(node) < 0;
      if (isNegative) sign = -sign;
      const size = isNegative ? graph.apply(Op.negate, node) : node;
      const isWeight = graph.degree(node) === 0 && graph.sign(size) > 0;
      (isWeight ? weights : factors).push({ node: size, exponent });
    }
  }
  return { sign, weights, factors };
}

/** Of a power whose exponent is a number, and otherwise 0. */
function exponentOf(graph: Expressions, node: number): number {
  const op = graph.ops[node];
  if (op !== Op.power) return op === Op.square ? 2 : op === Op.sqrt ? 0.5 : 0;
  const { low, high } = graph.range(graph.right[node]);
  return low === high ? low : 0;
}

/** The node of a product, without its sign. */
export function sizeOf(graph: Expressions, { weights, factors }: Product): number {
  const powers = [...weights, ...factors].map(({ node, exponent }) => graph.power(node, exponent));
  return graph.join(Op.multiply, powers);
}
