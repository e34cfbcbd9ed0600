import { floats, ints } from "@inset/core/internal";
import { GraphBuilder } from "../graph/builder.js";
import type { Definition } from "../graph/definition.js";
import { Op } from "../graph/graph.js";

/** The logarithm of a positive function, which is affine in log x for a monomial, or else convex. */
interface Logarithm {
  readonly node: number;
  readonly isMonomial: boolean;
}

/** A function as the difference of two positive ones. One that is missing is 0. */
interface Difference {
  readonly plus?: Logarithm;
  readonly minus?: Logarithm;
}

/**
 * A geometric program in the variables log x, where it is convex and has no units (Boyd, Kim,
 * Vandenberghe and Hassibi, 2007). Nothing for any other minimisation.
 */
export function inLogarithms(definition: Definition): Definition | undefined {
  const { variables, constraints } = definition;
  if (!variables.lower.every((low, j) => low >= 0 && variables.upper[j] > 0)) return undefined;
  const algebra = new Algebra();
  const functions = algebra.functionsOf(definition);
  const objective = functions?.pop();
  if (!functions || !objective) return undefined;
  const { plus, minus } = objective;
  // Maximising a monomial is minimising its reciprocal.
  const cost = minus ? !plus && algebra.power(minus, -1) : plus;
  if (!cost) return undefined;

  const rows: number[] = [];
  const lower: number[] = [];
  for (const [row, body] of functions.entries()) {
    const isEquality = constraints.lower[row] === constraints.upper[row];
    for (const side of isEquality ? [1] : [1, -1]) {
      const limit = side > 0 ? constraints.upper[row] : constraints.lower[row];
      if (!Number.isFinite(limit)) continue;
      const excess = algebra.sum(body, algebra.constant(-limit));
      const { plus: small, minus: large } = side > 0 ? excess : negated(excess);
      if (!small && !isEquality) continue;
      const ratio = small && large && algebra.times(small, algebra.power(large, -1));
      if (!ratio || (isEquality && !ratio.isMonomial)) return undefined;
      rows.push(ratio.node);
      lower.push(isEquality ? 0 : -Infinity);
    }
  }
  return {
    sense: "minimize",
    variables: {
      lower: variables.lower.map(Math.log),
      upper: variables.upper.map(Math.log),
      start: variables.start.map((value) => (value > 0 ? Math.log(value) : 0)),
      name: variables.name,
    },
    constraints: { lower: Float64Array.from(lower), upper: floats(rows.length), name: String },
    graph: algebra.builder.graph(),
    roots: Int32Array.from([...rows, cost.node]),
    linear: { rowStarts: ints(rows.length + 2), columns: ints(0), values: floats(0) },
  };
}

function negated({ plus, minus }: Difference): Difference {
  return { plus: minus, minus: plus };
}

/** Arithmetic on logarithms. A result that would not be convex is `undefined`. */
class Algebra {
  readonly builder = new GraphBuilder();

  /** The rows, and then the objective. */
  functionsOf({ graph, roots, linear, quadratic }: Definition): Difference[] | undefined {
    const nodes: (Difference | undefined)[] = [];
    for (let node = 0; node < graph.ops.length; node++) {
      const [op, a, b] = [graph.ops[node], graph.left[node], graph.right[node]];
      const exponent = graph.ops[b] === Op.constant ? graph.constants[b] : NaN;
      if (op === Op.constant) nodes.push(this.constant(graph.constants[node]));
      else if (op === Op.variable) nodes.push(this.variable(a));
      else nodes.push(nodes[a] && this.operation(op, nodes[a], nodes[b], exponent));
    }
    const functions: Difference[] = [];
    for (const [index, root] of roots.entries()) {
      let total = root < 0 ? {} : nodes[root];
      if (!total) return undefined;
      for (let entry = linear.rowStarts[index]; entry < linear.rowStarts[index + 1]; entry++) {
        total = this.sum(total, this.monomial(linear.values[entry], linear.columns[entry]));
      }
      functions.push(total);
    }
    quadratic?.functions.forEach((index, term) => {
      const { values, first, second } = quadratic;
      functions[index] = this.sum(
        functions[index],
        this.monomial(values[term], first[term], second[term]),
      );
    });
    return functions;
  }

  constant(value: number): Difference {
    if (value === 0) return {};
    const size = { node: this.builder.constant(Math.log(Math.abs(value))), isMonomial: true };
    return value > 0 ? { plus: size } : { minus: size };
  }

  sum(a: Difference, b: Difference): Difference {
    return { plus: this.add(a.plus, b.plus), minus: this.add(a.minus, b.minus) };
  }

  times(a?: Logarithm, b?: Logarithm): Logarithm | undefined {
    if (!a || !b) return undefined;
    const node = this.builder.binary(Op.add, a.node, b.node);
    return { node, isMonomial: a.isMonomial && b.isMonomial };
  }

  power({ node, isMonomial }: Logarithm, exponent: number): Logarithm | undefined {
    if (!(exponent >= 0 || (exponent < 0 && isMonomial))) return undefined;
    const { builder } = this;
    return { node: builder.binary(Op.multiply, node, builder.constant(exponent)), isMonomial };
  }

  private variable(index: number): Difference {
    return { plus: { node: this.builder.variable(index), isMonomial: true } };
  }

  private monomial(coefficient: number, ...variables: number[]): Difference {
    return variables.reduce(
      (term, j) => this.product(term, this.variable(j)),
      this.constant(coefficient),
    );
  }

  private operation(op: number, a: Difference, b: Difference | undefined, exponent: number) {
    if (op === Op.negate) return negated(a);
    if (op === Op.square) return this.raised(a, 2);
    if (op === Op.sqrt) return this.raised(a, 0.5);
    if (op === Op.power) return this.raised(a, exponent);
    if (!b) return undefined;
    if (op === Op.add) return this.sum(a, b);
    if (op === Op.subtract) return this.sum(a, negated(b));
    const factor = op === Op.multiply ? b : op === Op.divide ? this.raised(b, -1) : undefined;
    return factor && this.product(a, factor);
  }

  private raised({ plus, minus }: Difference, exponent: number): Difference | undefined {
    const result = plus && !minus ? this.power(plus, exponent) : undefined;
    return result && { plus: result };
  }

  private product(a: Difference, b: Difference): Difference {
    return {
      plus: this.add(this.times(a.plus, b.plus), this.times(a.minus, b.minus)),
      minus: this.add(this.times(a.plus, b.minus), this.times(a.minus, b.plus)),
    };
  }

  private add(a?: Logarithm, b?: Logarithm): Logarithm | undefined {
    if (!a || !b) return a ?? b;
    const { builder } = this;
    const node = builder.binary(Op.logAddExp, a.node, b.node);
    return { node, isMonomial: builder.numberAt(node) !== undefined };
  }
}
