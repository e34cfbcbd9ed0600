import type { PrimalDual, Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import type { Removal } from "./reduction.js";

/** Gives the removed rows their multipliers, by undoing the removals in reverse order. */
export function restoreMultipliers(
  problem: Problem<unknown>,
  removals: readonly Removal[],
  { x, multipliers }: PrimalDual,
  objectiveWeight: number,
): void {
  if (removals.length === 0) return;
  const { rowStarts, columns } = problem.jacobian;
  const jacobian = floats(columns.length);
  /** The gradient of the Lagrangian: what is left for the bounds to balance. */
  const reducedCosts = floats(x.length);
  problem.differentiate(x, reducedCosts, jacobian);
  for (let j = 0; j < x.length; j++) reducedCosts[j] = objectiveWeight && reducedCosts[j];

  function press(row: number, change: number): void {
    if (change === 0) return;
    for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++)
      reducedCosts[columns[k]] += change * jacobian[k];
  }
  function add(row: number, change: number): void {
    if (!Number.isFinite(change)) return;
    multipliers[row] += change;
    press(row, change);
  }

  for (let row = 0; row < multipliers.length; row++) press(row, multipliers[row]);
  for (const removal of removals.toReversed()) {
    if (removal.kind === "singleton") {
      const reducedCost = reducedCosts[columns[removal.entry]];
      if (reducedCost > 0 ? removal.lower : removal.upper)
        add(removal.row, -reducedCost / jacobian[removal.entry]);
    } else if (removal.kind === "forcing") {
      const { side, entries } = removal;
      const needed = entries.reduce(
        (most, k) => Math.max(most, (-side * reducedCosts[columns[k]]) / jacobian[k]),
        0,
      );
      add(removal.row, side * needed);
    } else {
      const multiplier = multipliers[removal.into];
      if (!(multiplier > 0 ? removal.upper : removal.lower)) continue;
      add(removal.into, -multiplier);
      add(removal.row, multiplier / removal.ratio);
    }
  }
}
