import { Op } from "../graph/graph.js";
import { multiplyDown } from "./directed.js";
import { type Interval, isZero, multiply, point, scale, square, WHOLE } from "./interval.js";
import { crossBend, leftBend, rightBend } from "./partials.js";
import { operationAt, type Sweep, type Term } from "./sweep.js";
import { IntervalMatrix } from "./symmetric.js";

/** Beyond this many entries or visits to nodes, terms are left out or the bound is given up. */
const MAX_ENTRIES = 1e6;
const MAX_VISITS = 3e6;

/** A variable with its coefficient in a linear form. */
export interface Slope {
  readonly variable: number;
  readonly weight: Interval;
}

/**
 * A matrix that lies below the Hessian of a sum everywhere on a box, in the variables that the box
 * does not fix. Variables that interact are always connected in it, if only by zeros, so that its
 * blocks are those of the true Hessian.
 */
export class HessianBound {
  readonly matrix = new IntervalMatrix();
  /** False once some entry is known to be unbounded, which makes its block useless. */
  bounded = true;
  private readonly visitLimit: number;

  constructor(
    private readonly sweep: Sweep,
    private readonly isFixed: (variable: number) => boolean,
  ) {
    this.visitLimit = sweep.work + MAX_VISITS;
  }

  /** Adds weight·x[first]·x[second]. */
  addProduct(first: number, second: number, weight: Interval): void {
    if (this.isFixed(first) || this.isFixed(second)) return;
    if (weight.low === -Infinity || (first !== second && weight.high === Infinity)) {
      this.bounded = false;
    }
    this.matrix.addPair(first, second, weight.low, weight.high);
  }

  /** Adds weight·v·vᵀ. */
  addSquare(v: readonly Slope[], weight: number): void {
    if (weight === 0 || !this.hasRoom((v.length * (v.length - 1)) / 2)) {
      this.leaveOut(v, weight >= 0);
      return;
    }
    for (let i = 0; i < v.length; i++) {
      const size = square(v[i].weight);
      const low = multiplyDown(weight, weight > 0 ? size.low : size.high);
      if (low === -Infinity) this.bounded = false;
      this.matrix.addToDiagonal(v[i].variable, low);
      const scaled = scale(v[i].weight, weight);
      for (let j = 0; j < i; j++) {
        this.addProduct(v[i].variable, v[j].variable, multiply(scaled, v[j].weight));
      }
    }
  }

  /**
   * Adds a sum of terms, and returns whether it got through them all. With `untilUnbounded` it
   * stops as soon as the sum cannot be shown to be convex.
   */
  addTerms(terms: readonly Term[], untilUnbounded: boolean): boolean {
    const { ops, left, right } = this.sweep.ranged.graph;
    for (const term of this.sweep.adjoints(terms)) {
      const op = ops[term.node];
      if (op <= Op.subtract || op === Op.negate) continue;
      if (op === Op.multiply && ops[left[term.node]] === Op.constant) continue;
      if (op === Op.multiply && ops[right[term.node]] === Op.constant) continue;
      this.addBends(term);
      if (this.sweep.work > this.visitLimit || (untilUnbounded && !this.bounded)) return false;
    }
    return true;
  }

  /** The variables that a node depends on, with its derivatives. */
  slopes(node: number, sweep = this.sweep): Slope[] {
    const { left } = sweep.ranged.graph;
    const slopes: Slope[] = [];
    for (const { node: leaf, weight } of sweep.gradient(node)) {
      if (!this.isFixed(left[leaf])) slopes.push({ variable: left[leaf], weight });
    }
    return slopes;
  }

  /** The second-order part of the chain rule at one node. */
  private addBends({ node, weight }: Term): void {
    const { left, right } = this.sweep.ranged.graph;
    const a = this.slopes(left[node]);
    const b = right[node] < 0 ? [] : this.slopes(right[node]);
    const operation = operationAt(this.sweep.ranged, node);
    if (!operation) {
      this.leaveOut([...a, ...b], false);
      return;
    }
    if (operation.op !== Op.multiply) {
      if (a.length > 0) this.addSquare(a, multiply(weight, leftBend(operation)).low);
      if (b.length > 0) this.addSquare(b, multiply(weight, rightBend(operation)).low);
    }
    if (a.length === 0 || b.length === 0) return;
    const cross = multiply(weight, crossBend(operation));
    if (isZero(cross) || !this.hasRoom(a.length * b.length)) {
      this.leaveOut([...a, ...b], isZero(cross));
      return;
    }
    for (const first of a) {
      const scaled = multiply(cross, first.weight);
      for (const second of b) {
        this.addProduct(first.variable, second.variable, multiply(scaled, second.weight));
      }
    }
  }

  private hasRoom(entries: number): boolean {
    return entries <= 1 || this.matrix.entryCount + entries <= MAX_ENTRIES;
  }

  /** Stands in for a term in these variables: by zeros if it is convex, else by the unknown. */
  private leaveOut(slopes: readonly Slope[], isConvex: boolean): void {
    const weight = isConvex ? point(0) : WHOLE;
    for (const { variable } of slopes) this.addProduct(variable, slopes[0].variable, weight);
  }
}
