import { bytes } from "@inset/core/internal";
import { type Graph, Op } from "../graph/graph.js";
import { probabilityAt } from "../graph/probabilities.js";
import { clip, isZero, MINUS_ONE, ONE, point, ZERO } from "./interval.js";
import type { IntervalArray } from "./interval-array.js";
import {
  asMultiple,
  CONSTANT_ROUNDING,
  constantAt,
  isCombination,
  linearTerms,
} from "./linear-terms.js";
import { exponentOf, type Factors, gatherFactors } from "./monomials.js";
import {
  NO_ORDERS,
  OF_CONSTANT,
  type Orders,
  OrdersArray,
  ofExponential,
  ofPower,
  ofProduct,
  ofSum,
  shapeBy,
} from "./orders.js";
import { commonDenominators, isRatio } from "./perspectives.js";
import { domainOf, type RangedGraph } from "./ranges.js";
import { AFFINE, CONCAVE, CONVEX, composed, weighted } from "./shapes.js";

/** The degree of whatever is not a polynomial of degree 2 or less. */
export const BEYOND_QUADRATIC = 3;

/** Factors are gathered in this many products in vain, and in a few more for each success. */
const SEARCHES = { atFirst: 32, perSuccess: 8 };
/** A sum of logarithms under an exponential may have this many nodes. */
const MAX_LOGARITHM_STEPS = 4000;

/** Operators that pass on the shape of a quadratic operand. */
const NEEDS_OPERAND_SHAPE: readonly number[] = [
  Op.sqrt,
  Op.exp,
  Op.log,
  Op.softplus,
  Op.log1p,
  Op.expm1,
  Op.logNormcdf,
  Op.logAddExp,
  Op.when,
  Op.min,
  Op.max,
];

/** Settles, where it can, a quadratic node that the rules cannot. */
export interface QuadraticOracle {
  shape(node: number): number;
  /** Whether the node is convex and never negative, so that its square root is convex. */
  isSquaredNorm(node: number): boolean;
}

/**
 * The shape of every node, by the rules for composing convex functions, which {@link Orders} extend
 * to products. A node with a shape is defined on a convex set.
 */
export class Composition implements Factors {
  readonly graph: Graph;
  readonly ranges: IntervalArray;
  readonly shapes: Uint8Array;
  readonly degrees: Uint8Array;
  private readonly orders: OrdersArray;
  private searches = SEARCHES.atFirst;
  private denominators: Int32Array | undefined;
  private inRatios: Composition | undefined;

  /** With `outer`, the shapes are those in its ratios of affine functions, as if these were variables. */
  constructor(
    ranged: RangedGraph,
    private readonly oracle?: QuadraticOracle,
    private readonly outer?: Composition,
  ) {
    this.graph = ranged.graph;
    this.ranges = ranged.ranges;
    const { ops } = ranged.graph;
    this.shapes = bytes(ops.length);
    this.degrees = bytes(ops.length);
    this.orders = new OrdersArray(ops.length);
    for (let node = 0; node < ops.length; node++) this.degrees[node] = this.degreeOf(node);
    for (let node = 0; node < ops.length; node++) {
      if (this.degrees[node] <= 1) this.shapes[node] = AFFINE;
      else this.settle(node);
      this.drawOrdersFromShape(node);
    }
  }

  isOpaque(node: number): boolean {
    return this.outer !== undefined && isRatio(this.outer, node);
  }

  ordersOfPower(base: number, exponent: number): Orders {
    const { convex, concave, reciprocal } = this.orders.get(base);
    const shape = this.shapes[base];
    const isEvenOfAffine = exponent % 2 === 0 && shape === AFFINE;
    // A root confines its operand to where that is nonnegative.
    const isRoot =
      Math.abs(exponent - Math.round(exponent)) > CONSTANT_ROUNDING * Math.abs(exponent);
    const isRootOfConcave = isRoot && shape & CONCAVE && !(concave <= 1);
    return ofPower(
      {
        convex: Math.max(convex, isEvenOfAffine ? 1 : 0),
        concave: isRootOfConcave ? 1 : concave,
        reciprocal,
      },
      exponent,
    );
  }

