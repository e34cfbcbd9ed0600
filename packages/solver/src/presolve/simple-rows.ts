import { intersect, preimage, type Reduction, ROUNDING } from "./reduction.js";

/**
 * Removes a linear row that is constant, redundant, a bound on one variable, or forcing. A row that
 * cannot hold is left alone, for the method to prove it. Says whether any bound changed.
 */
export function reduceRow(reduction: Reduction, row: number): boolean {
  const { rowStarts, columns, coefficients, offsets } = reduction.rows;
  const { lower, upper } = reduction.variables;
  let live = 0;
  let entry = -1;
  let least = offsets[row];
  let most = least;
  let size = Math.abs(least);
  for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
    const slope = coefficients[k];
    if (slope === 0) continue;
    const j = columns[k];
    const low = slope * (slope > 0 ? lower[j] : upper[j]);
    const high = slope * (slope > 0 ? upper[j] : lower[j]);
    least += low;
    most += high;
    size += Math.min(Math.abs(low), Math.abs(high));
    if (lower[j] === upper[j]) continue;
    live++;
    entry = k;
  }
  const floor = reduction.constraints.lower[row];
  const ceiling = reduction.constraints.upper[row];
  const noise = size < Infinity ? ROUNDING * size : 0;
  if (
    live === 0
      ? least >= floor - noise && most <= ceiling + noise
      : least >= floor && most <= ceiling
  ) {
    reduction.removed[row] = 1;
    return false;
  }
  if (live === 1) return makeBound(reduction, row, entry);
  if (Math.abs(least - ceiling) <= noise) return force(reduction, row, 1);
  if (Math.abs(most - floor) <= noise) return force(reduction, row, -1);
  return false;
}

function makeBound(reduction: Reduction, row: number, entry: number): boolean {
  const { columns, coefficients } = reduction.rows;
  const interval = preimage(
    reduction.constraints,
    row,
    reduction.constantOf(row),
    coefficients[entry],
  );
  const moved = intersect(reduction.variables, columns[entry], interval);
  if (moved) reduction.remove({ kind: "singleton", row, entry, ...moved });
  return moved !== undefined;
}

/** Such a row leaves the feasible set no interior, which a barrier needs. */
function force(reduction: Reduction, row: number, side: number): boolean {
  const { rowStarts, columns, coefficients } = reduction.rows;
  const { lower, upper } = reduction.variables;
  const entries: number[] = [];
  for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
    if (!reduction.isLive(k)) continue;
    entries.push(k);
    const j = columns[k];
    if (side * coefficients[k] > 0) upper[j] = lower[j];
    else lower[j] = upper[j];
  }
  reduction.remove({ kind: "forcing", row, entries, side });
  return true;
}
