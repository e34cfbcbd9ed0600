import { Op } from "../graph/graph.js";
import { intervalFunctions } from "./functions.js";
import {
  abs,
  add,
  clip,
  divide,
  type Interval,
  interval,
  multiply,
  NONNEGATIVE,
  oddly,
  point,
  power,
  reciprocal,
  subtract,
  WHOLE,
  withSize,
} from "./interval.js";
import { domainOf, type RangedGraph } from "./ranges.js";

/**
 * Narrows the operands of each marked node to those that can give a value in its range, from the
 * last node to the first, and marks them in turn. A marked node is one that must be defined.
 */
export function narrowOperands(ranged: RangedGraph, marked: Uint8Array): void {
  const { graph, ranges } = ranged;
  const { ops, left, right } = graph;
  for (let node = ops.length - 1; node >= 0; node--) {
    const op = ops[node];
    // The logical operators may leave an operand undefined.
    if (!marked[node] || op <= Op.variable || (op >= Op.when && op <= Op.or)) continue;
    const a = left[node];
    const b = right[node];
    if (ops[a] !== Op.constant) {
      const defined = clip(ranges.get(a), domainOf(ranged, node));
      const allowed =
        b < 0
          ? (intervalFunctions[op].preimage?.(ranges.get(node), defined) ?? WHOLE)
          : leftOperand(op, ranges.get(node), defined, ranges.get(b));
      ranges.set(a, clip(defined, allowed));
      marked[a] = 1;
    }
    if (b >= 0 && ops[b] !== Op.constant) {
      ranges.set(b, clip(ranges.get(b), rightOperand(op, ranges.get(node), ranges.get(a))));
      marked[b] = 1;
    }
  }
}

export function leftOperand(op: number, value: Interval, a: Interval, b: Interval): Interval {
  if (op === Op.subtract) return add(value, b);
  if (op === Op.divide) return multiply(value, b);
  if (op === Op.power) return b.low === b.high && b.low !== 0 ? base(value, a, b.low) : WHOLE;
  return rightOperand(op, value, b);
}

export function rightOperand(op: number, value: Interval, a: Interval): Interval {
  switch (op) {
    case Op.add:
      return subtract(value, a);
    case Op.subtract:
      return subtract(a, value);
    case Op.multiply:
      return otherFactor(value, a);
    case Op.divide:
      return otherFactor(a, value);
    case Op.min:
      return interval(value.low, Infinity);
    case Op.max:
    case Op.logAddExp:
      return interval(-Infinity, value.high);
    default:
      return WHOLE;
  }
}

/** If both can be 0, the other factor can be anything. */
function otherFactor(product: Interval, factor: Interval): Interval {
  const holdsZero = ({ low, high }: Interval) => low <= 0 && high >= 0;
  return holdsZero(product) && holdsZero(factor) ? WHOLE : divide(product, factor);
}

function base(value: Interval, a: Interval, exponent: number): Interval {
  const raised = exponent > 0 ? value : reciprocal(value);
  const root = (size: Interval) => power(size, reciprocal(point(Math.abs(exponent))));
  if (Math.abs(exponent % 2) === 1) return oddly(raised, root);
  return withSize(root(abs(clip(raised, NONNEGATIVE))), a);
}
