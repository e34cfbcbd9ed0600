import { Op } from "../graph/graph.js";
import {
  abs,
  add,
  clip,
  divide,
  exp,
  hull,
  type Interval,
  type IntervalFunction,
  image,
  interval,
  log,
  MINUS_ONE,
  multiply,
  NONNEGATIVE,
  negate,
  ONE,
  padded,
  point,
  reciprocal,
  scale,
  sqrt,
  square,
  straddlesZero,
  subtract,
  WHOLE,
  withSize,
  ZERO,
} from "./interval.js";
import {
  erfOver,
  expm1Over,
  huberOver,
  lgammaOver,
  log1pOver,
  logNormcdfOver,
  normcdfOver,
  sigmoidOver,
  softplusOver,
} from "./special-functions.js";

const UNIT = /* @__PURE__ */ interval(-1, 1);
const TWO = /* @__PURE__ */ interval(2, 2);

const unknown = () => WHOLE;
const ln10 = () => log(point(10));
const onePlusSquare = (a: Interval) => add(ONE, square(a));
const oneLessSquare = (a: Interval) => subtract(ONE, square(a));
const inverseRoot = (a: Interval) => reciprocal(sqrt(a));
const overRootCubed = (a: Interval, b: Interval) => divide(a, multiply(b, sqrt(b)));
const sinh = (a: Interval) => image(Math.sinh, a);
const cosh = (a: Interval) => image(Math.cosh, abs(a));
const sin = (a: Interval) => wave(Math.sin, 0.5, a);
const cos = (a: Interval) => wave(Math.cos, 0, a);

/** The range of a sinusoid with a crest at `crest`·π. */
function wave(f: (angle: number) => number, crest: number, a: Interval): Interval {
  const slack = 1e-14 * (1 + Math.abs(a.low) + Math.abs(a.high));
  const first = Math.ceil(a.low / Math.PI - crest - slack);
  const last = Math.floor(a.high / Math.PI - crest + slack);
  if (!(last <= first)) return UNIT;
  const ends = padded(Math.min(f(a.low), f(a.high)), Math.max(f(a.low), f(a.high)));
  return clip(last < first ? ends : hull(ends, first % 2 === 0 ? ONE : MINUS_ONE), UNIT);
}

function hasTangentPole(a: Interval): boolean {
  const { low, high } = cos(a);
  return low <= 0 && high >= 0;
}

function xlogx(a: Interval): Interval {
  const at = (value: number) => multiply(interval(value, value), log(interval(value, value)));
  const ends = hull(at(a.low), a.high < Infinity ? at(a.high) : NONNEGATIVE);
  // The least value is −1/e, at 1/e.
  const dip = padded(1 / Math.E, 1 / Math.E);
  return a.low <= dip.high && a.high >= dip.low ? hull(ends, negate(dip)) : ends;
}

