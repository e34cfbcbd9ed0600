import { InputError } from "@inset/core";
import { expect } from "vitest";

function dense({ rowStarts, columns }, values, width) {
  return Array.from({ length: rowStarts.length - 1 }, (_, row) => {
    const entries = new Array(width).fill(0);
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      if (entry > rowStarts[row] && columns[entry] <= columns[entry - 1])
        throw new Error("unsorted");
      entries[columns[entry]] = values[entry] + 0;
    }
    return entries;
  });
}

/** Values and first derivatives as plain arrays. The buffers start dirty, as a caller's may. */
export function firstOrder(problem, point) {
  const x = Float64Array.from(point);
  const rows = new Float64Array(problem.constraints.lower.length).fill(NaN);
  const gradient = new Float64Array(x.length).fill(NaN);
  const jacobian = new Float64Array(problem.jacobian.columns.length).fill(NaN);
  const objective = problem.evaluate(x, rows);
  problem.differentiate(x, gradient, jacobian);
  return {
    objective,
    rows: [...rows],
    gradient: Array.from(gradient, (entry) => entry + 0),
    jacobian: dense(problem.jacobian, jacobian, x.length),
  };
}

/** The full Hessian of the Lagrangian. */
export function hessianAt(hessian, point, objectiveWeight = 1, multipliers = []) {
  const values = new Float64Array(hessian.pattern.columns.length).fill(NaN);
  hessian.evaluate(
    Float64Array.from(point),
    objectiveWeight,
    Float64Array.from(multipliers),
    values,
  );
  const lower = dense(hessian.pattern, values, point.length);
  return lower.map((row, i) => row.map((entry, j) => (j > i ? lower[j][i] + entry : entry)));
}

/** Compares nested lists of numbers, relative to the largest expected one or to 1. */
export function expectClose(actual, expected, tolerance = 1e-12) {
  const [found, wanted] = [[actual].flat(3), [expected].flat(3)];
  expect(found.length).toBe(wanted.length);
  const scale = Math.max(1, ...wanted.map(Math.abs));
  const error = Math.max(0, ...found.map((value, index) => Math.abs(value - wanted[index])));
  expect(error, `${found} against ${wanted}`).toBeLessThanOrEqual(tolerance * scale);
}

export function errorOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error("expected an InputError");
}

export function rowNames({ constraints }) {
  return Array.from(constraints.lower, (_, row) => constraints.name(row));
}
