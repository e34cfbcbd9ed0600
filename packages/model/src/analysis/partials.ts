import { Op } from "../graph/graph.js";
import { intervalFunctions } from "./functions.js";
import {
  add,
  divide,
  excludesZero,
  type Interval,
  interval,
  isZero,
  log,
  MINUS_ONE,
  multiply,
  NONNEGATIVE,
  negate,
  ONE,
  power,
  reciprocal,
  scale,
  square,
  straddlesZero,
  subtract,
  WHOLE,
  ZERO,
} from "./interval.js";
import { logistic, logisticSlope } from "./special-functions.js";

// Derivatives of one operator over the ranges of its operands, which lie within its domain.
// Across a pole or a jump, nothing is known of them.

/** An operator with the ranges of its operands and of its value. */
export interface Operation {
  readonly op: number;
  readonly a: Interval;
  /** Zero for a unary operator. */
  readonly b: Interval;
  readonly value: Interval;
}

/** ∂/∂a. */
export function leftSlope({ op, a, b, value }: Operation): Interval {
  switch (op) {
    case Op.add:
    case Op.subtract:
      return ONE;
    case Op.multiply:
      return b;
    case Op.divide:
      return reciprocal(b);
    case Op.power:
      return hasPole(a, b) ? WHOLE : multiply(b, power(a, subtract(b, ONE)));
    case Op.min:
      return shareOfLarger(b, a);
    case Op.max:
      return shareOfLarger(a, b);
    case Op.logAddExp:
      return logistic(subtract(a, b));
    default:
      return intervalFunctions[op]?.slope(a, value) ?? WHOLE;
  }
}

/** ∂/∂b. */
export function rightSlope({ op, a, b, value }: Operation): Interval {
  switch (op) {
    case Op.add:
      return ONE;
    case Op.subtract:
      return MINUS_ONE;
    case Op.multiply:
      return a;
    case Op.divide:
      return straddlesZero(b) ? WHOLE : negate(divide(a, square(b)));
    case Op.power:
      return a.low > 0 ? multiply(value, log(a)) : WHOLE;
    case Op.min:
      return shareOfLarger(a, b);
    case Op.max:
      return shareOfLarger(b, a);
    case Op.logAddExp:
      return logistic(subtract(b, a));
    case Op.when:
      return excludesZero(a) ? ONE : isZero(a) ? ZERO : WHOLE;
    default:
      return WHOLE;
  }
}

/** ∂²/∂a². */
export function leftCurvature(operation: Operation): Interval {
  const { op, a, b, value } = operation;
  if (op === Op.min || op === Op.max) return kink(operation);
  if (op <= Op.divide) return ZERO;
  if (op === Op.logAddExp) return logisticSlope(subtract(a, b));
  if (op !== Op.power) return intervalFunctions[op]?.curvature(a, value) ?? WHOLE;
  const lessOne = subtract(b, ONE);
  return hasPole(a, b) ? WHOLE : multiply(multiply(b, lessOne), power(a, subtract(lessOne, ONE)));
}

/** ∂²/∂b². */
export function rightCurvature(operation: Operation): Interval {
  const { op, a, b, value } = operation;
  if (op === Op.min || op === Op.max) return kink(operation);
  if (op <= Op.multiply) return ZERO;
  if (op === Op.logAddExp) return logisticSlope(subtract(a, b));
  if (op === Op.when) return excludesZero(a) || isZero(a) ? ZERO : WHOLE;
  if (op === Op.divide) return divide(scale(a, 2), multiply(b, square(b)));
  return op === Op.power && a.low > 0 ? multiply(value, square(log(a))) : WHOLE;
}

/** ∂²/∂a∂b. It is 0 for `min` and `max`, whose whole curvature has the sign of the other two. */
export function crossCurvature({ op, a, b, value }: Operation): Interval {
  if (op === Op.multiply) return ONE;
  if (op === Op.logAddExp) return negate(logisticSlope(subtract(a, b)));
  if (op <= Op.subtract || op === Op.min || op === Op.max) return ZERO;
  if (op === Op.divide) return straddlesZero(b) ? WHOLE : negate(reciprocal(square(b)));
  if (op !== Op.power || a.low <= 0) return WHOLE;
  return multiply(divide(value, a), add(ONE, multiply(b, log(a))));
}

function hasPole(base: Interval, exponent: Interval): boolean {
  return exponent.low < 0 && straddlesZero(base);
}

function shareOfLarger(a: Interval, b: Interval): Interval {
  return a.low > b.high ? ONE : a.high < b.low ? ZERO : interval(0, 1);
}

function kink({ op, a, b }: Operation): Interval {
  if (a.low > b.high || a.high < b.low) return ZERO;
  return op === Op.max ? NONNEGATIVE : negate(NONNEGATIVE);
}
