import { InputError } from "@inset/core";
import type { GraphBuilder } from "../graph/builder.js";
import { Op } from "../graph/graph.js";
import { balanced } from "../graph/node-builder.js";

// Functions that take several nodes. `softplus`, `sigmoid`, `log1p`, `expm1`, `erf`, `normcdf` and
// `lgamma` are each the unary operator of that name, and `if` is `GraphBuilder.conditional`.

/** The relative error that a slope may have from the rounding of its data and its own. */
const SLOPE_ROUNDING = 2 ** -51;

/** The product, which is 1 for no factors. */
export function prod(builder: GraphBuilder, nodes: readonly number[]): number {
  return nodes.length === 0 ? builder.constant(1) : balanced(builder, Op.multiply, nodes);
}

/** The arithmetic mean. */
export function mean(builder: GraphBuilder, nodes: readonly number[]): number {
  if (nodes.length === 0) throw new InputError("an empty vector has no mean");
  const sum = nodes.reduce((partial, node) => builder.binary(Op.add, partial, node));
  return builder.binary(Op.divide, sum, builder.constant(nodes.length));
}

/** log Σ eᵘ, which does not overflow. */
export function logsumexp(builder: GraphBuilder, nodes: readonly number[]): number {
  if (nodes.length === 0) throw new InputError("an empty vector has no logsumexp");
  return balanced(builder, Op.logAddExp, nodes);
}

/** x²/2 where |x| ≤ δ, and δ·(|x| − δ/2) elsewhere. The threshold δ is 1 unless it is given. */
export function huber(builder: GraphBuilder, x: number, threshold?: number): number {
  if (threshold === undefined) return builder.unary(Op.huber, x);
  if (builder.fixedValue(threshold) === undefined) {
    throw new InputError(
      "the threshold of huber cannot depend on a variable. To fit a scale s, use s*huber(x/s)",
    );
  }
  builder.requireLess(builder.constant(0), threshold, (_, value) => {
    return `the threshold of huber must be positive, but is ${value}`;
  });
  const unit = builder.unary(Op.huber, builder.binary(Op.divide, x, threshold));
  return builder.binary(Op.multiply, unit, builder.unary(Op.square, threshold));
}

/**
 * The broken line through the points (xs, ys), at x. Its first and last pieces go on for ever, so
 * convex data give a convex function.
 *
 * It is built as one piece, plus a hinge at each knot times the change of slope there. That holds
 * for any values of the parameters, and the signs of the changes show the shape. The hinges open
 * away from the flattest piece, so that in a monotone convex or concave line all terms are so too.
 */
export function interp(
  builder: GraphBuilder,
  x: number,
  xs: readonly number[],
  ys: readonly number[],
): number {
  requireKnots(builder, xs, ys);
  const minus = (a: number, b: number) => builder.binary(Op.subtract, a, b);
  const pieces = xs
    .slice(1)
    .map((_, k) => pieceOf(builder, xs.slice(k, k + 2), ys.slice(k, k + 2)));
  const steepness = pieces.map(({ slope }) => Math.abs(builder.fixedValue(slope) ?? 0));
  const flattest = steepness.reduce((best, size, k) => (size < steepness[best] ? k : best), 0);
  let sum = ys[flattest];
  const addTerm = (weight: number, node: () => number) => {
    if (builder.numberAt(weight) === 0) return;
    sum = builder.binary(Op.add, sum, builder.binary(Op.multiply, weight, node()));
  };
  addTerm(pieces[flattest].slope, () => minus(x, xs[flattest]));
  for (let k = 1; k < pieces.length; k++) {
    addTerm(bend(builder, pieces[k - 1], pieces[k]), () => {
      const beyond = k > flattest ? minus(x, xs[k]) : minus(xs[k], x);
      return builder.binary(Op.max, beyond, builder.constant(0));
    });
  }
  return sum;
}

function requireKnots(builder: GraphBuilder, xs: readonly number[], ys: readonly number[]): void {
  if (xs.length !== ys.length || xs.length < 2) {
    throw new InputError(
      `interp(x, xs, ys) needs as many xs as ys, and at least 2, but has ${xs.length} and ${ys.length}`,
    );
  }
  if (xs.some((knot) => builder.fixedValue(knot) === undefined)) {
    throw new InputError("the xs of interp(x, xs, ys) cannot depend on a variable");
  }
  for (let k = 1; k < xs.length; k++) {
    builder.requireLess(xs[k - 1], xs[k], (before, after) => {
      return `the xs of interp(x, xs, ys) must increase, but xs[${k - 1}] is ${before} and xs[${k}] is ${after}`;
    });
  }
}

/** The nodes of a slope and, unless it depends on a variable, of a bound on its rounding error. */
interface Piece {
  readonly slope: number;
  readonly error?: number;
}

function pieceOf(builder: GraphBuilder, xs: readonly number[], ys: readonly number[]): Piece {
  const abs = (node: number) => builder.unary(Op.abs, node);
  const size = ([a, b]: readonly number[]) => builder.binary(Op.add, abs(a), abs(b));
  const run = builder.binary(Op.subtract, xs[1], xs[0]);
  const slope = builder.binary(Op.divide, builder.binary(Op.subtract, ys[1], ys[0]), run);
  if (builder.fixedValue(slope) === undefined) return { slope };
  const rise = builder.binary(Op.add, size(ys), builder.binary(Op.multiply, abs(slope), size(xs)));
  const scale = builder.binary(Op.divide, rise, run);
  return { slope, error: builder.binary(Op.multiply, scale, builder.constant(SLOPE_ROUNDING)) };
}

/** The change of slope. One within rounding is 0, or points on a line would seem to zigzag. */
function bend(builder: GraphBuilder, before: Piece, after: Piece): number {
  const change = builder.binary(Op.subtract, after.slope, before.slope);
  if (before.error === undefined || after.error === undefined) return change;
  const noise = builder.binary(Op.add, before.error, after.error);
  const isReal = builder.binary(Op.less, noise, builder.unary(Op.abs, change));
  return builder.binary(Op.when, isReal, change);
}
