import { type GraphBuilder, Op } from "@inset/model/internal";

/** The .nl codes that are one unary operator of a graph. */
// biome-ignore format: a table
export const unaryCodes: Readonly<Partial<Record<number, Op>>> = {
  13: Op.floor, 14: Op.ceil, 15: Op.abs, 16: Op.negate, 34: Op.not, 37: Op.tanh, 38: Op.tan,
  39: Op.sqrt, 40: Op.sinh, 41: Op.sin, 42: Op.log10, 43: Op.log, 44: Op.exp, 45: Op.cosh,
  46: Op.cos, 47: Op.atanh, 49: Op.atan, 50: Op.asinh, 51: Op.asin, 52: Op.acosh, 53: Op.acos,
};

/** The .nl codes that are one binary operator of a graph. */
// biome-ignore format: a table
export const binaryCodes: Readonly<Partial<Record<number, Op>>> = {
  0: Op.add, 1: Op.subtract, 2: Op.multiply, 3: Op.divide, 4: Op.remainder, 5: Op.power,
  20: Op.or, 21: Op.and, 22: Op.less, 23: Op.lessOrEqual, 24: Op.equal, 48: Op.atan2,
};

/** The .nl codes that fold a counted list with a binary operator. */
// biome-ignore format: a table
export const listCodes: Readonly<Partial<Record<number, Op>>> = {
  11: Op.min, 12: Op.max, 54: Op.add, 70: Op.and, 71: Op.or,
};

/** The code of a piecewise-linear term, whose operands are its slopes, breakpoints and argument. */
export const piecewiseCode = 64;

/** An operator that takes several nodes of a graph. */
interface Compound {
  readonly arity: number;
  build(builder: GraphBuilder, operands: readonly number[]): number;
}

const ifThenElse: Compound = {
  arity: 3,
  build: (graph, [test, a, b]) => graph.conditional(test, a, b),
};
const power: Compound = { arity: 2, build: (graph, [a, b]) => graph.binary(Op.power, a, b) };

/** The .nl codes that are restated with other operators. */
export const compoundCodes: Readonly<Partial<Record<number, Compound>>> = {
  // a less b
  6: {
    arity: 2,
    build: (graph, [a, b]) =>
      graph.binary(Op.max, graph.binary(Op.subtract, a, b), graph.constant(0)),
  },
  // a >= b, a > b and a != b
  28: { arity: 2, build: (graph, [a, b]) => graph.binary(Op.lessOrEqual, b, a) },
  29: { arity: 2, build: (graph, [a, b]) => graph.binary(Op.less, b, a) },
  30: { arity: 2, build: (graph, [a, b]) => graph.unary(Op.not, graph.binary(Op.equal, a, b)) },
  35: ifThenElse,
  // a div b
  55: {
    arity: 2,
    build(graph, [a, b]) {
      const ratio = graph.binary(Op.divide, a, b);
      return graph.binary(Op.subtract, ratio, graph.binary(Op.remainder, ratio, graph.constant(1)));
    },
  },
  72: ifThenElse,
  // a <==> b
  73: {
    arity: 2,
    build: (graph, [a, b]) =>
      graph.binary(Op.equal, graph.unary(Op.not, a), graph.unary(Op.not, b)),
  },
  // Powers with a constant exponent, the exponent 2, and a constant base
  76: power,
  77: { arity: 1, build: (graph, [a]) => graph.unary(Op.square, a) },
  78: power,
  // logistic(a)
  79: {
    arity: 1,
    build(graph, [a]) {
      const one = graph.constant(1);
      const decay = graph.unary(Op.exp, graph.unary(Op.negate, a));
      return graph.binary(Op.divide, one, graph.binary(Op.add, one, decay));
    },
  },
  // signpow(a, b)
  80: {
    arity: 2,
    build(graph, [a, b]) {
      const below = graph.unary(Op.negate, graph.binary(Op.power, graph.unary(Op.negate, a), b));
      const isNegative = graph.binary(Op.less, a, graph.constant(0));
      return graph.conditional(isNegative, below, graph.binary(Op.power, a, b));
    },
  },
};

/** AMPL's names for the operators that round, count or work on strings. */
// biome-ignore format: a table
export const refusedCodes: Readonly<Partial<Record<number, string>>> = {
  56: "precision", 57: "round", 58: "trunc", 59: "count", 60: "numberof", 61: "numberof",
  62: "atleast", 63: "atmost", 65: "symbolic if", 66: "exactly", 67: "!atleast", 68: "!atmost",
  69: "!exactly", 74: "alldiff", 75: "!alldiff",
};

/**
 * The function that is 0 at 0, from slopes and breakpoints in turn. It is a line plus one hinge
 * for each breakpoint, so that the composition rules see when it is convex.
 */
export function piecewiseLinear(
  graph: GraphBuilder,
  table: readonly number[],
  argument: number,
): number {
  const times = (factor: number, node: number) =>
    graph.binary(Op.multiply, graph.constant(factor), node);
  let central = 0;
  while (table[central + 1] < 0) central += 2;
  let sum = times(table[central], argument);
  for (let index = 1; index < table.length; index += 2) {
    const breakpoint = graph.constant(table[index]);
    const beyond =
      index < central
        ? graph.binary(Op.subtract, breakpoint, argument)
        : graph.binary(Op.subtract, argument, breakpoint);
    const hinge = graph.binary(Op.max, beyond, graph.constant(0));
    sum = graph.binary(Op.add, sum, times(table[index + 1] - table[index - 1], hinge));
  }
  return sum;
}
