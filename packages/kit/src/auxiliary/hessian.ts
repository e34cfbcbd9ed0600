import type { AggregatorDerivatives, ExpandedHessian, Problem, SparsePattern } from "@inset/core";

/** The first derivatives from which the Hessian of w·f + term(c) is put together. */
interface Parts {
  readonly separable: boolean;
  readonly jacobian: Float64Array;
  /** Of the term, with respect to the rows. */
  readonly derivatives: AggregatorDerivatives;
  /** Brings the arrays above to x, and returns w. */
  moveTo(x: Float64Array): number;
}

/**
 * ∇²(w·f + yᵀc) + Jᵀ·diag(diagonal)·J + coupling·(Jᵀd)(Jᵀd)ᵀ, in parts. B is J, with dᵀJ as one
 * more row where the term may couple the rows.
 */
export function expandedHessian(
  problem: Problem<unknown>,
  { separable, jacobian, derivatives, moveTo }: Parts,
): ExpandedHessian | undefined {
  const lagrangian = problem.hessian?.();
  if (!lagrangian) return undefined;
  const { rowStarts, columns } = problem.jacobian;
  const m = rowStarts.length - 1;
  const n = problem.variables.start.length;
  return {
    hessian: lagrangian.pattern,
    rows: separable ? problem.jacobian : withDenseRow(problem.jacobian, n),
    evaluate(x, { hessian, rows, weights }) {
      lagrangian.evaluate(x, moveTo(x), derivatives.gradient, hessian);
      rows.set(jacobian);
      weights.set(derivatives.diagonal);
      if (separable) return;
      weights[m] = derivatives.coupling;
      rows.fill(0, jacobian.length);
      if (derivatives.coupling === 0) return;
      for (let row = 0; row < m; row++) {
        const share = derivatives.direction[row];
        if (share === 0) continue;
        for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
          rows[jacobian.length + columns[k]] += share * jacobian[k];
        }
      }
    },
  };
}

function withDenseRow({ rowStarts, columns }: SparsePattern, width: number): SparsePattern {
  return {
    rowStarts: Int32Array.from([...rowStarts, columns.length + width]),
    columns: Int32Array.from([...columns, ...new Int32Array(width).keys()]),
  };
}
