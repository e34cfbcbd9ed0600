import {
  type EliminationTree,
  eliminationTree,
  type PermutedPattern,
  permute,
} from "../elimination-tree.js";
import type { Pacer } from "../pacer.js";
import type { SparsePattern } from "../types.js";
import { MEAN_FILL, minimumDegreeOrder, type Strategy } from "./minimum-degree.js";

/**
 * Another order is tried while a factorisation takes this many multiplications for each entry of
 * the matrix, times the orders tried so far. An order costs about as much as 2,000 of them, and
 * saves perhaps a tenth in each of some thirty factorisations.
 */
const WORTH_A_TRIAL = 600;

/** A matrix in an order of elimination, and the shape of its factor. */
export interface Ordered {
  readonly matrix: PermutedPattern;
  readonly tree: EliminationTree;
}

/** The order with the fewest multiplications, among as many as the factorisations can repay. */
export function cheapestOrder(pattern: SparsePattern, pacer: Pacer): Ordered {
  const orderBy = (strategy: Strategy, limit?: number) => {
    const matrix = permute(pattern, minimumDegreeOrder(pattern, pacer, strategy), pacer);
    return { matrix, tree: eliminationTree(matrix, pacer, limit) };
  };
  let best = orderBy(MEAN_FILL);
  for (const [tried, strategy] of alternatives(pattern).entries()) {
    if (best.tree.operations < WORTH_A_TRIAL * (tried + 1) * pattern.columns.length) break;
    const rival = orderBy(strategy, best.tree.operations);
    if (rival.tree.operations < best.tree.operations) best = rival;
  }
  return best;
}

/** To eliminate the diagonal block of [D Bᵀ; B 0] first is to form the normal equations. */
function alternatives({ rowStarts }: SparsePattern): Strategy[] {
  let diagonal = 0;
  while (rowStarts[diagonal + 1] === diagonal + 1) diagonal++;
  return [
    { sharing: 0.5, leading: diagonal },
    { sharing: 0, leading: 0 },
    { sharing: 1, leading: diagonal },
    { sharing: 0, leading: diagonal },
  ];
}
