import type { Box } from "@inset/core";
import { type Graph, Op } from "../graph/graph.js";
import { addDown, addUp } from "./directed.js";
import { intervalFunctions } from "./functions.js";
import {
  add,
  clip,
  divide,
  excludesZero,
  hull,
  type Interval,
  interval,
  isZero,
  multiply,
  NONNEGATIVE,
  power,
  subtract,
  WHOLE,
  ZERO,
} from "./interval.js";
import { IntervalArray } from "./interval-array.js";
import { logAddExpRange } from "./special-functions.js";

/** A graph with the range of each node over a box. */
export interface RangedGraph {
  readonly graph: Graph;
  readonly ranges: IntervalArray;
}

export function rangesOver(graph: Graph, box: Box): RangedGraph {
  const { ops, left, right, constants } = graph;
  const ranges = new IntervalArray(ops.length);
  for (let node = 0; node < ops.length; node++) {
    const op = ops[node];
    const a = left[node];
    const b = right[node];
    // Leaves and sums are most of any graph, so they make no objects.
    if (op === Op.constant) ranges.setEnds(node, constants[node], constants[node]);
    else if (op === Op.variable) ranges.setEnds(node, box.lower[a], box.upper[a]);
    else if (op === Op.add) {
      const low = addDown(ranges.low(a), ranges.low(b));
      ranges.setEnds(node, low, addUp(ranges.high(a), ranges.high(b)));
    } else if (b >= 0) ranges.set(node, binaryRange(op, ranges.get(a), ranges.get(b)));
    else {
      const { range, domain } = intervalFunctions[op];
      ranges.set(node, range(domain ? clip(ranges.get(a), domain) : ranges.get(a)));
    }
  }
  return { graph, ranges };
}

/** Where a node's first operand must lie. Poles are not left out. */
export function domainOf({ graph, ranges }: RangedGraph, node: number): Interval {
  const op = graph.ops[node];
  if (graph.right[node] < 0) return intervalFunctions[op].domain ?? WHOLE;
  if (op !== Op.power) return WHOLE;
  const { low, high } = ranges.get(graph.right[node]);
  return low === high && !Number.isInteger(low) ? NONNEGATIVE : WHOLE;
}

export function binaryRange(op: number, a: Interval, b: Interval): Interval {
  switch (op) {
    case Op.add:
      return add(a, b);
    case Op.subtract:
      return subtract(a, b);
    case Op.multiply:
      return multiply(a, b);
    case Op.divide:
      return divide(a, b);
    case Op.power:
      return power(a, b);
    case Op.min:
      return interval(Math.min(a.low, b.low), Math.min(a.high, b.high));
    case Op.max:
      return interval(Math.max(a.low, b.low), Math.max(a.high, b.high));
    case Op.logAddExp:
      return logAddExpRange(a, b);
    case Op.atan2:
      return interval(-4, 4);
    case Op.remainder:
      return hull(a, ZERO);
    case Op.when:
      return excludesZero(a) ? b : isZero(a) ? ZERO : hull(b, ZERO);
    default:
      return interval(0, 1);
  }
}
