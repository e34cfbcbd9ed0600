import { ints } from "../graph/arrays.js";
import { Op } from "../graph/graph.js";
import {
  add,
  type Interval,
  isBounded,
  isWithin,
  isZero,
  multiply,
  negate,
  ONE,
  WHOLE,
  ZERO,
} from "./interval.js";
import { leftSlope, type Operation, rightSlope } from "./partials.js";
import { domainOf, type RangedGraph } from "./ranges.js";

/** A node with its weight in a sum, or with the derivative of that sum with respect to it. */
export interface Term {
  readonly node: number;
  readonly weight: Interval;
}

/** A node's operator over its ranges, unless they reach outside its domain. */
export function operationAt(ranged: RangedGraph, node: number): Operation | undefined {
  const { graph, ranges } = ranged;
  const a = ranges[graph.left[node]];
  if (!isWithin(a, domainOf(ranged, node))) return undefined;
  const b = graph.right[node] < 0 ? ZERO : ranges[graph.right[node]];
  return { op: graph.ops[node], a, b, value: ranges[node] };
}

/** Reverse-mode differentiation in interval arithmetic, at a cost that follows the part visited. */
export class Sweep {
  /** The nodes visited so far, by which callers limit their work. */
  work = 0;
  /** For each node, the users that have yet to hand down their share. All 0 between sweeps. */
  private readonly waiting: Int32Array;
  private readonly sums: (Interval | undefined)[];
  private readonly ready: number[] = [];

  constructor(readonly ranged: RangedGraph) {
    this.waiting = ints(ranged.ranges.length);
    this.sums = new Array(ranged.ranges.length);
  }

  /**
   * The derivative of a sum of terms with respect to each node under it but the constants.
   * Nodes that `opens` refuses are treated as leaves.
   */
  adjoints(terms: readonly Term[], opens: (node: number) => boolean = always): Term[] {
    const { ops } = this.ranged.graph;
    this.countUsers(terms, opens);
    for (const { node, weight } of terms) this.handTo(node, weight);
    const found: Term[] = [];
    for (let node = this.ready.pop(); node !== undefined; node = this.ready.pop()) {
      const weight = this.sums[node] ?? ZERO;
      this.sums[node] = undefined;
      found.push({ node, weight });
      if (ops[node] !== Op.variable && opens(node)) this.handDown(node, weight);
    }
    this.work += found.length;
    return found;
  }

  /** The derivatives of a node with respect to the variable nodes under it. */
  gradient(node: number): Term[] {
    const { ops } = this.ranged.graph;
    const seed = [{ node, weight: ONE }];
    if (ops[node] === Op.variable) return seed;
    if (ops[node] === Op.constant) return [];
    return this.adjoints(seed).filter((term) => ops[term.node] === Op.variable);
  }

  private countUsers(terms: readonly Term[], opens: (node: number) => boolean): void {
    const { ops, left, right } = this.ranged.graph;
    const stack = this.ready;
    for (const { node } of terms) stack.push(node);
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      if (ops[node] === Op.constant || this.waiting[node]++ > 0) continue;
      if (ops[node] === Op.variable || !opens(node)) continue;
      stack.push(left[node]);
      if (right[node] >= 0) stack.push(right[node]);
    }
  }

  private handDown(node: number, weight: Interval): void {
    const { ops, left, right } = this.ranged.graph;
    if (ops[node] === Op.add || ops[node] === Op.subtract) {
      this.handTo(left[node], weight);
      this.handTo(right[node], ops[node] === Op.add ? weight : negate(weight));
      return;
    }
    const operation = operationAt(this.ranged, node);
    if (ops[left[node]] !== Op.constant) {
      this.handTo(left[node], operation ? chain(weight, leftSlope(operation)) : WHOLE);
    }
    if (right[node] >= 0 && ops[right[node]] !== Op.constant) {
      this.handTo(right[node], operation ? chain(weight, rightSlope(operation)) : WHOLE);
    }
  }

  private handTo(node: number, share: Interval): void {
    if (this.ranged.graph.ops[node] === Op.constant) return;
    const sum = this.sums[node];
    this.sums[node] = sum ? add(sum, share) : share;
    if (--this.waiting[node] === 0) this.ready.push(node);
  }
}

const always = () => true;

/** Where one factor is infinite and the other 0, as for √(xy) at 0, the chain rule says nothing. */
function chain(outer: Interval, inner: Interval): Interval {
  const fails = (isZero(inner) && !isBounded(outer)) || (isZero(outer) && !isBounded(inner));
  return fails ? WHOLE : multiply(outer, inner);
}