  private settle(node: number): void {
    const op = this.graph.ops[node];
    if (op > Op.multiply) this.consultOracle(node);
    const orders = this.ordersOf(node);
    this.orders.improve(node, orders);
    this.shapes[node] = this.shapeOf(node) | shapeBy(orders);
    const isProduct = (op === Op.multiply || op === Op.divide) && !isCombination(this, node);
    if (!isProduct || this.shapes[node] !== 0 || this.degrees[node] < BEYOND_QUADRATIC) return;
    if (this.searches === 0) return;
    const gathered = gatherFactors(this, node);
    if (gathered.sign > 0) this.orders.improve(node, gathered.orders);
    this.shapes[node] = weighted(shapeBy(gathered.orders), point(gathered.sign));
    this.searches += this.shapes[node] === 0 ? -1 : SEARCHES.perSuccess;
  }

  private degreeOf(node: number): number {
    const { graph, ranges } = this;
    const { ops, left, right } = graph;
    if (ops[node] === Op.constant) return 0;
    if (ops[node] === Op.variable) return ranges.low(node) === ranges.high(node) ? 0 : 1;
    if (this.isOpaque(node)) return 1;
    const a = this.degrees[left[node]];
    const b = right[node] < 0 ? 0 : this.degrees[right[node]];
    if (a + b === 0 || isCombination(this, node)) return Math.max(a, b);
    const degree = ops[node] === Op.multiply ? a + b : ops[node] === Op.square ? 2 * a : Infinity;
    return Math.min(degree, BEYOND_QUADRATIC);
  }

  private consultOracle(node: number): void {
    const { oracle, degrees } = this;
    if (!oracle) return;
    const { ops, left, right } = this.graph;
    const op = ops[node];
    const a = left[node];
    const takesRoot = op === Op.divide ? degrees[right[node]] > 0 : exponentOf(this, node) < 1;
    if (takesRoot && degrees[a] === 2 && this.orders.get(a).convex < 2) {
      if (this.shapes[a] !== CONCAVE && oracle.isSquaredNorm(a)) {
        this.shapes[a] = CONVEX;
        this.orders.improve(a, { ...NO_ORDERS, convex: 2 });
      }
    }
    if (!NEEDS_OPERAND_SHAPE.includes(op)) return;
    for (const operand of [a, right[node]]) {
      if (operand < 0 || this.degrees[operand] !== 2 || this.shapes[operand] !== 0) continue;
      this.shapes[operand] = oracle.shape(operand);
      this.drawOrdersFromShape(operand);
    }
  }

  private shapeOf(node: number): number {
    const { graph, ranges } = this;
    const { shapes, degrees } = this;
    const op = graph.ops[node];
    const a = graph.left[node];
    const b = graph.right[node];
    if (op === Op.add) return shapes[a] & shapes[b];
    if (op === Op.max || op === Op.logAddExp) return shapes[a] & shapes[b] & CONVEX;
    if (op === Op.min) return shapes[a] & shapes[b] & CONCAVE;
    if (op === Op.subtract) return shapes[a] & weighted(shapes[b], MINUS_ONE);
    if (b >= 0 && degrees[a] > 0 && degrees[b] > 0) {
      return op === Op.multiply ? this.perspective(a, b) | this.perspective(b, a) : 0;
    }
    if (op === Op.when && degrees[a] === 0 && isZero(ranges.get(a))) return AFFINE;
    const inner = degrees[a] > 0 ? a : b;
    if (isCombination(this, node)) {
      return weighted(shapes[inner], b < 0 ? MINUS_ONE : ranges.get(inner === a ? b : a));
    }
    if (op === Op.square && shapes[a] === AFFINE) return CONVEX;
    const byOrders = op === Op.log || op === Op.log10 ? this.logarithm(a) : 0;
    if (shapes[inner] === 0) return byOrders;
    const domain = domainOf(this, node);
    // Only a concave operand is above a limit on a convex set, and only a convex one below.
    const needed =
      (ranges.low(a) < domain.low ? CONCAVE : 0) | (ranges.high(a) > domain.high ? CONVEX : 0);
    if ((shapes[a] & needed) !== needed) return byOrders;
    const operation = {
      op,
      a: clip(ranges.get(a), domain),
      b: b < 0 ? ZERO : ranges.get(b),
      value: ranges.get(node),
    };
    return byOrders | composed(operation, inner === a, shapes[inner]);
  }

