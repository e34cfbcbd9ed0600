import { DenseFactorization } from "./dense.js";
import { eliminationTree, permute } from "./elimination-tree.js";
import { minimumDegreeOrder } from "./ordering/minimum-degree.js";
import { Pacer } from "./pacer.js";
import { SimplicialFactorization, simplicialStructure } from "./simplicial.js";
import { SupernodalFactorization } from "./supernodal/factorization.js";
import { supernodalStructure } from "./supernodal/structure.js";
import type { Factorization, LinearSolver, SparsePattern } from "./types.js";

/** Up to this order, analysis costs more than it saves. */
const MAX_DENSE_ORDER = 32;
/** What panels cost, in multiplications of the simplicial kernel: once, and for each entry of L. */
const PANEL_SETUP = 1e5;
const PANEL_OVERHEAD = 8;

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
      if (pattern.rowStarts.length - 1 <= MAX_DENSE_ORDER) return new DenseFactorization(pattern);
      const create = analyses.get(pattern) ?? analyze(pattern, new Pacer(checkpoint));
      analyses.set(pattern, create);
      return create();
    },
  };
}

function analyze(pattern: SparsePattern, pacer: Pacer): () => Factorization {
  const order = minimumDegreeOrder(pattern, pacer);
  const matrix = permute(pattern, order);
  const tree = eliminationTree(matrix, pacer);
  if (tree.operations > PANEL_SETUP + PANEL_OVERHEAD * tree.entries) {
    const panels = supernodalStructure(pattern, { order, tree }, pacer);
    return () => new SupernodalFactorization(panels);
  }
  const structure = simplicialStructure(matrix, tree, pacer);
  return () => new SimplicialFactorization(structure);
}
