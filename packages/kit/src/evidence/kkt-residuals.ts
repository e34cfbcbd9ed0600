import type { Diagnostics, PrimalDual, Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import { lagrangianGradient } from "./lagrangian-gradient.js";

/** The residuals of the optimality conditions, for a method that has no multipliers of bounds. */
export function kktResiduals(problem: Problem<unknown>, point: PrimalDual): Diagnostics {
  const { x, multipliers } = point;
  const { variables, constraints } = problem;
  const rows = floats(multipliers.length);
  problem.evaluate(x, rows);
  let primalResidual = 0;
  let complementarity = 0;
  multipliers.forEach((y, i) => {
    const [below, above] = [constraints.lower[i] - rows[i], rows[i] - constraints.upper[i]];
    primalResidual = Math.max(primalResidual, below, above);
    const isInequality = constraints.lower[i] < constraints.upper[i];
    if (y !== 0 && isInequality) complementarity += Math.abs(y * (y > 0 ? above : below));
  });
  // The projected gradient: a slope counts only as far as the bounds let its variable follow it.
  const dualResidual = lagrangianGradient(problem, point).gradient.reduce((most, slope, j) => {
    const distance = slope > 0 ? x[j] - variables.lower[j] : variables.upper[j] - x[j];
    return Math.max(most, Math.min(Math.abs(slope), distance));
  }, 0);
  return { primalResidual, dualResidual, complementarity };
}
