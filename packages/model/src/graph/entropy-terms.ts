import { type Graph, Op } from "./graph.js";
import type { NodeBuilder } from "./node-builder.js";

/** How many sums and multiples may lie between a factor and its logarithm. */
const deepestLogarithm = 4;

/** Finds x·log x in products. */
export class EntropyTerms {
  /** `nodes` gives the builder's arrays as they are now, and `operation` adds a node as it stands. */
  constructor(
    private readonly builder: NodeBuilder,
    private readonly nodes: () => Graph,
    private readonly operation: (op: Op, a: number, b: number) => number,
  ) {}

  /** Multiplies a factor into a sum such as c + k·log u, if that gives an entropy term. */
  distribute(factor: number, node: number, depth = 0): number | undefined {
    const { ops, left, right } = this.nodes();
    const [op, a, b] = [ops[node] as Op, left[node], right[node]];
    if (op === Op.log) return this.entropy(factor, node);
    if (depth === deepestLogarithm || ops[factor] === Op.constant) return undefined;
    if (op === Op.multiply && (ops[a] === Op.constant || ops[b] === Op.constant)) {
      const [weight, rest] = ops[a] === Op.constant ? [a, b] : [b, a];
      const term = this.distribute(factor, rest, depth + 1);
      return term === undefined ? term : this.operation(op, weight, term);
    }
    if (op !== Op.add && op !== Op.subtract) return undefined;
    const [first, second] = [a, b].map((term) => this.distribute(factor, term, depth + 1));
    if (first === undefined && second === undefined) return undefined;
    const times = (term: number) => this.operation(Op.multiply, factor, term);
    return this.operation(op, first ?? times(a), second ?? times(b));
  }

  /** Restates factor·log u with `xlogx`, where the factor vanishes with u, to define it at 0. */
  private entropy(factor: number, logarithm: number): number | undefined {
    const { ops, left, right } = this.nodes();
    const inner = left[logarithm];
    const direct = this.entropyOf(factor, inner);
    if (direct !== undefined) return direct;
    const [op, a, b] = [ops[factor], left[factor], right[factor]];
    if (op !== Op.negate && op !== Op.multiply) return undefined;
    const first = this.entropyOf(a, inner);
    if (op === Op.negate) return first === undefined ? first : this.builder.unary(op, first);
    if (first !== undefined) return this.operation(op, b, first);
    const second = this.entropyOf(b, inner);
    return second === undefined ? second : this.operation(op, a, second);
  }

  /** a·log u, where u is a, over anything and times any number. */
  private entropyOf(a: number, inner: number): number | undefined {
    const { ops, left, right } = this.nodes();
    if (this.builder.numberAt(a) !== undefined) return undefined;
    const steps: [Op, number][] = [];
    for (let node = inner; node !== a; ) {
      const [op, first, second] = [ops[node], left[node], right[node]];
      if (op === Op.divide) steps.push([Op.multiply, second]);
      else if (op === Op.multiply && this.builder.numberAt(second)) steps.push([Op.divide, second]);
      else if (op === Op.multiply && this.builder.numberAt(first)) steps.push([Op.divide, first]);
      else return undefined;
      if (steps.length > deepestLogarithm) return undefined;
      node = op === Op.multiply && this.builder.numberAt(first) !== undefined ? second : first;
    }
    return steps.reduce(
      (term, [op, other]) =>
        op === Op.multiply ? this.operation(op, other, term) : this.operation(op, term, other),
      this.builder.unary(Op.xlogx, inner),
    );
  }
}
