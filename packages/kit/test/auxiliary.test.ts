import { listInequalities } from "@inset/core";
import { AuxiliaryFunction, inequalityTerm } from "@inset/kit/internal";
import { model } from "@inset/model";
import { normPenalty } from "@inset/penalties";
import { expect, test } from "vitest";
import { squaredViolation } from "../src/auxiliary/terms.js";

const problem = model({
  variables: { x: {}, y: {} },
  minimize: "exp(x) + x*y",
  subjectTo: ["x^2 + y^2 <= 1", "5 <= x*y^2 <= 9", "x - y <= 7"],
});
const at = Float64Array.of(1.2, 0.7);
const link = { argument: Math.exp, slope: (t) => t, curvature: (t) => t };
const coupled = inequalityTerm(listInequalities(problem.constraints), {
  aggregator: normPenalty({ order: 3 }),
  link,
  weight: 0.01,
});
const squared = squaredViolation(problem.constraints);

/** The objective that a minimizer would be given. */
function objectiveOf(auxiliary, term) {
  const seen = [];
  const minimizer = {
    *minimize(objective, x) {
      seen.push(objective);
      yield x;
    },
  };
  auxiliary.minimize({ term, minimizer, start: at, tolerance: 0 }).next();
  return seen[0];
}

function denseRows({ rowStarts, columns }, values) {
  return Array.from(rowStarts.subarray(1), (end, i) => {
    const row = [0, 0];
    for (let k = rowStarts[i]; k < end; k++) row[columns[k]] = values[k];
    return row;
  });
}

function slopeOf(fn, j) {
  const moved = (step) => fn(at.map((value, i) => (i === j ? value + step : value)));
  return (moved(1e-6) - moved(-1e-6)) / 2e-6;
}

test.each([
  ["a coupled", coupled, false],
  ["a separable", squared, true],
])("the derivatives with %s term match differences", (_, term, separable) => {
  const objective = objectiveOf(new AuxiliaryFunction(problem, { start: at }, { separable }), term);
  const gradientAt = (x) => {
    const gradient = new Float64Array(2);
    objective.gradient(x, gradient);
    return gradient;
  };
  const { hessian, rows, evaluate } = objective.hessian;
  const values = {
    hessian: new Float64Array(hessian.columns.length),
    rows: new Float64Array(rows.columns.length),
    weights: new Float64Array(rows.rowStarts.length - 1),
  };
  evaluate(at, values);
  const lower = denseRows(hessian, values.hessian);
  const outer = denseRows(rows, values.rows);
  for (const i of [0, 1]) {
    expect(gradientAt(at)[i]).toBeCloseTo(slopeOf(objective.value, i), 5);
    for (let j = 0; j <= i; j++) {
      const entry = outer.reduce(
        (sum, row, r) => sum + values.weights[r] * row[i] * row[j],
        lower[i][j],
      );
      expect(entry).toBeCloseTo(
        slopeOf((x) => gradientAt(x)[i], j),
        5,
      );
    }
  }
});

test("the subproblems of a run share one Hessian", () => {
  const auxiliary = new AuxiliaryFunction(problem, { start: at });
  expect(objectiveOf(auxiliary, coupled).hessian).toBe(objectiveOf(auxiliary, squared).hessian);
});
