import type { Box } from "@inset/core";
import { scale } from "../analysis/interval.js";
import { rangesOver } from "../analysis/ranges.js";
import { Sweep } from "../analysis/sweep.js";
import { Op } from "../graph/graph.js";
import type { Expressions } from "./expressions.js";
import { gathered, inequalitiesOf, type Side } from "./inequality.js";

/** A box with some variables fixed. If the sides leave a point in the old box, they do in this. */
export interface Pinning {
  readonly box: Box;
  /** The sides that only limited those variables, and must go since their limits were rounded. */
  readonly dropped: ReadonlySet<Side>;
  /** The sides that have such a variable in a nonlinear term. */
  readonly simplified: ReadonlySet<Side>;
}

/**
 * Fixes epigraph variables, such as the t of "minimise t subject to p ≤ t·q". Each has a side that
 * limits it alone, and makes no other side harder to meet on its way to that limit.
 */
export function pinned(graph: Expressions, sides: readonly Side[]): Pinning | undefined {
  const box = { lower: graph.box.lower.slice(), upper: graph.box.upper.slice() };
  const directions = new Map<number, number>();
  const limiting = new Map<Side, number>();
  for (const side of sides) {
    const { terms } = gathered(graph, [{ node: graph.functionAt(side.index), sign: 1 }], 0);
    const [only, another] = terms.length === 1 ? inequalitiesOf(graph, side) : [];
    if (another || only?.terms.length !== 1) continue;
    const [{ node, sign }] = only.terms;
    if (graph.ops[node] !== Op.variable) continue;
    const j = graph.left[node];
    limiting.set(side, j);
    if (!directions.has(j)) directions.set(j, sign);
    if (sign > 0) box.upper[j] = Math.max(box.lower[j], Math.min(box.upper[j], only.limit));
    else box.lower[j] = Math.min(box.upper[j], Math.max(box.lower[j], -only.limit));
  }
  if (directions.size === 0) return undefined;

  const sweep = new Sweep(rangesOver(graph.graph(), box));
  const nonlinear: [Side, number][] = [];
  for (const side of sides) {
    sweep.gradient(graph.functionAt(side.index), (j, slope) => {
      const direction = directions.get(j);
      if (!direction || limiting.get(side) === j) return;
      if (!(scale(slope, side.sign * direction).high <= 0)) directions.delete(j);
      else if (slope.low < slope.high) nonlinear.push([side, j]);
    });
  }
  if (directions.size === 0) return undefined;
  for (const [j, direction] of directions) {
    if (direction > 0) box.lower[j] = box.upper[j];
    else box.upper[j] = box.lower[j];
  }
  const ofPinned = (pairs: Iterable<[Side, number]>) =>
    new Set([...pairs].filter(([, j]) => directions.has(j)).map(([side]) => side));
  return { box, dropped: ofPinned(limiting), simplified: ofPinned(nonlinear) };
}
