import type { Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import { startsAround } from "@inset/kit";
import { offBounds } from "@inset/kit/internal";

/** Constraints that are flat at the start must shed this share of their violation at the new one. */
const RELIEF = 0.5;

/**
 * The start, or else the nearest point tried at which the derivatives say something. They do not
 * where a function is undefined, or where several violated constraints are flat, as distances are
 * when all points start in one place.
 */
export function informativeStart(problem: Problem<unknown>, start: Float64Array): Float64Array {
  const { lower, upper } = problem.variables;
  const rows = floats(problem.constraints.lower.length);
  const inside = (x: Float64Array) => x.map((value, j) => offBounds(value, lower[j], upper[j]));
  const isDefined = (x: Float64Array) =>
    Number.isFinite(problem.evaluate(x, rows)) && rows.every(Number.isFinite);
  const violation = (i: number) =>
    Math.max(0, problem.constraints.lower[i] - rows[i], rows[i] - problem.constraints.upper[i]);
  const violationOf = (some: number[]) => some.reduce((sum, i) => sum + violation(i), 0);

  const first = inside(start);
  let flat: number[] = [];
  if (isDefined(first)) {
    const { linear } = problem.constraints;
    flat = flatAmong(
      problem,
      first,
      [...rows.keys()].filter((i) => !linear?.[i] && violation(i) > 0),
    );
    if (flat.length === 0) return start;
  }
  const allowed = (1 - RELIEF) * violationOf(flat);
  for (const candidate of startsAround(start, problem.variables)) {
    const x = inside(candidate);
    if (isDefined(x) && violationOf(flat) <= allowed) return x;
  }
  return start;
}

/** Those of the constraints whose gradient vanishes at x, if there are several. */
function flatAmong(problem: Problem<unknown>, x: Float64Array, constraints: number[]): number[] {
  if (constraints.length < 2) return [];
  const { rowStarts, columns } = problem.jacobian;
  const jacobian = floats(columns.length);
  problem.differentiate(x, floats(x.length), jacobian);
  const flat = constraints.filter((i) =>
    jacobian.subarray(rowStarts[i], rowStarts[i + 1]).every((slope) => slope === 0),
  );
  return flat.length < 2 ? [] : flat;
}
