import { type Graph, Op } from "./graph.js";
import { balanced, type NodeBuilder } from "./node-builder.js";
import { exponentAfterOne, probabilityAt } from "./probabilities.js";

/** Restates logarithms whose operand would overflow or underflow long before they do. */
export class StableLogarithms {
  /** The answer for each sum so far, so that running totals cost one step each. */
  private readonly ofSums = new Map<number, number | undefined>();
  private readonly numberAt = (node: number) => this.builder.numberAt(node);

  /** `nodes` gives the builder's arrays as they are now. */
  constructor(
    private readonly builder: NodeBuilder,
    private readonly nodes: () => Graph,
  ) {}

  /** log a, where a is a probability, its complement or a sum of exponentials. */
  log(a: number): number | undefined {
    const graph = this.nodes();
    if (graph.ops[a] !== Op.add) return this.ofProbability(a, false);
    const exponent = exponentAfterOne(graph, this.numberAt, a);
    if (exponent !== undefined) return this.builder.unary(Op.softplus, exponent);
    if (!this.ofSums.has(a)) this.ofSums.set(a, this.ofExponentials(a));
    return this.ofSums.get(a);
  }

  /** log(1 + a), where a is an exponential or minus a probability. */
  log1p(a: number): number | undefined {
    const { ops, left } = this.nodes();
    if (ops[a] === Op.exp) return this.builder.unary(Op.softplus, left[a]);
    return ops[a] === Op.negate ? this.ofProbability(left[a], true) : undefined;
  }

  /** log p or log(1 − p). */
  private ofProbability(p: number, complement: boolean): number | undefined {
    const { builder } = this;
    const found = probabilityAt(this.nodes(), this.numberAt, p);
    if (!found) return undefined;
    const isNormal = found.op === Op.normcdf;
    // log sigmoid(u) = −softplus(−u).
    const isNegated = (found.isNegated !== complement) === isNormal;
    const u = isNegated ? builder.unary(Op.negate, found.operand) : found.operand;
    if (isNormal) return builder.unary(Op.logNormcdf, u);
    return builder.unary(Op.negate, builder.unary(Op.softplus, u));
  }

  /** The logarithm of a sum of exponentials and positive numbers, or positive multiples of them. */
  private ofExponentials(sum: number): number | undefined {
    const { builder, ofSums } = this;
    const { ops, left, right } = this.nodes();
    const isPositive = (node: number) => (builder.numberAt(node) ?? 0) > 0;
    const isMultiple = (weight: number, node: number) => isPositive(weight) && ops[node] === Op.exp;
    const isTerm = (node: number) =>
      ops[node] === Op.multiply
        ? isMultiple(left[node], right[node]) || isMultiple(right[node], left[node])
        : ops[node] === Op.exp || isPositive(node) || ofSums.get(node) !== undefined;
    const terms: number[] = [];
    // Sums that share their parts can stand for exponentially many terms.
    const opened = new Set<number>();
    const pending = [sum];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (isTerm(node)) terms.push(node);
      else if (ops[node] !== Op.add || ofSums.has(node) || opened.has(node)) return undefined;
      else {
        opened.add(node);
        pending.push(right[node], left[node]);
      }
    }
    const logOf = (node: number): number => {
      if (ops[node] === Op.exp) return left[node];
      if (ops[node] !== Op.multiply) return builder.unary(Op.log, node);
      return builder.binary(Op.add, logOf(left[node]), logOf(right[node]));
    };
    return balanced(builder, Op.logAddExp, terms.map(logOf));
  }
}
