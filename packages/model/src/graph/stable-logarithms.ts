import { type Graph, Op } from "./graph.js";
import { balanced, type NodeBuilder } from "./node-builder.js";

/** Restates logarithms whose operand would overflow or underflow long before they do. */
export class StableLogarithms {
  /** The answer for each sum so far, so that running totals cost one step each. */
  private readonly ofSums = new Map<number, number | undefined>();

  /** `nodes` gives the builder's arrays as they are now. */
  constructor(
    private readonly builder: NodeBuilder,
    private readonly nodes: () => Graph,
  ) {}

  /** log a, where a is a probability, its complement or a sum of exponentials. */
  log(a: number): number | undefined {
    const { ops, left, right } = this.nodes();
    if (ops[a] === Op.subtract && this.isOne(left[a])) return this.ofProbability(right[a], true);
    if (ops[a] !== Op.add) return this.ofProbability(a, false);
    const exponent = this.exponentAfterOne(a);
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

  private isOne(node: number): boolean {
    return this.builder.numberAt(node) === 1;
  }

  /** The u of 1 + eᵘ. */
  private exponentAfterOne(sum: number): number | undefined {
    const { ops, left, right } = this.nodes();
    if (ops[sum] !== Op.add) return undefined;
    const [one, term] = this.isOne(left[sum]) ? [left[sum], right[sum]] : [right[sum], left[sum]];
    return this.isOne(one) && ops[term] === Op.exp ? left[term] : undefined;
  }

  /** log p or log(1 − p), where p is Φ(u), sigmoid(u) or 1/(1 + eᵘ). */
  private ofProbability(p: number, complement: boolean): number | undefined {
    const { builder } = this;
    const { ops, left, right } = this.nodes();
    const signed = (u: number, negated: boolean) => (negated ? builder.unary(Op.negate, u) : u);
    const logistic = (u: number) => builder.unary(Op.negate, builder.unary(Op.softplus, u));
    if (ops[p] === Op.normcdf) return builder.unary(Op.logNormcdf, signed(left[p], complement));
    if (ops[p] === Op.sigmoid) return logistic(signed(left[p], !complement));
    if (ops[p] !== Op.divide || !this.isOne(left[p])) return undefined;
    const exponent = this.exponentAfterOne(right[p]);
    return exponent === undefined ? exponent : logistic(signed(exponent, complement));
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
