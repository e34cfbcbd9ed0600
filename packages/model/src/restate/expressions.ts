import type { Box } from "@inset/core";
import { intervalFunctions } from "../analysis/functions.js";
import type { IndexedDefinition } from "../analysis/indexed-definition.js";
import {
  clip,
  exp,
  type Interval,
  interval,
  NONNEGATIVE,
  point,
  WHOLE,
} from "../analysis/interval.js";
import { binaryRange } from "../analysis/ranges.js";
import { type Graph, Op } from "../graph/graph.js";

/**
 * A copy of a problem's graph that can grow, and knows each node's range over a box. It never folds
 * constants, so nothing is rounded: the analysis of the result encloses their exact values.
 */
export class Expressions {
  readonly ops: number[];
  readonly left: number[];
  readonly right: number[];
  /** The nodes whose lack of a sign stood in the way of a restatement. */
  readonly unsigned = new Set<number>();
  private readonly constants: number[];
  private readonly ranges: Interval[] = [];
  private readonly degrees: number[] = [];
  private readonly functions: number[] = [];

  constructor(
    readonly definition: IndexedDefinition,
    readonly box: Box,
  ) {
    const { ops, left, right, constants } = definition.graph;
    this.ops = Array.from(ops);
    this.left = Array.from(left);
    this.right = Array.from(right);
    this.constants = Array.from(constants);
  }

  apply(op: number, a: number, b = -1, value = 0): number {
    this.left.push(a);
    this.right.push(b);
    this.constants.push(value);
    return this.ops.push(op) - 1;
  }

  constant(value: number): number {
    return this.apply(Op.constant, -1, -1, value);
  }

  /** The sum or the product of some nodes. */
  join(op: typeof Op.add | typeof Op.multiply, nodes: readonly number[]): number {
    if (nodes.length === 0) return this.constant(op === Op.add ? 0 : 1);
    return nodes.reduce((partial, node) => this.apply(op, partial, node));
  }

  power(base: number, exponent: number): number {
    if (exponent === 1) return base;
    if (exponent === 2 || exponent === 0.5)
      return this.apply(exponent > 1 ? Op.square : Op.sqrt, base);
    return this.apply(Op.power, base, this.constant(exponent));
  }

  /** A row or the objective as one node, with its linear and quadratic terms. */
  functionAt(index: number): number {
    if (index in this.functions) return this.functions[index];
    const { roots, linear, quadratic, quadraticTerms } = this.definition;
    const terms = roots[index] < 0 ? [] : [roots[index]];
    const addTerm = (weight: number, ...variables: number[]) => {
      const [a, b] = variables.map((j) => this.apply(Op.variable, j));
      const isSquare = variables[0] === variables[1];
      const body = isSquare ? this.power(a, 2) : b ? this.apply(Op.multiply, a, b) : a;
      if (weight !== 0) terms.push(this.apply(Op.multiply, this.constant(weight), body));
    };
    for (let k = linear.rowStarts[index]; k < linear.rowStarts[index + 1]; k++) {
      addTerm(linear.values[k], linear.columns[k]);
    }
    for (let k = quadraticTerms.rowStarts[index]; k < quadraticTerms.rowStarts[index + 1]; k++) {
      const term = quadraticTerms.columns[k];
      addTerm(quadratic.values[term], quadratic.first[term], quadratic.second[term]);
    }
    this.functions[index] = this.join(Op.add, terms);
    return this.functions[index];
  }

  range(top: number): Interval {
    const { ranges, box } = this;
    return this.bottomUp(ranges, top, (node, op, a, b) => {
      if (op === Op.constant) return point(this.constants[node]);
      if (op === Op.variable) return interval(box.lower[a], box.upper[a]);
      return rangeOf(op, ranges[a], ranges[b]);
    });
  }

  /** As a polynomial in the variables that are not fixed. Infinite for anything else. */
  degree(top: number): number {
    const { degrees, box } = this;
    return this.bottomUp(degrees, top, (_, op, left, right) => {
      if (op <= Op.variable) return op === Op.variable && box.lower[left] < box.upper[left] ? 1 : 0;
      const [a, b] = [degrees[left], degrees[right] ?? 0];
      if (op === Op.add || op === Op.subtract || op === Op.negate) return Math.max(a, b);
      if (op === Op.multiply || a + b === 0 || (op === Op.divide && b === 0)) return a + b;
      return op === Op.square ? 2 * a : Infinity;
    });
  }

  /** 1 for a node that is never negative, −1 for one that is never positive, and otherwise 0. */
  sign(node: number): number {
    const { low, high } = this.range(node);
    return low >= 0 ? 1 : high <= 0 ? -1 : 0;
  }

  /** Whether a node is never negative. If it has no sign, that is noted. */
  isNonnegative(node: number): boolean {
    if (this.sign(node) === 0) this.unsigned.add(node);
    return this.sign(node) > 0;
  }

  /** For a node that is never negative at a feasible point. */
  assumeNonnegative(node: number): void {
    this.ranges[node] = clip(this.range(node), NONNEGATIVE);
  }

  /** Fills in what is known of a node and of all under it. Sums run too deep for recursion. */
  bottomUp<Value>(
    known: Value[],
    top: number,
    compute: (node: number, op: number, a: number, b: number) => Value,
  ): Value {
    if (known[top] !== undefined) return known[top];
    const { ops, left, right } = this;
    // Entries set far beyond an array's end would turn it into a hash table.
    while (known.length < ops.length) known.push(undefined as Value);
    for (const stack = [top]; stack.length > 0; ) {
      const node = stack[stack.length - 1];
      const [a, b] = [left[node], right[node]];
      if (ops[node] > Op.variable && known[a] === undefined) stack.push(a);
      else if (ops[node] > Op.variable && b >= 0 && known[b] === undefined) stack.push(b);
      else {
        known[node] = compute(node, ops[node], a, b);
        stack.pop();
      }
    }
    return known[top];
  }

  graph(): Graph {
    return {
      ops: Uint8Array.from(this.ops),
      left: Int32Array.from(this.left),
      right: Int32Array.from(this.right),
      constants: Float64Array.from(this.constants),
    };
  }
}

/** Encloses an operator's values, wherever it is defined. */
export function rangeOf(op: number, a: Interval, b?: Interval): Interval {
  if (b) return binaryRange(op, a, b);
  // Padding would cost 1 − e⁻ˣ its sign.
  if (op === Op.exp && a.high <= 0) return clip(exp(a), interval(0, 1));
  const { range, domain = WHOLE } = intervalFunctions[op];
  return range(clip(a, domain));
}
