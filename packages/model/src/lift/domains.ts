import { floats } from "@inset/core/internal";
import { clip, type Interval } from "../analysis/interval.js";
import { domainOf, type RangedGraph, rangesOver } from "../analysis/ranges.js";
import { type Skeleton, Trait } from "../derivatives/skeleton.js";
import type { Definition } from "../graph/definition.js";
import { Op } from "../graph/graph.js";
import { evaluateNodes } from "../graph/values.js";

/** These are infinite at the edge of their domain, so no optimum lies there. */
const POLES: readonly number[] = [Op.log, Op.log10, Op.log1p, Op.lgamma, Op.atanh];
/** These are defined at the edge, where an optimum may lie. */
const EDGES: readonly number[] = [Op.sqrt, Op.xlogx, Op.power, Op.asin, Op.acos, Op.acosh];

/**
 * The operands that no bound keeps within their function's domain, with the range that would. A
 * method cannot follow an edge that it sees only as NaN, so every affine operand with a closed
 * domain is listed. The others are listed only if the start lies outside a domain.
 */
export function unguardedOperands(
  { graph, variables }: Definition,
  { traits }: Skeleton,
): Map<number, Interval> {
  const { ops, left, right, constants } = graph;
  const found = new Map<number, Interval>();
  // A branch that is not taken may be undefined.
  if (ops.includes(Op.when) || ops.includes(Op.and) || ops.includes(Op.or)) return found;
  const nodes: number[] = [];
  for (const op of [...POLES, ...EDGES]) {
    for (let node = ops.indexOf(op); node >= 0; node = ops.indexOf(op, node + 1)) {
      if (op === Op.power && Number.isInteger(constants[right[node]])) continue;
      if (traits[node] & Trait.degree) nodes.push(node);
    }
  }
  if (nodes.length === 0) return found;
  const ranged = rangesOver(graph, variables);
  const unguarded = nodes.filter((node) => mayLeaveDomain(ranged, node)).sort((a, b) => a - b);
  if (unguarded.length === 0) return found;

  const { start, lower, upper } = variables;
  const values = floats(ops.length);
  evaluateNodes(
    graph,
    start.map((value, j) => Math.min(Math.max(value, lower[j]), upper[j])),
    values,
  );
  const startsOutside = unguarded.some(
    (node) => !Number.isFinite(values[node]) && Number.isFinite(values[left[node]]),
  );
  for (const node of unguarded) {
    const operand = left[node];
    const isAffine = (traits[operand] & Trait.degree) <= 1;
    if (!startsOutside && !(isAffine && EDGES.includes(ops[node]))) continue;
    const range = found.get(operand) ?? ranged.ranges.get(operand);
    found.set(operand, clip(range, domainOf(ranged, node)));
  }
  return found;
}

function mayLeaveDomain(ranged: RangedGraph, node: number): boolean {
  const range = ranged.ranges.get(ranged.graph.left[node]);
  const domain = domainOf(ranged, node);
  const overlaps = range.high > domain.low && range.low < domain.high;
  return overlaps && (range.low < domain.low || range.high > domain.high);
}
