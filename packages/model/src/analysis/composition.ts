import { bytes, floats } from "@inset/core/internal";
import { Op } from "../graph/graph.js";
import { clip, isZero, MINUS_ONE, ZERO } from "./interval.js";
import { domainOf, type RangedGraph } from "./ranges.js";
import { AFFINE, CONCAVE, CONVEX, composed, weighted } from "./shapes.js";

/** The degree of whatever is not a polynomial of degree 2 or less. */
export const BEYOND_QUADRATIC = 3;

/** Lets exponents such as 1/3 and 2/3, which doubles cannot hold, add or multiply to 1. */
const EXPONENT_ROUNDING = 2 ** -51;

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
 * The shape of every node, by the rules for composing convex functions. A node with a shape is
 * defined on a convex set.
 *
 * Two numbers extend the rules to products, quotients and roots of a nonnegative f. Its convex
 * order is a p for which f^(1/p) is convex: 2 for a sum of squares, and ∞ where log f is convex.
 * Its concave order is a q for which f^(1/q) is concave: 2 for x·y, and ∞ where log f is concave.
 */
export class Composition {
  readonly shapes: Uint8Array;
  readonly degrees: Uint8Array;
  /** 0 for none. */
  private readonly convexOrders: Float64Array;
  /** NaN for none. */
  private readonly concaveOrders: Float64Array;

  constructor(
    private readonly ranged: RangedGraph,
    private readonly oracle: QuadraticOracle,
  ) {
    const { ops } = ranged.graph;
    this.shapes = bytes(ops.length);
    this.degrees = bytes(ops.length);
    this.convexOrders = floats(ops.length);
    this.concaveOrders = floats(ops.length).fill(NaN);
    for (let node = 0; node < ops.length; node++) {
      this.degrees[node] = this.degreeOf(node);
      if (this.degrees[node] <= 1) this.shapes[node] = AFFINE;
      else {
        if (ops[node] > Op.multiply) this.consultOracle(node);
        this.shapes[node] = this.shapeOf(node);
        this.setOrders(node);
      }
      this.reconcile(node);
    }
  }

  /** Whether the node is a sum of multiples of its operands. */
  isCombination(node: number): boolean {
    const { ops, left, right } = this.ranged.graph;
    const op = ops[node];
    if (op === Op.add || op === Op.subtract || op === Op.negate) return true;
    if (op !== Op.multiply && op !== Op.divide) return false;
    return (
      this.degrees[right[node]] === 0 || (op === Op.multiply && this.degrees[left[node]] === 0)
    );
  }

  private degreeOf(node: number): number {
    const { graph, ranges } = this.ranged;
    const { ops, left, right } = graph;
    if (ops[node] === Op.constant) return 0;
    if (ops[node] === Op.variable) return ranges.low(node) === ranges.high(node) ? 0 : 1;
    const a = this.degrees[left[node]];
    const b = right[node] < 0 ? 0 : this.degrees[right[node]];
    if (a + b === 0 || this.isCombination(node)) return Math.max(a, b);
    const degree = ops[node] === Op.multiply ? a + b : ops[node] === Op.square ? 2 * a : Infinity;
    return Math.min(degree, BEYOND_QUADRATIC);
  }

  private consultOracle(node: number): void {
    const { ops, left, right } = this.ranged.graph;
    const op = ops[node];
    const a = left[node];
    const takesRoot = op === Op.sqrt || (op === Op.divide && this.degrees[right[node]] > 0);
    if (takesRoot && this.degrees[a] === 2 && this.convexOrders[a] < 2) {
      if (this.shapes[a] !== CONCAVE && this.oracle.isSquaredNorm(a)) {
        this.shapes[a] = CONVEX;
        this.convexOrders[a] = 2;
      }
    }
    if (!NEEDS_OPERAND_SHAPE.includes(op)) return;
    for (const operand of [a, right[node]]) {
      if (operand < 0 || this.degrees[operand] !== 2 || this.shapes[operand] !== 0) continue;
      this.shapes[operand] = this.oracle.shape(operand);
      this.reconcile(operand);
    }
  }

