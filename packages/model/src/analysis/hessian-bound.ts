import { Op } from "../graph/graph.js";
import { multiplyDown } from "./directed.js";
import { Gram, type Slope } from "./gram.js";
import {
  type Interval,
  isBounded,
  isZero,
  multiply,
  point,
  scale,
  square,
  subtract,
  WHOLE,
  ZERO,
} from "./interval.js";
import { crossCurvature, leftCurvature, rightCurvature } from "./partials.js";
import type { Region } from "./region.js";
import { operationAt, type Term } from "./sweep.js";
import { type Blocks, IntervalMatrix } from "./symmetric.js";

// Past these limits, each a fraction of a second, terms are left out or the bound is given up.
const MAX_ENTRIES = 1e6;
const MAX_VISITS = 3e6;
const MAX_GRAM_PRODUCTS = 5e7;
const MAX_GRAM_LENGTH = 1000;
/** Squares of no more variables than this are summed exactly where doubles allow. */
const SHORT = 8;

/**
 * A matrix that lies below the Hessian of a sum everywhere on a box, in the variables that the box
 * does not fix. Variables that interact are always connected in it, if only by zeros, so that its
 * blocks are those of the true Hessian.
 */
export class HessianBound {
  readonly matrix: IntervalMatrix;
  /** False once some entry is known to be unbounded, which makes its block useless. */
  bounded = true;
  private gram: Gram | undefined;
  private gramProducts = 0;

  constructor(private readonly region: Region) {
    this.matrix = new IntervalMatrix(region.positions);
  }

  /** Adds a multiple of one function's quadratic terms. */
  addQuadraticTerms(index: number, weight: number): void {
    const { region } = this;
    const { first, second, values } = region.definition.quadratic;
    const { rowStarts, columns } = region.definition.quadraticTerms;
    for (let entry = rowStarts[index]; entry < rowStarts[index + 1]; entry++) {
      const term = columns[entry];
      if (region.isFixed(first[term]) || region.isFixed(second[term])) continue;
      this.addProduct(first[term], second[term], scale(point(values[term]), weight));
    }
  }

  /** Adds weight·v·vᵀ. */
  addSquare(v: readonly Slope[], weight: number): void {
    const products = (v.length * (v.length - 1)) / 2;
    if (weight !== 0 && v.length <= SHORT && this.hasRoom(products)) {
      this.addSquareByIntervals(v, weight);
    } else if (
      weight !== 0 &&
      Number.isFinite(weight) &&
      v.length <= MAX_GRAM_LENGTH &&
      this.gramProducts + products <= MAX_GRAM_PRODUCTS &&
      v.every((slope) => isBounded(slope.weight))
    ) {
      this.gram ??= new Gram(this.matrix);
      this.gram.add(v, weight);
      this.gramProducts += products;
    } else if (weight < 0 && this.hasRoom(products)) this.addSquareByIntervals(v, weight);
    else this.leaveOut(v, weight >= 0);
  }

  /**
   * Adds a sum of terms, and returns whether it got through them all. With `untilUnbounded` it
   * stops as soon as the sum cannot be shown to be convex.
   */
  addTerms(terms: readonly Term[], untilUnbounded: boolean): boolean {
    if (terms.length === 0) return true;
    const { sweep, innerSweep, ranged } = this.region;
    const { ops, left, right } = ranged.graph;
    const visitLimit = innerSweep.work + MAX_VISITS;
    return sweep.run(terms, (node, weight) => {
      const op = ops[node];
      if (op <= Op.subtract || op === Op.negate) return true;
      const scales =
        op === Op.multiply && Math.min(ops[left[node]], ops[right[node]]) === Op.constant;
      if (!scales) this.addCurvatures(node, weight);
      return innerSweep.work <= visitLimit && (this.bounded || !untilUnbounded);
    });
  }

  /** The free variables that a node depends on, with its derivatives. */
  slopes(node: number, sweep = this.region.innerSweep): Slope[] {
    const slopes: Slope[] = [];
    sweep.gradient(node, (variable, weight) => {
      if (!this.region.isFixed(variable)) slopes.push({ variable, weight });
    });
    return slopes;
  }

  /** Ends the sum. */
  blocks(): Blocks {
    this.gram?.flush();
    return this.matrix.blocks();
  }

  /** Adds weight·x[first]·x[second]. */
  private addProduct(first: number, second: number, weight: Interval): void {
    if (weight.low === -Infinity || (first !== second && weight.high === Infinity)) {
      this.bounded = false;
    }
    this.matrix.addPair(first, second, weight.low, weight.high);
  }

  private addSquareByIntervals(v: readonly Slope[], weight: number): void {
    for (let i = 0; i < v.length; i++) {
      const size = square(v[i].weight);
      const low = multiplyDown(weight, weight > 0 ? size.low : size.high);
      if (low === -Infinity) this.bounded = false;
      this.matrix.addToDiagonal(v[i].variable, low);
      const scaled = i > 0 ? scale(v[i].weight, weight) : ZERO;
      for (let j = 0; j < i; j++) {
        this.addProduct(v[i].variable, v[j].variable, multiply(scaled, v[j].weight));
      }
    }
  }

  /** The second-order part of the chain rule at one node. */
  private addCurvatures(node: number, weight: Interval): void {
    const { ranged } = this.region;
    const { left, right } = ranged.graph;
    const a = this.slopes(left[node]);
    const b = right[node] < 0 ? [] : this.slopes(right[node]);
    const operation = operationAt(ranged, node);
    if (!operation) {
      this.leaveOut([...a, ...b], false);
      return;
    }
    if (operation.op === Op.logAddExp) {
      // Its Hessian is one square, whose sign would be lost in three separate terms.
      this.addSquare(difference(a, b), multiply(weight, leftCurvature(operation)).low);
      return;
    }
    if (operation.op !== Op.multiply) {
      if (a.length > 0) this.addSquare(a, multiply(weight, leftCurvature(operation)).low);
      if (b.length > 0) this.addSquare(b, multiply(weight, rightCurvature(operation)).low);
    }
    if (a.length === 0 || b.length === 0) return;
    const cross = multiply(weight, crossCurvature(operation));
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
    const weight = isConvex ? ZERO : WHOLE;
    for (const { variable } of slopes) this.addProduct(variable, slopes[0].variable, weight);
  }
}

function difference(a: readonly Slope[], b: readonly Slope[]): Slope[] {
  const weights = new Map(a.map(({ variable, weight }) => [variable, weight]));
  for (const { variable, weight } of b) {
    weights.set(variable, subtract(weights.get(variable) ?? ZERO, weight));
  }
  return Array.from(weights, ([variable, weight]) => ({ variable, weight }));
}
