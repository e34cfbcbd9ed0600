import type { PrimalDual, Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import { lagrangianGradient } from "@inset/kit";

/** The complementarity that a change of multiplier may add, with room for an estimated gap. */
const MOST_GAPS = 10;

/**
 * ∇f + Jᵀy in the original variables, with the subgradients that the added rows' multipliers choose.
 *
 * The bound of an added variable may follow from those of its operands, and then takes a share of
 * their multipliers. That share is handed back through a defining row whose operands are at
 * their bounds, as far as the answer's `gap` can tell.
 */
export function reducedCostsOf(
  { problem, lifted }: Record<"problem" | "lifted", Problem<unknown>>,
  point: PrimalDual,
  gap: number,
): Float64Array {
  const { x } = point;
  const { variables, constraints } = lifted;
  const { rowStarts, columns } = lifted.jacobian;
  const n = problem.variables.lower.length;
  const costs = lagrangianGradient(lifted, point).gradient;
  const [rows, slopes] = [floats(constraints.lower.length), floats(columns.length)];
  lifted.evaluate(x, rows);
  lifted.differentiate(x, floats(x.length), slopes);
  // A variable comes after its operands, so it is the last in the rows that define it.
  for (let i = rows.length - 1; i >= problem.constraints.lower.length; i--) {
    const [first, last] = [rowStarts[i], rowStarts[i + 1] - 1];
    if (last < first || columns[last] < n) continue;
    const change = -costs[columns[last]] / slopes[last];
    let waste = Math.abs(
      change * ((change > 0 ? constraints.upper : constraints.lower)[i] - rows[i]),
    );
    for (let k = first; k < last; k++) {
      const [j, pressure] = [columns[k], change * slopes[k]];
      if (pressure === 0) continue;
      waste += pressure * (x[j] - (pressure > 0 ? variables.lower : variables.upper)[j]);
    }
    if (!(waste <= MOST_GAPS * gap)) continue;
    for (let k = first; k <= last; k++) costs[columns[k]] += change * slopes[k];
  }
  return costs.subarray(0, n);
}
