import {
  add,
  type Interval,
  isBounded,
  multiply,
  multiplyUp,
  point,
  scale,
  square,
  subtract,
} from "@inset/model/intervals";
import { clamp, middleOf, widthOf } from "../terms/measures.js";
import type { Binary, Unary } from "../terms/term.js";

/** Σ factors[k]·terms[k] ≤ limit, exactly. The first term is the one that the cut relaxes. */
export interface Cut {
  readonly terms: readonly number[];
  readonly factors: readonly number[];
  readonly limit: number;
}

/** 1 for a cut below the function, and −1 for one above it. */
export type Side = 1 | -1;

/** The cut on one side that says: the first term less Σ slope·operand lies in `rest`. */
function cutOf(terms: number[], slopes: number[], rest: Interval, side: Side): Cut {
  const factors = [-side, ...slopes.map((slope) => side * slope)];
  return { terms, factors, limit: side > 0 ? -rest.low : rest.high };
}

/** Cuts that hold for a term within bounded ranges. Some may have no finite limit. */
export function cutsAround(
  place: number,
  term: Unary | Binary,
  ranges: readonly Interval[],
): Cut[] {
  if (term.kind === "binary") return binaryCuts(place, term, ranges);
  const a = ranges[term.operands[0]];
  const curvature = term.over.curvature(a, term.over.range(a));
  const cuts: Cut[] = [];
  for (const side of [1, -1] as const) {
    const bend = scale(curvature, side);
    if (bend.low < 0 || bend.high <= 0) cuts.push(secant(place, term, a, bend.high, side));
    if (bend.high <= 0) continue;
    for (const at of [a.low, middleOf(a), a.high]) {
      const cut = tangent(place, term, ranges, at, side, curvature);
      if (cut) cuts.push(cut);
    }
  }
  return cuts;
}

/** The chord, moved by the most that the function can sag past it: curvature·width²/8. */
function secant(place: number, term: Unary, a: Interval, bend: number, side: Side): Cut {
  const [first, last] = [term.over.range(point(a.low)), term.over.range(point(a.high))];
  const slope = (middleOf(last) - middleOf(first)) / widthOf(a) || 0;
  const atFirst = subtract(first, scale(point(a.low), slope));
  const atLast = subtract(last, scale(point(a.high), slope));
  const sag = multiplyUp(Math.max(bend, 0), scale(square(subtract(a, a)), 1 / 8).high);
  const end = side > 0 ? Math.min(atFirst.low, atLast.low) : Math.max(atFirst.high, atLast.high);
  return cutOf([place, term.operands[0]], [slope], add(point(end), point(-side * sag)), side);
}

/**
 * The tangent at a point p. Where the function may bend the wrong way, by α at most, this takes the
 * chord of the Taylor parabola's last term −α(a − p)²/2.
 */
export function tangent(
  place: number,
  { operands: [operand], over }: Unary,
  ranges: readonly Interval[],
  near: number,
  side: Side,
  curvature = over.curvature(ranges[operand], over.range(ranges[operand])),
): Cut | undefined {
  const a = ranges[operand];
  const at = point(clamp(near, a));
  const value = over.range(at);
  const derivative = over.slope(at, value);
  const wrongWay = -side * Math.max(0, side > 0 ? -curvature.low : curvature.high);
  if (!isBounded(value) || !isBounded(derivative) || !Number.isFinite(wrongWay)) return undefined;
  const slope = middleOf(derivative) + wrongWay * (middleOf(a) - at.low);
  const restAt = (end: number) => {
    const step = subtract(point(end), at);
    const rise = multiply(step, add(derivative, scale(scale(step, wrongWay), 0.5)));
    return subtract(add(value, rise), scale(point(end), slope));
  };
  const [first, last] = [restAt(a.low), restAt(a.high)];
  const isFirst = side > 0 ? first.low < last.low : first.high > last.high;
  return cutOf([place, operand], [slope], isFirst ? first : last, side);
}

function binaryCuts(place: number, term: Binary, ranges: readonly Interval[]): Cut[] {
  const { operator, operands } = term;
  const [a, b] = operands;
  if (operator === "multiply") return mcCormick(place, a, b, ranges);
  if (operator === "divide") {
    const turned = ({ terms: [top, , bottom], factors: [p, q, r], limit }: Cut) => {
      return { terms: [place, top, bottom], factors: [q, p, r], limit };
    };
    return mcCormick(a, place, b, ranges).map(turned);
  }
  const cuts = meanValue(place, term, ranges);
  if (operator !== "max" && operator !== "min") return cuts;
  const side = operator === "max" ? 1 : -1;
  return [...cuts, ...operands.map((operand) => cutOf([place, operand], [1], point(0), side))];
}

/** At each corner (p, q), the product (a − p)(b − q) has a known sign. */
function mcCormick(product: number, a: number, b: number, ranges: readonly Interval[]): Cut[] {
  const corner = (p: number, q: number, side: Side) =>
    cutOf([product, a, b], [q, p], scale(point(-p), q), side);
  const [u, v] = [ranges[a], ranges[b]];
  return [
    corner(u.low, v.low, 1),
    corner(u.high, v.high, 1),
    corner(u.low, v.high, -1),
    corner(u.high, v.low, -1),
  ];
}

/** The plane through the middle of the box, with the error that the ranges of the slopes allow. */
function meanValue(
  place: number,
  { operands, operator, over }: Binary,
  ranges: readonly Interval[],
): Cut[] {
  const [a, b] = operands.map((operand) => ranges[operand]);
  // A power of a negative number is defined only at scattered exponents.
  if (operator === "power" && a.low <= 0) return [];
  const derivatives = over.slopes(a, b, over.range(a, b));
  if (!derivatives.every(isBounded)) return [];
  const slopes = derivatives.map(middleOf);
  const middle = [point(middleOf(a)), point(middleOf(b))];
  let rest = over.range(middle[0], middle[1]);
  for (const [k, range] of [a, b].entries()) {
    const error = multiply(subtract(derivatives[k], point(slopes[k])), subtract(range, middle[k]));
    rest = add(subtract(rest, scale(middle[k], slopes[k])), error);
  }
  return ([1, -1] as const).map((side) => cutOf([place, ...operands], slopes, rest, side));
}
