import { CONSTANT_ROUNDING } from "../analysis/linear-terms.js";
import { type Graph, Op } from "../graph/graph.js";
import { binaryValue, unaryValue } from "../graph/values.js";

/** A function with more knots than this is left as it is written. */
const MAX_KNOTS = 32;

/** value + slope·h + curvature·h², at a step h from some point. NaN where it is not a quadratic. */
export type Parabola = readonly [value: number, slope: number, curvature: number];

/** A weighted sum of nodes that depend on the variables only through one node, its argument. */
export interface Univariate {
  readonly graph: Graph;
  /** The value of each node that depends on no variable. */
  readonly values: Float64Array;
  readonly argument: number;
  /** All nodes between the terms and the argument, in ascending order. */
  readonly nodes: readonly number[];
  readonly terms: readonly { readonly node: number; readonly weight: number }[];
}

/** A stretch between knots, on which a function is one parabola. */
export interface Piece {
  readonly from: number;
  readonly to: number;
  about(point: number): Parabola;
}

/** The operators that piecewise quadratic functions are made of. */
export function isPiecewise(op: number): boolean {
  if (op >= Op.when) return (op <= Op.square && op !== Op.equal) || op === Op.abs || op === Op.not;
  return op !== Op.power && op <= Op.max;
}

/** The pieces from left to right, if each is quadratic and they meet to within rounding. */
export function piecesOf(f: Univariate): Piece[] | undefined {
  const knots = knotsOf(f);
  if (!knots) return undefined;
  const pieces = stretches(knots).map(([from, to]) => {
    const sides = expand(f, inside(from, to));
    return { from, to, about: (point: number) => total(f, expand(f, point, sides)) };
  });
  const isContinuous = knots.every((knot, k) => {
    const [before, after] = [pieces[k].about(knot), pieces[k + 1].about(knot)];
    // The knot itself may belong to a branch of its own.
    const [atKnot] = total(f, expand(f, knot));
    return (
      Number.isFinite(before[2] + after[2]) &&
      jump(before, after, knot, 0) === 0 &&
      jump(before, [atKnot, after[1], after[2]], knot, 0) === 0
    );
  });
  return isContinuous && knots.length > 0 ? pieces : undefined;
}

/** The change of the value (0) or of the slope (1) at a knot. One within rounding is 0. */
export function jump(before: Parabola, after: Parabola, knot: number, order: 0 | 1): number {
  const size = (k: number) => Math.abs(before[k]) + Math.abs(after[k]);
  const change = after[order] - before[order];
  const noise = CONSTANT_ROUNDING * (size(order) + Math.abs(knot) * size(order + 1));
  return Math.abs(change) <= noise ? 0 : change;
}

function stretches(knots: readonly number[]): [number, number][] {
  return [-Infinity, ...knots].map((from, k) => [from, knots[k] ?? Infinity]);
}

function inside(from: number, to: number): number {
  if (from === -Infinity) return to === Infinity ? 0 : to - Math.abs(to) - 1;
  return to === Infinity ? from + Math.abs(from) + 1 : from / 2 + to / 2;
}

/** Where some `abs`, `min`, `max` or comparison changes sides. Inner ones are found first. */
function knotsOf(f: Univariate): number[] | undefined {
  const { ops, left, right } = f.graph;
  const knots: number[] = [];
  for (const node of f.nodes) {
    const op = ops[node];
    const compares = op === Op.min || op === Op.max || op === Op.less || op === Op.lessOrEqual;
    if (!compares && op !== Op.abs) continue;
    for (const [from, to] of stretches(knots)) {
      const sides = expand(f, inside(from, to));
      const roots = rootsOf((point) => {
        const at = expand(f, point, sides);
        return compares ? combine(at(left[node]), at(right[node]), -1) : at(left[node]);
      });
      for (const root of roots) {
        if (!Number.isFinite(root)) return undefined;
        const isKnown = (knot: number) =>
          Math.abs(knot - root) <= CONSTANT_ROUNDING * Math.abs(root);
        if (root > from && root < to && !knots.some(isKnown)) knots.push(root);
      }
    }
    if (knots.length > MAX_KNOTS) return undefined;
    knots.sort((a, b) => a - b);
  }
  return knots;
}

