import { bytes } from "@inset/core/internal";
import { isZero, MINUS_ONE } from "../analysis/interval.js";
import { AFFINE, CONCAVE, CONVEX, weighted } from "../analysis/shapes.js";
import { GraphBuilder } from "../graph/builder.js";
import { Op } from "../graph/graph.js";
import { balanced } from "../graph/node-builder.js";
import type { Expressions } from "./expressions.js";
import type { Signed } from "./inequality.js";

/** The logarithm of a positive function, with its shape in log x: affine for a monomial. */
export interface Logarithm {
  readonly node: number;
  readonly shape: number;
}

/** A function as the difference of two positive ones. One that is missing is 0. */
export interface Difference {
  readonly plus?: Logarithm;
  readonly minus?: Logarithm;
}

const negated = ({ plus, minus }: Difference): Difference => ({ plus: minus, minus: plus });
const flipped = (shape: number) => weighted(shape, MINUS_ONE);

/** Arithmetic on logarithms. Constants are parameters, which the builder does not fold and round. */
export class Logarithms {
  readonly builder = new GraphBuilder();
  /** What some function divides by, and so is positive wherever the problem is defined. */
  private readonly divisors: number[] = [];
  /** Null for a node that has no such form. */
  private readonly differences: (Difference | null)[] = [];
  private readonly copies: number[] = [];

  constructor(private readonly source: Expressions) {}

  /** Σ terms − limit. */
  excess(terms: readonly Signed[], limit: number): Difference | undefined {
    let total = negated(this.of(this.source.constant(limit)) ?? {});
    for (const { node, sign } of terms) {
      const term = this.of(node);
      if (!term) return undefined;
      total = this.sum(total, sign > 0 ? term : negated(term));
    }
    return Number.isFinite(limit) ? total : undefined;
  }

  /** A missing function counts as 1. */
  ratio(a: Logarithm | undefined, b: Logarithm | undefined): Logarithm | undefined {
    const inverse = b && { node: this.builder.unary(Op.negate, b.node), shape: flipped(b.shape) };
    return this.times(a, inverse) ?? a ?? inverse;
  }

  /** e^(small − large), term by term, so that a long sum has no dense Hessian. */
  sumOfExponentials(small: number, large: number): number {
    const { builder } = this;
    const { ops, left, right } = builder.graph();
    const terms: number[] = [];
    // Sums that share their parts can stand for exponentially many terms.
    const opened = new Set<number>();
    const isSum = (node: number) => ops[node] === Op.logAddExp && !opened.has(node);
    const pending = [[small, builder.unary(Op.negate, large)]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [node, shift] = next;
      const [a, b] = [left[node], right[node]];
      if (isSum(node)) {
        opened.add(node);
        pending.push([a, shift], [b, shift]);
      } else if (ops[node] === Op.add && (isSum(a) || isSum(b))) {
        const [sum, factor] = isSum(a) ? [a, b] : [b, a];
        pending.push([sum, builder.binary(Op.add, factor, shift)]);
      } else terms.push(builder.unary(Op.exp, builder.binary(Op.add, node, shift)));
    }
    return balanced(builder, Op.add, terms);
  }

  /** Whether small ≤ large, for all the pairs together, leaves each large side above 0. */
  keepsPositive(pairs: readonly (readonly [small: number, large: number])[]): boolean {
    const { ops, left, right } = this.builder.graph();
    const isPositive = bytes(ops.length);
    for (const node of this.divisors) isPositive[node] = 1;
    for (let known = -1, count = 0; count > known; ) {
      known = count;
      for (let node = ops.length - 1; node >= 0; node--) {
        if (!isPositive[node] || (ops[node] !== Op.add && ops[node] !== Op.multiply)) continue;
        isPositive[left[node]] = 1;
        isPositive[right[node]] = 1;
      }
      ops.forEach((op, node) => {
        const [a, b] = [isPositive[left[node]], right[node] < 0 ? 1 : isPositive[right[node]]];
        if (op === Op.variable) isPositive[node] |= Number(this.source.box.lower[left[node]] > 0);
        else if (op === Op.constant || op === Op.exp) isPositive[node] = 1;
        else isPositive[node] |= op === Op.logAddExp || op === Op.max ? a | b : a & b;
      });
      for (const [small, large] of pairs) isPositive[large] |= isPositive[small];
      if (pairs.every(([, large]) => isPositive[large])) return true;
      count = isPositive.reduce((sum, flag) => sum + flag, 0);
    }
    return false;
  }

