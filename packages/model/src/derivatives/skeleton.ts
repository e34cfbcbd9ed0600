import { bytes, ints } from "@inset/core/internal";
import { type Graph, Op } from "../graph/graph.js";

/**
 * What is left of a graph when each function of one quantity is collapsed.
 *
 * Every node that is not constant is a function of a single *base*: a variable, or a *junction*,
 * which is an operation on functions of two different bases. So sin(2x)·x has the base x, and
 * exp(x + y) has the junction x + y. Bases are numbered with the n variables first. Junction j is
 * base n + j, and has the *edges* 2j and 2j + 1 to the bases of its operands.
 *
 * Within a base, derivatives are those of one variable. Only junctions need sparse vectors.
 */
export interface Skeleton {
  /** n. */
  readonly variableCount: number;
  /** The base of each node, or −1 for a constant. */
  readonly bases: Int32Array;
  /** The {@link Trait} bits of each node. */
  readonly traits: Uint8Array;
  /** The base at the end of each edge. */
  readonly edges: Int32Array;
  /** The {@link Second} bits of each junction, with respect to the bases of its operands. */
  readonly seconds: Uint8Array;
  /** The operations of degree 1, whose derivatives never change. */
  readonly affineNodes: Int32Array;
  /** The operations of higher degree. */
  readonly nonlinearNodes: Int32Array;
}

/** Bits that describe a node. */
export const Trait = {
  /** Masks the degree as a polynomial, where 3 stands for all that is not at most quadratic. */
  degree: 3,
  /** The second derivative with respect to its base may be nonzero. */
  bent: 4,
  /** It or a part of it has kinks or jumps. */
  kinked: 8,
  /** It is its own base. */
  junction: 16,
} as const;

/** Bits for the second derivatives of an operation that may be nonzero. */
export const Second = { left: 1, right: 2, cross: 4 } as const;

/** Depends on the operators and their operands, but not on the values of constants. */
export function skeletonOf(graph: Graph, variableCount: number): Skeleton {
  const { ops, left, right } = graph;
  const size = ops.length;
  const bases = ints(size);
  const traits = bytes(size);
  const edges = ints(2 * size);
  const seconds = bytes(size);
  const affineNodes = ints(size);
  const nonlinearNodes = ints(size);
  let junctions = 0;
  let affineCount = 0;
  let nonlinearCount = 0;
  for (let node = 0; node < size; node++) {
    const op = ops[node];
    if (op <= Op.variable) {
      bases[node] = op === Op.variable ? left[node] : -1;
      traits[node] = op === Op.variable ? 1 : 0;
      continue;
    }
    const leftBase = bases[left[node]];
    const rightBase = right[node] < 0 ? -1 : bases[right[node]];
    bases[node] = Math.max(leftBase, rightBase);
    if (bases[node] < 0) continue;
    const leftTraits = traits[left[node]];
    const rightTraits = rightBase < 0 ? 0 : traits[right[node]];
    const second = secondsOf(op, leftTraits, rightTraits);
    const degree = degreeOf(op, leftTraits & Trait.degree, rightTraits & Trait.degree);
    // A fixed condition chooses its branch once and for all.
    const isKink = hasKinks(op) && (op !== Op.when || leftBase >= 0);
    traits[node] = degree | (isKink ? Trait.kinked : (leftTraits | rightTraits) & Trait.kinked);
    if (leftBase >= 0 && rightBase >= 0 && leftBase !== rightBase) {
      traits[node] |= Trait.junction;
      edges[2 * junctions] = leftBase;
      edges[2 * junctions + 1] = rightBase;
      seconds[junctions] = second;
      bases[node] = variableCount + junctions++;
    } else if (second !== 0) traits[node] |= Trait.bent;
    if (degree === 1) affineNodes[affineCount++] = node;
    else nonlinearNodes[nonlinearCount++] = node;
  }
  return {
    variableCount,
    bases,
    traits,
    edges: edges.subarray(0, 2 * junctions),
    seconds: seconds.subarray(0, junctions),
    affineNodes: affineNodes.subarray(0, affineCount),
    nonlinearNodes: nonlinearNodes.subarray(0, nonlinearCount),
  };
}

function degreeOf(op: number, left: number, right: number): number {
  if (op === Op.add || op === Op.subtract || op === Op.negate) return Math.max(left, right);
  if (op === Op.multiply) return Math.min(3, left + right);
  if (op === Op.square) return Math.min(3, 2 * left);
  if (op === Op.when && left === 0) return right;
  return op === Op.divide && right === 0 ? left : 3;
}

function hasKinks(op: number): boolean {
  if (op < Op.min) return false;
  return (op <= Op.or && op !== Op.atan2) || op === Op.abs || (op >= Op.floor && op <= Op.not);
}

function secondsOf(op: number, leftTraits: number, rightTraits: number): number {
  const inherited =
    (leftTraits & Trait.bent ? Second.left : 0) | (rightTraits & Trait.bent ? Second.right : 0);
  if (op === Op.add || op === Op.subtract || op === Op.negate || hasKinks(op)) return inherited;
  const cross = leftTraits !== 0 && rightTraits !== 0 ? Second.cross : 0;
  if (op === Op.multiply) return inherited | cross;
  const right = rightTraits !== 0 ? Second.right : 0;
  const left = leftTraits !== 0 && op !== Op.divide ? Second.left : 0;
  return inherited | cross | left | right;
}
