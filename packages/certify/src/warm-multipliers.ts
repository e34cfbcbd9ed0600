import type { Problem, RunOptions } from "@inset/core";
import { filledFrom, floats } from "@inset/core/internal";
import { addScaled, dot } from "@inset/linalg/internal";

/** A row within this share of its size from a limit may have a multiplier. */
const ACTIVE = 1e-6;
/** Conjugate gradients end when the residual has fallen by this factor, or after this many steps. */
const ENOUGH = { reduction: 1e-10, steps: 500 };

/**
 * The y from which a method resumes. In ∇f + Jᵀy + z = 0 either multiplier settles the other: methods
 * work out z from y, and a start that has only z gets the y that fits it best.
 */
export function warmMultipliers(
  problem: Problem<unknown>,
  x: Float64Array,
  { y, z }: NonNullable<RunOptions["warmStart"]>,
): Float64Array | undefined {
  if (y) return filledFrom(floats(y.length), y);
  if (!z) return undefined;
  const { constraints, jacobian } = problem;
  const { rowStarts, columns } = jacobian;
  const rows = floats(constraints.lower.length);
  const [gradient, entries] = [floats(x.length), floats(columns.length)];
  problem.evaluate(x, rows);
  problem.differentiate(x, gradient, entries);
  const isAt = (value: number, limit: number) =>
    Math.abs(value - limit) <= ACTIVE * Math.max(1, Math.abs(value));
  // Active rows get length 1, which speeds the iteration up, and the others length 0.
  const scales = rows.map((value, i) => {
    const [lower, upper] = [constraints.lower[i], constraints.upper[i]];
    const row = entries.subarray(rowStarts[i], rowStarts[i + 1]);
    const length = Math.sqrt(dot(row, row));
    const isActive = lower === upper || isAt(value, lower) || isAt(value, upper);
    const scale = isActive && length > 0 ? 1 / length : 0;
    for (let k = 0; k < row.length; k++) row[k] *= scale;
    return scale;
  });
  const target = gradient.map((slope, j) => -slope - z[j]);
  const fitted = combineRows(jacobian, entries, target).map((weight, i) => weight * scales[i]);
  return fitted.every(Number.isFinite) ? fitted : undefined;
}

/** The weights of the rows whose sum is nearest to the target, by CGLS. It uses up `residual`. */
function combineRows(
  { rowStarts, columns }: Problem["jacobian"],
  entries: Float64Array,
  residual: Float64Array,
): Float64Array {
  const weights = floats(rowStarts.length - 1);
  const [descent, direction] = [floats(weights.length), floats(weights.length)];
  const sum = floats(residual.length);
  let [first, previous] = [0, Infinity];
  for (let step = 0; step < ENOUGH.steps; step++) {
    descent.fill(0);
    for (let i = 0; i < weights.length; i++) {
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++)
        descent[i] += entries[k] * residual[columns[k]];
    }
    const size = dot(descent, descent);
    first ||= size;
    if (!(size > ENOUGH.reduction ** 2 * first)) break;
    sum.fill(0);
    for (let i = 0; i < weights.length; i++) {
      direction[i] = descent[i] + (size / previous) * direction[i];
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++)
        sum[columns[k]] += entries[k] * direction[i];
    }
    const length = size / dot(sum, sum);
    addScaled(weights, length, direction);
    addScaled(residual, -length, sum);
    previous = size;
  }
  return weights;
}
