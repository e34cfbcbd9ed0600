import { Op } from "../graph/graph.js";
import type { Composition } from "./composition.js";
import { asMultiple, CONSTANT_ROUNDING, constantAt, linearTerms } from "./linear-terms.js";
import { CONCAVE } from "./shapes.js";
import type { Term } from "./sweep.js";

/**
 * The terms −u·log v of a sum that its terms u·log u make up for, since u·log(u/v) is convex. With
 * u = v = Σ nᵢ, that shows the Gibbs energy Σ nᵢ·log nᵢ − N·log N to be convex.
 */
export function pairedWithEntropies(composition: Composition, terms: readonly Term[]): Set<number> {
  const { graph, degrees } = composition;
  const paired = new Set<number>();
  /** For each affine u, the weight of u·log u that is still free. */
  const spare = new Map<number, number>();
  for (const { node, weight } of terms) {
    if (graph.ops[node] !== Op.xlogx || degrees[graph.left[node]] !== 1) continue;
    const { node: u, factor } = asMultiple(composition, graph.left[node]);
    if (!(weight.low > 0 && factor > 0)) continue;
    spare.set(u, (spare.get(u) ?? 0) + weight.low * factor * (1 + CONSTANT_ROUNDING));
  }
  if (spare.size === 0) return paired;
  for (const { node, weight } of terms) {
    const crossed = factorOfLogarithm(composition, node);
    if (!crossed || !(weight.low > 0 || weight.high < 0)) continue;
    const scale = -crossed.factor * (weight.low > 0 ? weight.high : weight.low);
    if (graph.ops[node] === Op.xlogx && scale < 0) continue;
    const parts = linearTerms(composition, crossed.node, graph.ops.length, (u) => spare.has(u));
    const isCovered = parts?.every(({ node: u, factor }) => {
      const needed = scale * factor;
      if (degrees[u] === 0) return needed * constantAt(composition, u) >= 0;
      const rest = (spare.get(u) ?? NaN) - needed;
      if (needed >= 0 && rest >= 0) spare.set(u, rest);
      return needed >= 0 && rest >= 0;
    });
    if (!isCovered) break;
    paired.add(node);
  }
  return paired;
}

/** The affine u, with its factor, of a node u·log v with a concave v. */
function factorOfLogarithm(composition: Composition, node: number) {
  const { ops, left, right } = composition.graph;
  const { degrees, shapes } = composition;
  if (ops[node] === Op.xlogx && degrees[left[node]] === 1) return { node: left[node], factor: 1 };
  if (ops[node] !== Op.multiply) return undefined;
  const [u, other] =
    degrees[left[node]] === 1 ? [left[node], right[node]] : [right[node], left[node]];
  const { node: logarithm, factor } = asMultiple(composition, other);
  const fits = degrees[u] === 1 && ops[logarithm] === Op.log && shapes[left[logarithm]] & CONCAVE;
  return fits ? { node: u, factor } : undefined;
}
