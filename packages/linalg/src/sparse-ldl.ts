import { DenseFactorization } from "./dense.js";
import { cheapestOrder } from "./ordering/cheapest-order.js";
import { Pacer } from "./pacer.js";
import { SimplicialFactorization, simplicialStructure } from "./simplicial.js";
import { SupernodalFactorization } from "./supernodal/factorization.js";
import { supernodalStructure } from "./supernodal/structure.js";
import type { Factorization, LinearSolver, SparsePattern } from "./types.js";

/** Up to this order, analysis costs more than it saves. */
const MAX_DENSE_ORDER = 32;
/** What panels cost, in multiplications of the simplicial kernel: once, and for each entry of L. */
const PANEL_SETUP = 15_000;
const PANEL_OVERHEAD = 7;

/** For each pattern analysed, what makes a new factorisation of it. */
const analyses = new WeakMap<SparsePattern, () => Factorization>();

/**
 * The direct solver P·A·Pᵀ = L·D·Lᵀ, with a fill-reducing order P and a diagonal D. Pivots are
 * taken in that order whatever their values, and one that is lost to rounding is replaced.
 * Analysis is remembered for each pattern object, so a pattern must not change once analysed.
 */
export function sparseLdl(): LinearSolver {
  return {
    name: "sparse LDLᵀ",
    analyze(pattern, checkpoint) {
      requireDiagonal(pattern);
      if (pattern.rowStarts.length - 1 <= MAX_DENSE_ORDER) return new DenseFactorization(pattern);
      const create = analyses.get(pattern) ?? analyze(pattern, new Pacer(checkpoint));
      analyses.set(pattern, create);
      return create();
    },
  };
}

function requireDiagonal({ rowStarts, columns }: SparsePattern): void {
  for (let row = 0; row + 1 < rowStarts.length; row++) {
    if (columns[rowStarts[row + 1] - 1] === row) continue;
    throw new RangeError(`Row ${row} of a lower triangle must end with its diagonal entry.`);
  }
}

function analyze(pattern: SparsePattern, pacer: Pacer): () => Factorization {
  const { matrix, tree } = cheapestOrder(pattern, pacer);
  if (tree.operations > PANEL_SETUP + PANEL_OVERHEAD * tree.entries) {
    const panels = supernodalStructure(pattern, { order: matrix.order, tree }, pacer);
    return () => new SupernodalFactorization(panels);
  }
  const structure = simplicialStructure(matrix, tree, pacer);
  return () => new SimplicialFactorization(structure);
}