  private shapeOf(node: number): number {
    const { graph, ranges } = this.ranged;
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
    if (this.isCombination(node)) {
      return weighted(shapes[inner], b < 0 ? MINUS_ONE : ranges.get(inner === a ? b : a));
    }
    if (op === Op.square && shapes[a] === AFFINE) return CONVEX;
    const byOrders = op === Op.log || op === Op.log10 ? this.logarithm(a) : 0;
    if (shapes[inner] === 0) return byOrders;
    const domain = domainOf(this.ranged, node);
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
    const convex = this.convexOrders[operand] === Infinity ? CONVEX : 0;
    return convex | (this.concaveOrders[operand] >= 0 ? CONCAVE : 0);
  }

  /** t·φ(u/t), for affine u and t ≥ 0, has the shape of φ. */
  private perspective(factor: number, outer: number): number {
    const { graph, ranges } = this.ranged;
    const { ops, left, right } = graph;
    if (ops[outer] <= Op.variable || right[outer] >= 0 || ops[left[outer]] !== Op.divide) return 0;
    const ratio = left[outer];
    if (right[ratio] !== factor || !(ranges.get(factor).low >= 0)) return 0;
    if (this.degrees[factor] > 1 || this.degrees[left[ratio]] > 1) return 0;
    const a = clip(ranges.get(ratio), domainOf(this.ranged, outer));
    return composed({ op: ops[outer], a, b: ZERO, value: ranges.get(outer) }, true, AFFINE);
  }

  private setOrders(node: number): void {
    const { graph, ranges } = this.ranged;
    const { convexOrders: p, concaveOrders: q } = this;
    const a = graph.left[node];
    const b = graph.right[node];
    switch (graph.ops[node]) {
      case Op.add:
      case Op.max:
        // A sum of pth powers is the pth power of a norm, which needs p ≥ 1.
        if (p[a] >= 1 && p[b] >= 1) p[node] = Math.min(p[a], p[b]);
        break;
      case Op.multiply:
        p[node] = Math.max(this.productOrder(a, b), this.productOrder(b, a));
        q[node] = q[a] + q[b];
        break;
      case Op.divide:
        p[node] = p[a] === Infinity && q[b] >= 0 ? Infinity : Math.max(p[a] - q[b], 0) || 0;
        q[node] = p[b] === Infinity ? q[a] + (this.degrees[b] === 0 ? 0 : Infinity) : NaN;
        break;
      case Op.exp:
        if (this.shapes[a] & CONVEX) p[node] = Infinity;
        if (this.shapes[a] & CONCAVE) q[node] = Infinity;
        break;
      case Op.sigmoid:
      case Op.normcdf:
        // Both are increasing and log-concave.
        if (this.shapes[a] & CONCAVE) q[node] = Infinity;
        break;
      case Op.square:
        this.setOrdersOfPower(node, 2);
        break;
      case Op.sqrt:
        this.setOrdersOfPower(node, 0.5);
        break;
      case Op.power:
        if (ranges.low(b) === ranges.high(b)) this.setOrdersOfPower(node, ranges.low(b));
    }
  }

  /** The convex order of a·b, where b is a constant or both are log-convex. */
  private productOrder(a: number, b: number): number {
    const p = this.convexOrders;
    return p[b] === Infinity && (this.degrees[b] === 0 || p[a] === Infinity) ? p[a] : 0;
  }

  private setOrdersOfPower(node: number, exponent: number): void {
    const { convexOrders: p, concaveOrders: q } = this;
    const base = this.ranged.graph.left[node];
    if (exponent > 0) {
      const isEvenOfAffine = exponent % 2 === 0 && this.shapes[base] === AFFINE;
      p[node] = exponent * Math.max(p[base], isEvenOfAffine ? 1 : 0);
      q[node] = exponent * q[base];
    } else if (exponent < 0) {
      if (q[base] >= 0) p[node] = Infinity;
      if (p[base] === Infinity) q[node] = Infinity;
    }
  }

  /** Draws a node's shape from its orders, and its orders from its shape. */
  private reconcile(node: number): void {
    const { shapes, convexOrders: p, concaveOrders: q } = this;
    if (p[node] >= 1 - EXPONENT_ROUNDING) shapes[node] |= CONVEX;
    if (q[node] <= 1 + EXPONENT_ROUNDING) shapes[node] |= CONCAVE;
    if (!(this.ranged.ranges.low(node) >= 0)) return;
    const isConstant = this.degrees[node] === 0;
    if (shapes[node] & CONVEX) p[node] = Math.max(p[node], isConstant ? Infinity : 1);
    if (shapes[node] & CONCAVE && !(q[node] <= 1)) q[node] = isConstant ? 0 : 1;
  }
}
