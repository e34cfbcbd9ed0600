import type { Problem } from "@inset/core";
import { floats } from "@inset/core/internal";

const RELATIVE_GAP = 1e-7;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** ε = 1e-7·max(|f|, u). The objective's scale u ≤ 1 keeps a tiny objective from passing at once. */
export function defaultEpsilon(
  problem: Problem<unknown>,
  start: Float64Array,
): (objective: number) => number {
  let scale: number | undefined;
  return (objective) => {
    if (Math.abs(objective) >= 1) return RELATIVE_GAP * Math.abs(objective);
    scale ??= objectiveScale(problem, start);
    return RELATIVE_GAP * Math.max(Math.abs(objective) || 0, scale);
  };
}

/** The largest |f| at the start and at a step of its own size to either side, but at most 1. */
function objectiveScale(problem: Problem<unknown>, start: Float64Array): number {
  const { lower, upper } = problem.variables;
  const rows = floats(problem.constraints.lower.length);
  const probe = floats(start.length);
  let scale = 0;
  for (const side of [0, 1, -1]) {
    for (let j = 0; j < start.length; j++) {
      // Uneven steps, so that no symmetry of f hides its variation.
      const step = (0.5 + ((j * GOLDEN_RATIO) % 1)) * Math.max(1, Math.abs(start[j]));
      probe[j] = Math.min(upper[j], Math.max(lower[j], start[j] + side * step));
    }
    const size = Math.abs(problem.evaluate(probe, rows));
    if (size >= 1) return 1;
    if (size > scale) scale = size;
  }
  return scale || 1;
}