  private logarithm(operand: number): number {
    const { concave, reciprocal } = this.orders.get(operand);
    return (reciprocal >= 0 ? CONVEX : 0) | (concave >= 0 ? CONCAVE : 0);
  }

  /** t·φ(u/t, v/t, …), for affine u, v and t ≥ 0, has the shape of φ. */
  private perspective(factor: number, inner: number): number {
    if (this.outer || this.degrees[factor] !== 1 || this.degrees[inner] < BEYOND_QUADRATIC)
      return 0;
    this.denominators ??= commonDenominators(this);
    if (this.denominators[inner] !== asMultiple(this, factor).node) return 0;
    const range = this.ranges.get(factor);
    if (range.low < 0 && range.high > 0) return 0;
    this.inRatios ??= new Composition(this, undefined, this);
    return weighted(this.inRatios.shapes[inner], range);
  }

  private ordersOf(node: number): Orders {
    const { graph, orders, shapes } = this;
    const a = graph.left[node];
    const b = graph.right[node];
    switch (graph.ops[node]) {
      case Op.add:
        // As in y·p + (1 − y)·(1 − p), with data y of 0 or 1.
        if (this.vanishes(a)) return orders.get(b);
        if (this.vanishes(b)) return orders.get(a);
        return ofSum(orders.get(a), orders.get(b));
      case Op.max:
        return { ...ofSum(orders.get(a), orders.get(b)), concave: NaN };
      case Op.min:
        return { ...NO_ORDERS, concave: Math.max(orders.get(a).concave, orders.get(b).concave) };
      case Op.multiply:
        return ofProduct(orders.get(a), orders.get(b));
      case Op.divide:
        return ofProduct(orders.get(a), ofPower(orders.get(b), -1));
      case Op.exp:
        return this.ordersOfExponential(a);
      case Op.cosh:
        return ofExponential(shapes[a] === AFFINE ? CONVEX : 0);
      case Op.subtract:
      case Op.sigmoid:
      case Op.normcdf:
        return this.ordersOfProbability(node);
      default: {
        const exponent = exponentOf(this, node);
        if (exponent === 0 && this.hasConvexDomain(a)) return OF_CONSTANT;
        return exponent ? this.ordersOfPower(a, exponent) : NO_ORDERS;
      }
    }
  }

  private hasConvexDomain(node: number): boolean {
    return this.shapes[node] !== 0 || this.orders.get(node).concave >= 0;
  }

  private vanishes(node: number): boolean {
    return (
      this.ranges.low(node) === 0 && this.ranges.high(node) === 0 && this.hasConvexDomain(node)
    );
  }

  /** Both distribution functions are increasing and log-concave. */
  private ordersOfProbability(node: number): Orders {
    const numberAt = (at: number) => (this.degrees[at] === 0 ? constantAt(this, at) : undefined);
    const found = probabilityAt(this.graph, numberAt, node);
    if (!found) return NO_ORDERS;
    const shape = weighted(this.shapes[found.operand], found.isNegated ? MINUS_ONE : ONE);
    return ofExponential(shape & CONCAVE);
  }

  /** The exponential of a sum of logarithms is a product of powers, such as a geometric mean. */
  private ordersOfExponential(operand: number): Orders {
    const { graph, degrees } = this;
    const plain = ofExponential(this.shapes[operand]);
    if (degrees[operand] < BEYOND_QUADRATIC || this.shapes[operand] !== CONCAVE) return plain;
    let orders = OF_CONSTANT;
    const terms = linearTerms(this, operand, MAX_LOGARITHM_STEPS);
    for (const { node, factor } of terms ?? []) {
      if (degrees[node] === 0) continue;
      if (graph.ops[node] !== Op.log) return plain;
      orders = ofProduct(orders, this.ordersOfPower(graph.left[node], factor));
    }
    return terms && orders.concave >= 0 ? orders : plain;
  }

  private drawOrdersFromShape(node: number): void {
    if (!(this.ranges.low(node) >= 0)) return;
    const shape = this.shapes[node];
    const orders = {
      convex: shape & CONVEX ? 1 : 0,
      concave: shape & CONCAVE ? 1 : NaN,
      reciprocal: NaN,
    };
    this.orders.improve(node, this.degrees[node] === 0 ? OF_CONSTANT : orders);
  }
}
