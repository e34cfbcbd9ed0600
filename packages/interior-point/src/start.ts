import { startsAround } from "@inset/kit";
import { type Context, leastWeight } from "./stepper.js";

/** Puts the position near the given start, inside every limit by about `clearance` of its size. */
export function placeInside({ state, task }: Context, clearance = 1e-2): boolean {
  const { n, m, position, problem } = state;
  const { w } = position;
  for (const start of startsAround(task.start)) {
    for (let j = 0; j < n; j++) {
      w[j] = inside(start[j], problem.variables.lower[j], problem.variables.upper[j], clearance);
    }
    if (!position.evaluate()) continue;
    for (let i = 0; i < m; i++) {
      const { lower, upper } = problem.constraints;
      w[n + i] = inside(position.rows[i], lower[i], upper[i], clearance);
    }
    position.updateSlacks();
    if (state.differentiate()) return true;
  }
  return false;
}

function inside(value: number, lower: number, upper: number, clearance: number): number {
  const width = upper - lower;
  const least = lower + clearance * Math.min(Math.max(1, Math.abs(lower)), width);
  const most = upper - clearance * Math.min(Math.max(1, Math.abs(upper)), width);
  if (lower > -Infinity && value < least) return least;
  return upper < Infinity ? Math.min(value, most) : value;
}

/**
 * Resumes from an earlier solution. Each side takes the multiplier that balances its slope, and
 * then its distance or its multiplier is raised until their product is the barrier's weight, which
 * starts at `leeway` times its final value.
 */
export function resume(context: Context, multipliers: Float64Array, leeway: number): boolean {
  const { state } = context;
  const { sides, position, slopes, sideMultipliers } = state;
  if (!placeInside(context, 1e-12)) return false;
  const weight = leeway * leastWeight(context);
  state.multipliers.set(multipliers);
  state.weight = weight;
  state.refreshResiduals();
  for (let k = 0; k < sides.count; k++) {
    const owner = sides.owners[k];
    const balance = Math.max(0, sides.signs[k] * slopes[owner]);
    const wanted = Math.min(weight / balance, Math.sqrt(weight), sides.widths[k] / 4);
    const distance = Math.max(position.distances[k], wanted);
    position.w[owner] += sides.signs[k] * (distance - position.distances[k]);
    sideMultipliers[k] = Math.max(weight / distance, Math.min(balance, (100 * weight) / distance));
  }
  return position.evaluate() && state.differentiate();
}
