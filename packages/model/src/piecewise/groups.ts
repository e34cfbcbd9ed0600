import { bytes } from "@inset/core/internal";
import { Composition } from "../analysis/composition.js";
import { point } from "../analysis/interval.js";
import { isCombination, operandsOf } from "../analysis/linear-terms.js";
import { rangesOver } from "../analysis/ranges.js";
import { AFFINE, weighted } from "../analysis/shapes.js";
import { type Skeleton, Trait } from "../derivatives/skeleton.js";
import type { Definition } from "../graph/definition.js";
import { useCounts } from "../lift/candidates.js";

/** A term of a sum, with the place where the sum takes it in. */
export interface Summand {
  readonly node: number;
  readonly weight: number;
  readonly slot: number;
}

/** Names an operand of a node. */
export const operandSlot = (node: number, isRight: boolean) => 2 * node + Number(isRight);
/** Names the root of a function. */
export const rootSlot = (index: number) => -1 - index;

/**
 * The terms of each sum that depend on one and the same quantity, where they have kinks and the
 * rules of composition give them no shape together. Outer sums come first.
 */
export function shapelessGroups(definition: Definition, { bases, traits }: Skeleton): Summand[][] {
  const { graph, roots, variables } = definition;
  const { ops, left, right } = graph;
  const composition = new Composition(rangesOver(graph, variables));
  const uses = useCounts(definition);
  const opened = bytes(ops.length);
  const found: Summand[][] = [];
  // A fixed variable is no weight here, since a restatement must hold on every box.
  const graded = {
    graph,
    ranges: composition.ranges,
    degrees: traits.map((bits) => bits & Trait.degree),
  };

  function summandsOf(node: number, weight: number): Summand[] {
    opened[node] = 1;
    return operandsOf(graded, node).map((operand, k) => ({
      node: operand.node,
      weight: weight * operand.factor,
      slot: operandSlot(node, k > 0 || operand.node !== left[node]),
    }));
  }

  function search(pending: Summand[]): void {
    const groups = new Map<number, Summand[]>();
    for (let term = pending.pop(); term; term = pending.pop()) {
      const { node, weight } = term;
      if (graded.degrees[node] <= 1 || !weight) continue;
      if (uses[node] === 1 && isCombination(graded, node))
        pending.push(...summandsOf(node, weight));
      else if (!groups.get(bases[node])?.push(term)) groups.set(bases[node], [term]);
    }
    for (const group of groups.values()) {
      const shape = group.reduce(
        (common, { node, weight }) => common & weighted(composition.shapes[node], point(weight)),
        AFFINE,
      );
      if (shape === 0 && group.some(({ node }) => traits[node] & Trait.kinked)) found.push(group);
    }
  }

  roots.forEach((node, index) => {
    if (node >= 0) search([{ node, weight: 1, slot: rootSlot(index) }]);
  });
  for (let node = ops.length - 1; node >= 0; node--) {
    if (opened[node] || !(traits[node] & Trait.kinked) || composition.shapes[node] !== 0) continue;
    if (isCombination(graded, node)) search(summandsOf(node, 1));
    else {
      search([{ node: left[node], weight: 1, slot: operandSlot(node, false) }]);
      if (right[node] >= 0)
        search([{ node: right[node], weight: 1, slot: operandSlot(node, true) }]);
    }
  }
  return found;
}
