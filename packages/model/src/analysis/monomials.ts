import { Op } from "../graph/graph.js";
import { constantAt, type GradedGraph, linearTerms } from "./linear-terms.js";
import { NO_ORDERS, OF_CONSTANT, type Orders, ofPower, ofProduct, ofSum } from "./orders.js";

/** Products and sums of more nodes than this are not searched for factors that cancel. */
const MAX_STEPS = 40;

/** A sign, times a positive constant, times powers of nodes. */
interface Monomial {
  sign: number;
  readonly exponents: Map<number, number>;
}

/** What is known of the nodes so far. */
export interface Factors extends GradedGraph {
  /** Whether a node is to be taken whole, although it is a quotient. */
  isOpaque(node: number): boolean;
  ordersOfPower(base: number, exponent: number): Orders;
}

/**
 * The sign of a product or quotient and the orders of its size, once equal factors are gathered:
 * t·(d/t)³ is d³/t², and x·y/(x + y) is 1/(1/y + 1/x).
 */
export function gatherFactors(factors: Factors, node: number): { sign: number; orders: Orders } {
  const whole = monomialOf(factors, node);
  if (!whole) return { sign: 1, orders: NO_ORDERS };
  const { sign, exponents } = whole;
  const { ops } = factors.graph;
  const [sum] = [...exponents].find(([base, power]) => power === -1 && ops[base] === Op.add) ?? [];
  const orders = ordersOf(factors, exponents);
  if (sum === undefined || orders.convex >= 1) return { sign, orders };
  exponents.delete(sum);
  let reciprocal = OF_CONSTANT;
  for (const term of linearTerms(factors, sum, MAX_STEPS) ?? [{ node: sum, factor: 1 }]) {
    const part = monomialOf(factors, term.node);
    if (!part || !(part.sign * term.factor > 0)) return { sign, orders };
    for (const [base, power] of exponents) {
      if (!(factors.ranges.low(base) >= 0)) return { sign, orders };
      part.exponents.set(base, (part.exponents.get(base) ?? 0) - power);
    }
    reciprocal = ofSum(reciprocal, ordersOf(factors, part.exponents));
  }
  return { sign, orders: ofPower(reciprocal, -1) };
}

function ordersOf(factors: Factors, exponents: Monomial["exponents"]): Orders {
  let orders = OF_CONSTANT;
  for (const [base, exponent] of exponents) {
    if (exponent !== 0) orders = ofProduct(orders, factors.ordersOfPower(base, exponent));
  }
  return orders;
}

function monomialOf(factors: Factors, top: number): Monomial | undefined {
  const { graph, ranges, degrees } = factors;
  const monomial: Monomial = { sign: 1, exponents: new Map() };
  let steps = 0;

  /** Under a root or in a divisor, a factor of unknown sign cannot be moved. */
  function collect(node: number, exponent: number, needsSign: boolean): boolean {
    if (++steps > MAX_STEPS) return false;
    const [op, a, b] = [graph.ops[node], graph.left[node], graph.right[node]];
    if (degrees[node] === 0) {
      const sign = Math.sign(constantAt(factors, node));
      monomial.sign *= sign ** exponent;
      return sign > 0 || (sign < 0 && !needsSign);
    }
    if (op === Op.multiply)
      return collect(a, exponent, needsSign) && collect(b, exponent, needsSign);
    if (op === Op.divide && !factors.isOpaque(node)) {
      return collect(a, exponent, needsSign) && collect(b, -exponent, true);
    }
    if (op === Op.negate && !needsSign) {
      monomial.sign *= (-1) ** exponent;
      return collect(a, exponent, false);
    }
    const power = exponentOf(factors, node);
    if (power) {
      const isWhole = power > 0 && Number.isInteger(power);
      return collect(a, exponent * power, needsSign || !isWhole);
    }
    monomial.exponents.set(node, (monomial.exponents.get(node) ?? 0) + exponent);
    return !needsSign || ranges.low(node) >= 0;
  }

  return collect(top, 1, false) ? monomial : undefined;
}

/** The constant exponent of a square, a root or a power, and otherwise NaN. */
export function exponentOf(graded: GradedGraph, node: number): number {
  const { ops, right } = graded.graph;
  if (ops[node] === Op.square) return 2;
  if (ops[node] === Op.sqrt) return 0.5;
  if (ops[node] !== Op.power || graded.degrees[right[node]] > 0) return NaN;
  return constantAt(graded, right[node]);
}