  private of(top: number): Difference | null {
    const { source, differences, builder } = this;
    return source.bottomUp(differences, top, (node, op, a, b) => {
      if (source.degree(node) === 0) return this.constant(node);
      if (op !== Op.variable) return this.operation(op, differences[a], b) ?? null;
      return source.box.lower[a] >= 0
        ? { plus: { node: builder.variable(a), shape: AFFINE } }
        : null;
    });
  }

  private constant(node: number): Difference | null {
    const { builder } = this;
    const range = this.source.range(node);
    if (isZero(range)) return {};
    if (!(range.low > 0 || range.high < 0)) return null;
    const size = range.low > 0 ? this.copy(node) : builder.unary(Op.negate, this.copy(node));
    const plus = { node: builder.unary(Op.log, size), shape: AFFINE };
    return range.low > 0 ? { plus } : { minus: plus };
  }

  private copy(top: number): number {
    const { source, copies, builder } = this;
    return source.bottomUp(copies, top, (node, op, a, b) => {
      if (op <= Op.variable) return builder.parameter(source.range(node).low);
      return b < 0
        ? builder.unary(op as Op, copies[a])
        : builder.binary(op as Op, copies[a], copies[b]);
    });
  }

  private operation(op: number, a: Difference | null, right: number): Difference | undefined {
    if (!a) return undefined;
    const { source, builder } = this;
    if (op === Op.negate) return negated(a);
    if (op === Op.square) return this.raised(a, source.constant(2));
    if (op === Op.sqrt) return this.raised(a, source.constant(0.5));
    if (op === Op.power) return this.raised(a, right);
    const base = a.minus ? undefined : a.plus;
    if (op === Op.exp && base && base.shape & CONVEX) {
      return { plus: { node: builder.unary(Op.exp, base.node), shape: CONVEX } };
    }
    const b = right < 0 ? null : this.differences[right];
    if (!b) return undefined;
    if (op === Op.add) return this.sum(a, b);
    if (op === Op.subtract) return this.sum(a, negated(b));
    if (op === Op.max || op === Op.min) {
      if (!base || !b.plus || b.minus) return undefined;
      const shape = base.shape & b.plus.shape & (op === Op.max ? CONVEX : CONCAVE);
      return { plus: { node: builder.binary(op, base.node, b.plus.node), shape } };
    }
    const factor = op === Op.divide ? this.raised(b, source.constant(-1)) : op === Op.multiply && b;
    return factor ? this.product(a, factor) : undefined;
  }

  private raised({ plus, minus }: Difference, exponent: number): Difference | undefined {
    const range = this.source.range(exponent);
    const hasSign = this.source.degree(exponent) === 0 && (range.low > 0 || range.high < 0);
    if (!plus || minus || !hasSign) return undefined;
    if (range.high < 0) this.divisors.push(plus.node);
    const node = this.builder.binary(Op.multiply, plus.node, this.copy(exponent));
    return { plus: { node, shape: weighted(plus.shape, range) } };
  }

  private sum(a: Difference, b: Difference): Difference {
    return { plus: this.add(a.plus, b.plus), minus: this.add(a.minus, b.minus) };
  }

  private product(a: Difference, b: Difference): Difference {
    return {
      plus: this.add(this.times(a.plus, b.plus), this.times(a.minus, b.minus)),
      minus: this.add(this.times(a.plus, b.minus), this.times(a.minus, b.plus)),
    };
  }

  private times(a?: Logarithm, b?: Logarithm): Logarithm | undefined {
    return (
      a && b && { node: this.builder.binary(Op.add, a.node, b.node), shape: a.shape & b.shape }
    );
  }

  private add(a?: Logarithm, b?: Logarithm): Logarithm | undefined {
    if (!a || !b) return a ?? b;
    const node = this.builder.binary(Op.logAddExp, a.node, b.node);
    const isConstant = this.builder.fixedValue(node) !== undefined;
    return { node, shape: isConstant ? AFFINE : a.shape & b.shape & CONVEX };
  }
}
