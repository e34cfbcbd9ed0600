import { bytes } from "@inset/core/internal";
import { WHOLE } from "../analysis/interval.js";
import { leftSlope, rightSlope } from "../analysis/partials.js";
import type { RangedGraph } from "../analysis/ranges.js";
import { CONCAVE, CONVEX, weighted } from "../analysis/shapes.js";
import { operationAt } from "../analysis/sweep.js";
import type { Definition } from "../graph/definition.js";
import { Op } from "../graph/graph.js";

/** A lower value is never worse: this is where a convex function belongs. */
export const DOWN = CONVEX;
/** A higher value is never worse. */
export const UP = CONCAVE;

/** Which ways the objective and the rows press on each node: neither, one or both. */
export function monotonicities(
  { roots, constraints }: Definition,
  ranged: RangedGraph,
): Uint8Array {
  const { ops, left, right } = ranged.graph;
  const monotonicity = bytes(ops.length);
  roots.forEach((root, index) => {
    const isObjective = index === roots.length - 1;
    if (root < 0) return;
    if (isObjective || constraints.upper[index] < Infinity) monotonicity[root] |= DOWN;
    if (!isObjective && constraints.lower[index] > -Infinity) monotonicity[root] |= UP;
  });
  for (let node = ops.length - 1; node >= 0; node--) {
    if (monotonicity[node] === 0 || ops[node] <= Op.variable) continue;
    const operation = operationAt(ranged, node);
    monotonicity[left[node]] |=
      weighted(monotonicity[node], operation ? leftSlope(operation) : WHOLE) || DOWN | UP;
    if (right[node] < 0) continue;
    monotonicity[right[node]] |=
      weighted(monotonicity[node], operation ? rightSlope(operation) : WHOLE) || DOWN | UP;
  }
  return monotonicity;
}