/** The unary operators, by code. */
export const intervalFunctions: Readonly<Record<number, IntervalFunction>> = {
  [Op.negate]: { range: negate, slope: () => MINUS_ONE, curvature: () => ZERO, preimage: negate },
  [Op.square]: {
    range: square,
    slope: (a) => scale(a, 2),
    curvature: () => TWO,
    preimage: (value, a) => withSize(sqrt(value), a),
  },
  [Op.sqrt]: {
    domain: NONNEGATIVE,
    range: sqrt,
    slope: (_, value) => scale(reciprocal(value), 0.5),
    curvature: (a) => overRootCubed(point(-0.25), a),
    preimage: square,
  },
  [Op.exp]: {
    range: exp,
    slope: (_, value) => value,
    curvature: (_, value) => value,
    preimage: log,
  },
  [Op.log]: {
    domain: NONNEGATIVE,
    range: log,
    slope: reciprocal,
    curvature: (a) => negate(reciprocal(square(a))),
    preimage: exp,
  },
  [Op.log10]: {
    domain: NONNEGATIVE,
    range: (a) => image(Math.log10, a),
    slope: (a) => reciprocal(multiply(a, ln10())),
    curvature: (a) => negate(reciprocal(multiply(square(a), ln10()))),
    preimage: (value) => exp(multiply(value, ln10())),
  },
  [Op.xlogx]: {
    domain: NONNEGATIVE,
    range: xlogx,
    slope: (a) => add(log(a), ONE),
    curvature: reciprocal,
    // a·log a ≥ a − 1.
    preimage: (value) => interval(0, add(value, ONE).high),
  },
  [Op.abs]: {
    range: abs,
    slope: (a) => (a.low > 0 ? ONE : a.high < 0 ? MINUS_ONE : signsAtZero(a)),
    curvature: (a) => (straddlesZero(a) ? NONNEGATIVE : ZERO),
    preimage: withSize,
  },
  [Op.sin]: { range: sin, slope: cos, curvature: (_, value) => negate(value) },
  [Op.cos]: { range: cos, slope: (a) => negate(sin(a)), curvature: (_, value) => negate(value) },
  [Op.tan]: {
    range: (a) => (hasTangentPole(a) ? WHOLE : image(Math.tan, a)),
    slope: (a, value) => (hasTangentPole(a) ? WHOLE : onePlusSquare(value)),
    curvature: (_, value) => multiply(scale(value, 2), onePlusSquare(value)),
  },
  [Op.asin]: {
    domain: UNIT,
    range: (a) => image(Math.asin, a),
    slope: (a) => inverseRoot(oneLessSquare(a)),
    curvature: (a) => overRootCubed(a, oneLessSquare(a)),
  },
  [Op.acos]: {
    domain: UNIT,
    range: (a) => padded(Math.acos(a.high), Math.acos(a.low)),
    slope: (a) => negate(inverseRoot(oneLessSquare(a))),
    curvature: (a) => overRootCubed(negate(a), oneLessSquare(a)),
  },
  [Op.atan]: {
    range: (a) => image(Math.atan, a),
    slope: (a) => reciprocal(onePlusSquare(a)),
    curvature: (a) => divide(scale(a, -2), square(onePlusSquare(a))),
  },
  [Op.sinh]: { range: sinh, slope: cosh, curvature: sinh },
  [Op.cosh]: { range: cosh, slope: sinh, curvature: cosh },
  [Op.tanh]: {
    range: (a) => clip(image(Math.tanh, a), UNIT),
    slope: (_, value) => oneLessSquare(value),
    curvature: (_, value) => multiply(scale(value, -2), oneLessSquare(value)),
  },
  [Op.asinh]: {
    range: (a) => image(Math.asinh, a),
    slope: (a) => inverseRoot(onePlusSquare(a)),
    curvature: (a) => overRootCubed(negate(a), onePlusSquare(a)),
  },
  [Op.acosh]: {
    domain: /* @__PURE__ */ interval(1, Infinity),
    range: (a) => image(Math.acosh, a),
    slope: (a) => inverseRoot(negate(oneLessSquare(a))),
    curvature: (a) => overRootCubed(negate(a), negate(oneLessSquare(a))),
  },
  [Op.atanh]: {
    domain: UNIT,
    range: (a) => image(Math.atanh, a),
    slope: (a) => reciprocal(oneLessSquare(a)),
    curvature: (a) => divide(scale(a, 2), square(oneLessSquare(a))),
  },
  [Op.floor]: { range: (a) => image(Math.floor, a), slope: unknown, curvature: unknown },
  [Op.ceil]: { range: (a) => image(Math.ceil, a), slope: unknown, curvature: unknown },
  [Op.not]: { range: () => interval(0, 1), slope: unknown, curvature: unknown },
  [Op.softplus]: softplusOver,
  [Op.sigmoid]: sigmoidOver,
  [Op.log1p]: log1pOver,
  [Op.expm1]: expm1Over,
  [Op.erf]: erfOver,
  [Op.normcdf]: normcdfOver,
  [Op.logNormcdf]: logNormcdfOver,
  [Op.lgamma]: lgammaOver,
  [Op.huber]: huberOver,
};

/** The slopes of |a| on an interval that holds 0. A single point has them all. */
function signsAtZero(a: Interval): Interval {
  return a.low === a.high ? UNIT : interval(Math.sign(a.low), Math.sign(a.high));
}