function rootsOf(about: (point: number) => Parabola): number[] {
  const [value, slope, curvature] = about(0);
  if (Number.isNaN(value + slope + curvature)) return [NaN];
  if (curvature === 0) return slope === 0 ? [] : [-value / slope];
  // The discriminant would cancel for a vertex far from 0.
  const vertex = -slope / (2 * curvature);
  const squared = -about(vertex)[0] / curvature;
  return squared < 0 ? [] : [vertex - Math.sqrt(squared), vertex + Math.sqrt(squared)];
}

type Expansion = (node: number) => Parabola;

function total({ terms }: Univariate, at: Expansion): Parabola {
  return terms.reduce<Parabola>(
    (sum, { node, weight }) => combine(sum, at(node), weight),
    [0, 0, 0],
  );
}

function combine(a: Parabola, b: Parabola, weight: number): Parabola {
  return [a[0] + weight * b[0], a[1] + weight * b[1], a[2] + weight * b[2]];
}

const ZERO: Parabola = [0, 0, 0];
const UNKNOWN: Parabola = [NaN, NaN, NaN];

/** Every node about a point, on the branches that are taken in `sides`, or else at that point. */
function expand(f: Univariate, point: number, sides?: Expansion): Expansion {
  const { ops, left, right } = f.graph;
  const parabolas = new Map<number, Parabola>([[f.argument, [point, 1, 0]]]);
  const at: Expansion = (node) => parabolas.get(node) ?? [f.values[node] ?? 0, 0, 0];
  const side = sides ?? at;
  for (const node of f.nodes) {
    const [a, b] = [left[node], right[node]];
    parabolas.set(node, apply(ops[node], at(a), at(b), side(a), side(b)[0]));
  }
  return at;
}

function apply(op: number, a: Parabola, b: Parabola, sideOfA: Parabola, v: number): Parabola {
  const [u] = sideOfA;
  const isFlat = (p: Parabola) => p[1] === 0 && p[2] === 0;
  // biome-ignore format: a table
  switch (op) {
    case Op.add: return combine(a, b, 1);
    case Op.subtract: return combine(a, b, -1);
    case Op.negate: return combine(ZERO, a, -1);
    case Op.multiply: return product(a, b);
    case Op.square: return product(a, a);
    case Op.divide: return isFlat(b) ? [a[0] / b[0], a[1] / b[0], a[2] / b[0]] : UNKNOWN;
    case Op.abs: return combine(ZERO, a, u < 0 ? -1 : 1);
    case Op.min: return u <= v ? a : b;
    case Op.max: return u >= v ? a : b;
    case Op.less: case Op.lessOrEqual: return [binaryValue(op, u, v), 0, 0];
    // A number that stands for truth is false at its zeros, which are no knots.
    case Op.when: return isFlat(sideOfA) && !Number.isNaN(u) ? (u === 0 ? ZERO : b) : UNKNOWN;
    case Op.not: return isFlat(a) ? [unaryValue(op, u), 0, 0] : UNKNOWN;
    default: return isFlat(a) && isFlat(b) ? [binaryValue(op, u, v), 0, 0] : UNKNOWN;
  }
}

function product(a: Parabola, b: Parabola): Parabola {
  const degree = (p: Parabola) => (p[2] !== 0 ? 2 : p[1] !== 0 ? 1 : 0);
  if (degree(a) + degree(b) > 2) return UNKNOWN;
  return [a[0] * b[0], a[0] * b[1] + a[1] * b[0], a[0] * b[2] + a[1] * b[1] + a[2] * b[0]];
}
