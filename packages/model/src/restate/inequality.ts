import { addUp } from "../analysis/directed.js";
import { intervalFunctions } from "../analysis/functions.js";
import {
  clip,
  type Interval,
  interval,
  isZero,
  NONNEGATIVE,
  scale,
  WHOLE,
  ZERO,
} from "../analysis/interval.js";
import { leftSlope, rightSlope } from "../analysis/partials.js";
import { Op } from "../graph/graph.js";
import { type Expressions, rangeOf } from "./expressions.js";

/** A node times 1 or −1. */
export interface Signed {
  readonly node: number;
  readonly sign: number;
}

/** Σ terms ≤ limit. No term is constant. */
export interface Inequality {
  readonly terms: readonly Signed[];
  readonly limit: number;
}

/** One limit of a row, or the objective's level: sign·function ≤ limit. */
export interface Side {
  readonly index: number;
  readonly sign: number;
  readonly limit: number;
}

/** Every finite limit, with the objective's first. */
export function sidesOf({ definition: { constraints } }: Expressions, level: number): Side[] {
  const sides = [{ index: constraints.lower.length, sign: 1, limit: level }];
  constraints.lower.forEach((lower, index) => {
    sides.push({ index, sign: 1, limit: constraints.upper[index] });
    sides.push({ index, sign: -1, limit: -lower });
  });
  return sides.filter(({ limit }) => limit < Infinity);
}

/** What a side implies, as simply as it can be put. */
export function inequalitiesOf(graph: Expressions, side: Side, onInverse?: () => void) {
  const { index, sign, limit } = side;
  return simplified(graph, [{ node: graph.functionAt(index), sign }], limit, onInverse);
}

/** Opens sums, and moves their constants into the limit, which is rounded up. */
export function gathered(graph: Expressions, sum: readonly Signed[], bound: number): Inequality {
  const { ops, left, right } = graph;
  const terms: Signed[] = [];
  // Sums that share their parts can stand for exponentially many terms.
  const opened = new Set<number>();
  const pending = [...sum];
  let limit = bound;
  for (let term = pending.pop(); term; term = pending.pop()) {
    const { node, sign } = term;
    const [op, a, b] = [ops[node], left[node], right[node]];
    const isNought = (factor: number) => graph.degree(factor) === 0 && isZero(graph.range(factor));
    if (graph.degree(node) === 0) limit = addUp(limit, scale(graph.range(node), -sign).high);
    else if (op === Op.negate) pending.push({ node: a, sign: -sign });
    else if ((op === Op.add || op === Op.subtract) && !opened.has(node)) {
      opened.add(node);
      pending.push({ node: a, sign }, { node: b, sign: op === Op.add ? sign : -sign });
    } else if (op !== Op.multiply || !(isNought(a) || isNought(b))) terms.push(term);
  }
  return { terms, limit };
}

/** Inverts monotone functions of a lone term, and splits a lone `max`, `min` or `abs`. */
export function simplified(
  graph: Expressions,
  sum: readonly Signed[],
  bound: number,
  onInverse?: () => void,
): Inequality[] {
  const done: Inequality[] = [];
  const pending = [gathered(graph, sum, bound)];
  for (let steps = 0, next = pending.pop(); next; next = pending.pop()) {
    const { limit } = next;
    const terms = asOneLogarithm(graph, next.terms) ?? next.terms;
    const isOpen = terms.length === 1 && steps++ < graph.ops.length;
    const parts = isOpen ? operandLimits(graph, terms[0], limit) : undefined;
    if (!parts) done.push(next);
    else if (!isScaling(graph, terms[0].node)) onInverse?.();
    for (const part of parts ?? []) {
      if (part.limit < Infinity) pending.push(gathered(graph, [part], part.limit));
    }
  }
  return done;
}

/** log a − log b as log(a/b). */
function asOneLogarithm(graph: Expressions, terms: readonly Signed[]): Signed[] | undefined {
  if (terms.length !== 2 || terms.some(({ node }) => graph.ops[node] !== Op.log)) return undefined;
  const [{ node: a, sign }, { node: b, sign: other }] = terms;
  if (sign === other) return undefined;
  const ratio = graph.apply(Op.divide, graph.left[a], graph.left[b]);
  return [{ node: graph.apply(Op.log, ratio), sign }];
}

function isScaling(graph: Expressions, node: number): boolean {
  const op = graph.ops[node];
  return op === Op.multiply || (op === Op.divide && graph.degree(graph.right[node]) === 0);
}

function operandLimits(
  graph: Expressions,
  { node, sign }: Signed,
  limit: number,
): (Signed & { limit: number })[] | undefined {
  const [op, a, b] = [graph.ops[node], graph.left[node], graph.right[node]];
  if (op === Op.variable) return undefined;
  if (op === (sign > 0 ? Op.max : Op.min)) return [a, b].map((node) => ({ node, sign, limit }));
  if (op === Op.abs && sign > 0) return [1, -1].map((sign) => ({ node: a, sign, limit }));
  const isLeft = graph.degree(a) > 0;
  if (isLeft && b >= 0 && graph.degree(b) > 0) return undefined;

  const [operand, other] = isLeft ? [a, b] : [b, a];
  const fixed = other < 0 ? undefined : graph.range(other);
  const image = (u: Interval) => (isLeft ? rangeOf(op, u, fixed) : rangeOf(op, fixed ?? ZERO, u));
  const exponent = op === Op.power && isLeft ? fixed : undefined;
  const isRoot = exponent && exponent.low === exponent.high && !Number.isInteger(exponent.low);
  const domain = isRoot ? NONNEGATIVE : (intervalFunctions[op]?.domain ?? WHOLE);
  const range = clip(graph.range(operand), domain);
  const value = image(range);
  const slope = isLeft
    ? leftSlope({ op, a: range, b: fixed ?? ZERO, value })
    : rightSlope({ op, a: fixed ?? ZERO, b: range, value });
  if (slope.low < 0 && slope.high > 0) {
    if (op === Op.divide || op === Op.power) graph.unsigned.add(operand);
    return undefined;
  }
  const direction = slope.low >= 0 ? sign : -sign;
  const { low, high } = scale(range, direction);
  const isExcluded = (from: number) =>
    scale(image(scale(interval(from, high), direction)), sign).low > limit;
  return [{ node: operand, sign: direction, limit: leastWhere(isExcluded, low, high) }];
}

/** By bisection, about the least number in a range that passes a test, or else Infinity. */
function leastWhere(passes: (value: number) => boolean, from: number, to: number): number {
  let low = Math.max(from, -Number.MAX_VALUE);
  let high = Math.min(to, Number.MAX_VALUE);
  for (;;) {
    const middle = between(low, high);
    if (!(low < middle && middle < high)) return passes(high) ? high : Infinity;
    if (passes(middle)) high = middle;
    else low = middle;
  }
}

/** Halves the range of exponents first, so that any double is found in about 64 steps. */
function between(low: number, high: number): number {
  if (low < 0) return high > 0 ? 0 : -between(0 - high, -low);
  return high > 4 * low
    ? Math.sqrt(low || Number.MIN_VALUE) * Math.sqrt(high)
    : low + (high - low) / 2;
}
