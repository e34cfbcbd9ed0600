import type { Convergence, PrimalDual, Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import { lagrangianGradient } from "@inset/kit";

/**
 * A true multiplier times the distance to its bound is part of the gap. Beyond this many gaps, which
 * leaves room for one that is only estimated, the slope is a residual or one side of a kink.
 */
const MOST_GAPS = 100;

/**
 * z in ∇f + Jᵀy + z = 0. It comes from the original problem, so it is the same whichever method
 * ran, and whatever was scaled or presolved away.
 */
export function boundMultipliersAt(
  problem: Problem<unknown>,
  answer: PrimalDual & Convergence,
  gap: number,
): Float64Array {
  const { lower, upper } = problem.variables;
  const { x } = answer;
  // A black box pays for each gradient.
  if (!lower.some(Number.isFinite) && !upper.some(Number.isFinite)) return floats(x.length);
  const slopes = answer.reducedCosts ?? lagrangianGradient(problem, answer).gradient;
  return slopes.map((slope, j) => {
    const distance = slope > 0 ? x[j] - lower[j] : upper[j] - x[j];
    return distance <= (MOST_GAPS * gap) / Math.abs(slope) ? 0 - slope : 0;
  });
}
