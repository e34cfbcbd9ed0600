import { excerptOf } from "../graph/excerpt.js";
import { Op } from "../graph/graph.js";
import { BEYOND_QUADRATIC, type Composition } from "./composition.js";
import { MINUS_ONE, ONE, point } from "./interval.js";
import { isCombination } from "./linear-terms.js";
import type { Region } from "./region.js";
import { CONVEX, weighted } from "./shapes.js";

/** A term of one function that lacks the wanted shape, as a short formula. */
export function findObstacle(
  region: Region,
  composition: Composition,
  index: number,
  wanted: number,
): string | undefined {
  const { graph, roots, variables, quadratic, quadraticTerms } = region.definition;
  const node = roots[index] < 0 ? -1 : offendingTerm(region, composition, roots[index], wanted);
  if (node >= 0) return excerptOf(graph, node, (j) => variables.name(j));
  const { rowStarts, columns } = quadraticTerms;
  for (const term of columns.subarray(rowStarts[index], rowStarts[index + 1])) {
    const [first, second] = [quadratic.first[term], quadratic.second[term]];
    if (first !== second) return `${variables.name(first)}*${variables.name(second)}`;
    const shape = weighted(CONVEX, point(quadratic.values[term]));
    if ((shape & wanted) !== wanted) return `${variables.name(first)}^2`;
  }
  return undefined;
}

/** Descends through sums and multiples. A quadratic term comes last, as others may make up for it. */
function offendingTerm(
  { ranged }: Region,
  composition: Composition,
  root: number,
  wanted: number,
): number {
  const { ops, left, right } = ranged.graph;
  const { shapes, degrees } = composition;
  let [node, needed] = [root, wanted];
  if ((shapes[node] & needed) === needed) return -1;
  while (isCombination(composition, node)) {
    const [op, a, b] = [ops[node], left[node], right[node]];
    if (op === Op.add || op === Op.subtract) {
      const ofRight = weighted(needed, op === Op.add ? ONE : MINUS_ONE);
      const isRight =
        (shapes[a] & needed) === needed ||
        ((shapes[b] & ofRight) !== ofRight && degrees[b] === BEYOND_QUADRATIC && degrees[a] === 2);
      [node, needed] = isRight ? [b, ofRight] : [a, needed];
    } else {
      node = degrees[a] > 0 ? a : b;
      needed = weighted(needed, b < 0 ? MINUS_ONE : ranged.ranges.get(node === a ? b : a));
    }
  }
  return node;
}
