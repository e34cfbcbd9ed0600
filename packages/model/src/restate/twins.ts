import { Op } from "../graph/graph.js";
import type { Expressions } from "./expressions.js";
import { type Inequality, inequalitiesOf, type Side, simplified } from "./inequality.js";
import { type Factor, factorised, type Product, sizeOf } from "./product.js";

/** The row root ≤ limit. */
export interface Twin {
  readonly root: number;
  readonly limit: number;
}

/** The ways of restating a row, as a certificate names them. */
const STEPS = {
  monotone: "monotone functions inverted",
  ratio: "ratios multiplied out",
  logarithm: "products in logarithms",
  root: "roots taken of products",
};

/** A ratio within this many others is left as it is. */
const MOST_NESTED_RATIOS = 4;

/**
 * Rows that a side implies, and that are convex if the side is quasiconvex in one of the known ways.
 * Only the implication must be right: whether they are convex is for the analysis to say.
 */
export function twinsOf(graph: Expressions, side: Side, steps: Set<string>): Twin[] {
  function restate(inequality: Inequality, depth: number): Twin[] {
    const products = inequality.terms.map((term) => factorised(graph, term));
    const { limit } = inequality;
    const cleared = depth < MOST_NESTED_RATIOS && withoutDenominator(graph, products, limit);
    if (cleared) {
      steps.add(STEPS.ratio);
      return cleared.flatMap((part) => restate(part, depth + 1));
    }
    const twin = ofProduct(graph, products, limit, steps);
    if (twin) return [twin];
    const terms = inequality.terms.map(({ node, sign }) =>
      sign > 0 ? node : graph.apply(Op.negate, node),
    );
    return [{ root: graph.join(Op.add, terms), limit }];
  }
  return inequalitiesOf(graph, side, () => steps.add(STEPS.monotone)).flatMap((part) =>
    restate(part, 0),
  );
}

const denominatorOf = ({ factors }: Product): Factor[] =>
  factors.filter(({ exponent }) => exponent < 0);

/** Σ pᵢ/q ≤ c with q ≥ 0 becomes Σ pᵢ − c·q ≤ 0. */
function withoutDenominator(graph: Expressions, products: readonly Product[], limit: number) {
  const below = products.length > 0 ? denominatorOf(products[0]) : [];
  const isSame = (factors: Factor[]) =>
    factors.length === below.length &&
    factors.every(
      ({ node, exponent }, k) => node === below[k].node && exponent === below[k].exponent,
    );
  if (below.length === 0 || !products.map(denominatorOf).every(isSame)) return undefined;
  if (!below.every(({ node }) => graph.isNonnegative(node))) return undefined;
  const numerators = products.map((product) => {
    const factors = product.factors.filter(({ exponent }) => exponent > 0);
    return { node: sizeOf(graph, { ...product, factors }), sign: product.sign };
  });
  const powers = below.map(({ node, exponent }) => graph.power(node, -exponent));
  const multiple = graph.join(Op.multiply, [graph.constant(Math.abs(limit)), ...powers]);
  return simplified(graph, [...numerators, { node: multiple, sign: limit > 0 ? -1 : 1 }], 0);
}

/**
 * Restates small ≤ large, where large is a product of degree d > 1. With concave factors, its
 * logarithm and its dth root are concave. The first suits a constant on the small side.
 */
function ofProduct(
  graph: Expressions,
  terms: readonly Product[],
  limit: number,
  steps: Set<string>,
): Twin | undefined {
  const products = terms.length === 1 ? [asNegative(graph, terms[0])] : terms;
  const [large, another] = products.filter(({ sign }) => sign < 0);
  if (!large || another || limit > 0) return undefined;
  const isExponential = ({ node }: Factor) =>
    graph.ops[node] === Op.exp ||
    (graph.ops[node] === Op.power && graph.degree(graph.left[node]) === 0);
  const hasExponential = large.factors.some(isExponential);
  const degree = large.factors.reduce((sum, { exponent }) => sum + exponent, 0);
  if (degree <= 1 || denominatorOf(large).length > 0) return undefined;

  const parts = products.filter(({ sign }) => sign > 0).map((part) => sizeOf(graph, part));
  const small = graph.join(Op.add, limit < 0 ? [...parts, graph.constant(-limit)] : parts);
  const unsigned = large.factors.filter(({ node }) => !graph.isNonnegative(node)).length;
  const difference = (a: number, b: number) => ({ root: graph.apply(Op.subtract, a, b), limit: 0 });
  if (parts.length === 0 || hasExponential) {
    // In a positive product, one factor takes its sign from the others.
    if (!(graph.range(small).low > 0) || unsigned > 1) return undefined;
    const logarithms = [...large.weights, ...large.factors].map(({ node, exponent }) =>
      graph.apply(Op.multiply, graph.constant(exponent), logarithm(graph, node)),
    );
    steps.add(STEPS.logarithm);
    return difference(logarithm(graph, small), graph.join(Op.add, logarithms));
  }
  // The root of a quadratic is convex only if the quadratic is never negative.
  const hasRoot = graph.sign(small) > 0 || (degree === 2 && graph.degree(small) === 2);
  if (!hasRoot || unsigned > 0) return undefined;
  steps.add(STEPS.root);
  return difference(graph.power(small, 1 / degree), graph.power(sizeOf(graph, large), 1 / degree));
}

/** A lone product can move its sign into a factor that has none. */
function asNegative(graph: Expressions, product: Product): Product {
  const { sign, factors } = product;
  const place = factors.findIndex(({ node, exponent }) => exponent === 1 && !graph.sign(node));
  if (sign < 0 || place < 0) return product;
  const node = graph.apply(Op.negate, factors[place].node);
  return { ...product, sign: -1, factors: factors.with(place, { node, exponent: 1 }) };
}

function logarithm(graph: Expressions, node: number): number {
  return graph.ops[node] === Op.exp ? graph.left[node] : graph.apply(Op.log, node);
}
