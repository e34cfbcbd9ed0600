import { startsAround } from "@inset/kit";
import { offBounds } from "@inset/kit/internal";
import type { Context } from "./context.js";

/** How far a slack, or a warm start, is kept from a bound, relative to its size: κ₁ in Wächter and Biegler (2006). */
const CLEARANCE = { cold: 1e-2, warm: 1e-12 };
/** A warm start's z·d may be this many times μ. */
const WARM_SPREAD = 100;
/** Its barrier is worth this share of its violations. With less, the steps that mend them jam. */
const WARM_SHARE = 0.1;

/** Puts the point near the given start, inside every bound. Says whether it is defined there. */
export function placeInside({ iterate, task }: Context, clearance = CLEARANCE.cold): boolean {
  const { n, m, point } = iterate;
  const { variables, constraints } = iterate.problem;
  for (const start of startsAround(task.start)) {
    for (let j = 0; j < n; j++) {
      const [lower, upper] = [variables.lower[j], variables.upper[j]];
      point.w[j] =
        clearance === CLEARANCE.cold
          ? offBounds(start[j], lower, upper)
          : inside(start[j], lower, upper, clearance);
    }
    if (!point.evaluate()) continue;
    for (let i = 0; i < m; i++) {
      point.w[n + i] = inside(
        point.constraints[i],
        constraints.lower[i],
        constraints.upper[i],
        clearance,
      );
    }
    point.updateSlacks();
    if (iterate.differentiate()) return true;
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
 * Resumes from an earlier solution. Each bound takes the multiplier that balances its gradient, and
 * then its distance or its multiplier is raised until their product is μ: at least `leeway` times
 * the least.
 */
export function warmStart(context: Context, multipliers: Float64Array, leeway: number): boolean {
  const { iterate, parameter } = context;
  const { bounds, point, lagrangianGradient, boundMultipliers } = iterate;
  if (!placeInside(context, CLEARANCE.warm)) return false;
  const worth = multipliers.reduce((sum, y, i) => sum + Math.abs(y * point.residuals[i]), 0);
  const mu = Math.max(leeway * parameter.least, (WARM_SHARE * worth) / Math.max(1, bounds.count));
  iterate.multipliers.set(multipliers);
  iterate.refreshResiduals();
  for (let k = 0; k < bounds.count; k++) {
    const owner = bounds.owners[k];
    const balance = Math.max(0, bounds.signs[k] * lagrangianGradient[owner]);
    const wanted = Math.min(mu / balance, Math.sqrt(mu), bounds.widths[k] / 4);
    const distance = Math.max(point.distances[k], wanted);
    point.w[owner] += bounds.signs[k] * (distance - point.distances[k]);
    boundMultipliers[k] = Math.max(mu / distance, Math.min(balance, (WARM_SPREAD * mu) / distance));
  }
  const isDefined = point.evaluate() && iterate.differentiate();
  parameter.mu = mu;
  return isDefined;
}
