import { ints } from "@inset/core/internal";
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
import { IntervalArray } from "./interval-array.js";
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
  const a = ranges.get(graph.left[node]);
  if (!isWithin(a, domainOf(ranged, node))) return undefined;
  const b = graph.right[node] < 0 ? ZERO : ranges.get(graph.right[node]);
  return { op: graph.ops[node], a, b, value: ranges.get(node) };
}

/** Reverse-mode differentiation in interval arithmetic, at a cost that follows the part visited. */
export class Sweep {
  /** The nodes visited so far, by which callers limit their work. */
  work = 0;
  /** For each node, the users that have yet to hand down their share. All 0 between sweeps. */
  private readonly waiting: Int32Array;
  private readonly sums: IntervalArray;
  private readonly stack: Int32Array;
  private height = 0;

  constructor(readonly ranged: RangedGraph) {
    const size = ranged.graph.ops.length;
    this.waiting = ints(size);
    this.sums = new IntervalArray(size);
    this.stack = ints(size);
  }

  /**
   * Visits each node under a sum of terms, but the constants, with the sum's derivative with
   * respect to it. Nodes that `opens` refuses are treated as leaves. A visit may end the sweep by
   * returning false, which is then returned.
   */
  run(
    terms: readonly Term[],
    visit: (node: number, weight: Interval) => unknown,
    opens?: (node: number) => boolean,
  ): boolean {
    const { ops, left, right } = this.ranged.graph;
    const { stack, sums } = this;
    for (let term = 0; term < terms.length; term++) this.countUser(terms[term].node);
    while (this.height > 0) {
      const node = stack[--this.height];
      if (ops[node] === Op.variable || opens?.(node) === false) continue;
      this.countUser(left[node]);
      if (right[node] >= 0) this.countUser(right[node]);
    }
    for (let term = 0; term < terms.length; term++)
      this.handTo(terms[term].node, terms[term].weight);
    while (this.height > 0) {
      const node = stack[--this.height];
      const weight = sums.get(node);
      this.work++;
      if (visit(node, weight) === false) {
        this.waiting.fill(0);
        this.height = 0;
        return false;
      }
      if (ops[node] !== Op.variable && opens?.(node) !== false) this.handDown(node, weight);
    }
    return true;
  }

  /** Visits each variable under a node, with the node's derivative with respect to it. */
  gradient(root: number, visit: (variable: number, slope: Interval) => void): void {
    const { ops, left, right } = this.ranged.graph;
    const isSum = ops[root] === Op.add || ops[root] === Op.subtract;
    // A constant changes no slope, so the common x − c needs no sweep.
    const top = isSum && ops[right[root]] === Op.constant ? left[root] : root;
    if (ops[top] === Op.variable) visit(left[top], ONE);
    else if (ops[top] !== Op.constant) {
      this.run([{ node: top, weight: ONE }], (node, weight) => {
        if (ops[node] === Op.variable) visit(left[node], weight);
      });
    }
  }

  private countUser(node: number): void {
    if (this.ranged.graph.ops[node] === Op.constant || this.waiting[node]++ > 0) return;
    this.sums.set(node, ZERO);
    this.stack[this.height++] = node;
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
    const { sums } = this;
    const isFirst = sums.low(node) === 0 && sums.high(node) === 0;
    sums.set(node, isFirst ? share : add(sums.get(node), share));
    if (--this.waiting[node] === 0) this.stack[this.height++] = node;
  }
}

/** Where one factor is infinite and the other 0, as for √(xy) at 0, the chain rule says nothing. */
function chain(outer: Interval, inner: Interval): Interval {
  const fails = (isZero(inner) && !isBounded(outer)) || (isZero(outer) && !isBounded(inner));
  return fails ? WHOLE : multiply(outer, inner);
}
