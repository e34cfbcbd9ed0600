import { type Graph, Op } from "./graph.js";

/** The probability F(u), or F(−u), where F is the operator `sigmoid` or `normcdf`. */
export interface Probability {
  readonly op: typeof Op.sigmoid | typeof Op.normcdf;
  readonly operand: number;
  readonly isNegated: boolean;
}

/** Gives the value of a node that is known to be constant. */
type NumberAt = (node: number) => number | undefined;

/** The u of 1 + eᵘ. */
export function exponentAfterOne(
  graph: Graph,
  numberAt: NumberAt,
  sum: number,
): number | undefined {
  const { ops, left, right } = graph;
  if (ops[sum] !== Op.add) return undefined;
  const [one, term] = numberAt(left[sum]) === 1 ? [left[sum], right[sum]] : [right[sum], left[sum]];
  return numberAt(one) === 1 && ops[term] === Op.exp ? left[term] : undefined;
}

/** Reads Φ(u), sigmoid(u), 1/(1 + eᵘ), (1 + eᵘ)⁻¹ and eᵘ/(1 + eᵘ), and 1 less any of them. */
export function probabilityAt(
  graph: Graph,
  numberAt: NumberAt,
  node: number,
): Probability | undefined {
  const { ops, left, right } = graph;
  const isComplement = ops[node] === Op.subtract && numberAt(left[node]) === 1;
  const p = isComplement ? right[node] : node;
  const [op, a, b] = [ops[p], left[p], right[p]];
  if (op === Op.normcdf || op === Op.sigmoid) return { op, operand: a, isNegated: isComplement };
  const isInverse = op === Op.power && numberAt(b) === -1;
  if (!isInverse && op !== Op.divide) return undefined;
  const operand = exponentAfterOne(graph, numberAt, isInverse ? a : b);
  if (operand === undefined) return undefined;
  if (isInverse || numberAt(a) === 1) return { op: Op.sigmoid, operand, isNegated: !isComplement };
  if (ops[a] !== Op.exp || left[a] !== operand) return undefined;
  return { op: Op.sigmoid, operand, isNegated: isComplement };
}
