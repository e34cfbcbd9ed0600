import type { Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import { offBounds } from "@inset/kit/internal";
import { type Sample, sampleAt } from "./sample.js";
import type { Scales } from "./scaled-problem.js";
import { findUnits } from "./units.js";

/** A function is scaled down to this steepness… */
const STEEPEST = 100;
/** …and up to 1 if it is flatter than this. Between the two, the user's units stand. */
const FLATTEST = 1e-3;
/** Each of Ruiz's passes halves the logarithm of the imbalance, so a few are enough. */
const EQUILIBRATION_PASSES = 4;
/** No product of a few scales within this power of two overflows. */
const LARGEST_EXPONENT = 100;

/** Scales from the derivatives at the start or, unless it is an earlier solution, just off its bounds. */
export function chooseScales(
  problem: Problem<unknown>,
  start: Float64Array,
  solved = false,
): Scales {
  const { lower, upper } = problem.variables;
  const { linear } = problem.constraints;
  const constantJacobian = !!problem.quadraticObjective && !linear?.includes(0);
  let sample = sampleAt(
    problem,
    solved ? start : start.map((value, j) => offBounds(value, lower[j], upper[j], 0)),
  );
  const units = findUnits(problem, sample, (j) => start[j] > lower[j] && start[j] < upper[j]);
  if (constantJacobian) equilibrate(problem, sample, units);
  else if (!solved) {
    const inner = start.map((value, j) => offBounds(value, lower[j], upper[j], units[j]));
    if (inner.some((value, j) => value !== sample.x[j])) sample = sampleAt(problem, inner);
  }

  const { rowStarts, columns } = problem.jacobian;
  const rows = floats(sample.rows.length);
  for (let i = 0; i < rows.length; i++) {
    let slope = 0;
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      slope = Math.max(slope, sample.jacobian[k] * units[columns[k]]);
    }
    if (constantJacobian && slope > 0) rows[i] = powerOfTwo(1 / slope);
    // A curved row can be flat by accident, and then its value shows its size.
    else
      rows[i] = moderate(
        slope < FLATTEST && !linear?.[i] ? Math.max(slope, sample.rows[i]) : slope,
      );
  }
  let slope = 0;
  for (let j = 0; j < units.length; j++) slope = Math.max(slope, sample.gradient[j] * units[j]);
  if (slope < FLATTEST) {
    slope = sample
      .curvatures()
      .reduce((most, entry, j) => Math.max(most, entry * units[j] ** 2), slope);
  }
  return { objective: moderate(slope), rows, units };
}

function moderate(slope: number): number {
  if (slope > STEEPEST) return powerOfTwo(STEEPEST / slope);
  return slope > 0 && slope < FLATTEST ? powerOfTwo(1 / slope) : 1;
}

function powerOfTwo(value: number): number {
  return 2 ** Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, Math.round(Math.log2(value))));
}

/** Ruiz's method: brings the largest entry of every row and column of the Jacobian near 1. */
function equilibrate({ jacobian }: Problem<unknown>, sample: Sample, units: Float64Array): void {
  const { rowStarts, columns } = jacobian;
  const tallest = floats(units.length);
  const rows = floats(sample.rows.length).fill(1);
  for (let pass = 0; pass < EQUILIBRATION_PASSES; pass++) {
    tallest.fill(0);
    for (let i = 0; i < rows.length; i++) {
      let widest = 0;
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        const size = sample.jacobian[k] * rows[i] * units[columns[k]];
        if (size > widest) widest = size;
        if (size > tallest[columns[k]]) tallest[columns[k]] = size;
      }
      // The first pass takes out each row's own scale whole, so that it cannot leak into the units.
      if (widest > 0) rows[i] /= pass === 0 ? widest : Math.sqrt(widest);
    }
    for (let j = 0; j < units.length && pass > 0; j++)
      if (tallest[j] > 0) units[j] /= Math.sqrt(tallest[j]);
  }
  for (let j = 0; j < units.length; j++) if (units[j] !== 1) units[j] = powerOfTwo(units[j]);
}
