import type { PrimalDual, Problem } from "@inset/core";
import { floats } from "@inset/core/internal";

/** ∇f + Jᵀy at a point, with the total size of the terms that each entry sums. */
export function lagrangianGradient(
  problem: Problem<unknown>,
  { x, multipliers }: PrimalDual,
): Record<"gradient" | "terms", Float64Array> {
  const { rowStarts, columns } = problem.jacobian;
  const gradient = floats(x.length);
  const jacobian = floats(columns.length);
  problem.differentiate(x, gradient, jacobian);
  const terms = gradient.map(Math.abs);
  for (let i = 0; i < multipliers.length; i++) {
    if (multipliers[i] === 0) continue;
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      gradient[columns[k]] += multipliers[i] * jacobian[k];
      terms[columns[k]] += Math.abs(multipliers[i] * jacobian[k]);
    }
  }
  return { gradient, terms };
}
