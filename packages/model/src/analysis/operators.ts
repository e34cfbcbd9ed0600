import type { BinaryOperator, UnaryOperator } from "@inset/core";
import { Op } from "../graph/graph.js";
import { intervalFunctions } from "./functions.js";
import {
  add,
  clip,
  divide,
  excludesZero,
  type Interval,
  type IntervalFunction,
  interval,
  isZero,
  NONNEGATIVE,
  negate,
  ONE,
  padded,
  point,
  power,
  scale,
  square,
  subtract,
  WHOLE,
  ZERO,
} from "./interval.js";
import { leftOperand, rightOperand } from "./narrowing.js";
import { leftCurvature, leftSlope, rightSlope } from "./partials.js";
import { binaryRange } from "./ranges.js";

/** A function of two operands, over intervals. */
export interface BinaryIntervalFunction {
  /** Encloses every value at which it is defined. It shrinks to a point, except at a jump. */
  range(a: Interval, b: Interval): Interval;
  /** ∂/∂a and ∂/∂b, given also the range. They are unbounded across a pole or a jump. */
  slopes(a: Interval, b: Interval, value: Interval): readonly [Interval, Interval];
  /** Encloses the first operands that can give these values. */
  leftPreimage(value: Interval, a: Interval, b: Interval): Interval;
  /** Encloses the second operands that can give these values. */
  rightPreimage(value: Interval, a: Interval): Interval;
}

/** A unary operator of an expression graph, over intervals. */
export function unaryOver(operator: UnaryOperator): IntervalFunction {
  const over = intervalFunctions[Op[operator]];
  return operator === "not" ? { ...over, range: (a) => truth(isZero(a), excludesZero(a)) } : over;
}

/** The power with a fixed exponent, over intervals. */
export function powerOver(exponent: number): IntervalFunction {
  const [op, b] = [Op.power, point(exponent)];
  return {
    domain: Number.isInteger(exponent) ? WHOLE : NONNEGATIVE,
    range: (a) => power(a, b),
    slope: (a, value) => leftSlope({ op, a, b, value }),
    curvature: (a, value) => leftCurvature({ op, a, b, value }),
    preimage: (value, a) => leftOperand(op, value, a, b),
  };
}

/** A binary operator of an expression graph, over intervals. */
export function binaryOver(operator: BinaryOperator): BinaryIntervalFunction {
  const op = Op[operator];
  return {
    range: (a, b) => binaryRange(op, a, b),
    slopes: (a, b, value) => [leftSlope({ op, a, b, value }), rightSlope({ op, a, b, value })],
    leftPreimage: (value, a, b) => leftOperand(op, value, a, b),
    rightPreimage: (value, a) => rightOperand(op, value, a),
    ...betweenJumps[operator],
  };
}

const truth = (always: boolean, never: boolean) => (always ? ONE : never ? ZERO : interval(0, 1));

/** The whole part of a/b, if that is the same throughout. */
function wholeQuotient(a: Interval, b: Interval): number | undefined {
  const { low, high } = divide(a, b);
  return Math.trunc(low) === Math.trunc(high) ? Math.trunc(low) : undefined;
}

/** The angle of the point (b, a), unless the box meets the ray where that jumps. */
function angle(a: Interval, b: Interval): Interval | undefined {
  const atan = intervalFunctions[Op.atan].range;
  if (b.low > 0) return atan(divide(a, b));
  if (!excludesZero(a)) return undefined;
  return subtract(scale(padded(Math.PI, Math.PI), a.low > 0 ? 0.5 : -0.5), atan(divide(b, a)));
}

/** What holds on a box that meets none of an operator's jumps. */
const betweenJumps: Partial<Record<BinaryOperator, Partial<BinaryIntervalFunction>>> = {
  less: { range: (a, b) => truth(a.high < b.low, a.low >= b.high) },
  lessOrEqual: { range: (a, b) => truth(a.high <= b.low, a.low > b.high) },
  equal: { range: (a, b) => truth(isZero(subtract(a, b)), excludesZero(subtract(a, b))) },
  and: { range: (a, b) => truth(excludesZero(a) && excludesZero(b), isZero(a) || isZero(b)) },
  or: { range: (a, b) => truth(excludesZero(a) || excludesZero(b), isZero(a) && isZero(b)) },
  when: { slopes: (a) => (excludesZero(a) ? [ZERO, ONE] : [WHOLE, WHOLE]) },
  remainder: {
    range(a, b) {
      const times = wholeQuotient(a, b);
      const size = Math.max(-b.low, b.high);
      if (times !== undefined) return subtract(a, scale(b, times));
      return clip(binaryRange(Op.remainder, a, b), interval(-size, size));
    },
    slopes(a, b) {
      const times = wholeQuotient(a, b);
      return times === undefined ? [WHOLE, WHOLE] : [ONE, point(-times)];
    },
  },
  atan2: {
    range: (a, b) => angle(a, b) ?? padded(-Math.PI, Math.PI),
    slopes(a, b) {
      const size = add(square(a), square(b));
      return angle(a, b) ? [divide(b, size), divide(negate(a), size)] : [WHOLE, WHOLE];
    },
  },
};
