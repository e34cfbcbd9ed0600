import {
  fitStatistics,
  fromCallbacks,
  levenbergMarquardt,
  model,
  solve,
  standardErrors,
} from "@inset/solver";
import { expect, test } from "vitest";

const t = [0, 1, 2, 3, 4];
const y = [1.1, 2.9, 5.2, 6.8, 9.1];
const line = ([a, b]) => t.map((ti, i) => a + b * ti - y[i]);
/** By the textbook's formulas for a straight line: a = 1.04, b = 1.99, and Σr² = 0.107. */
const variance = 0.107 / 3;
const closeTo = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));
const formula = (minimize, variables = { a: {}, b: {} }) =>
  model({ variables, parameters: { t, y }, minimize });

test.each([
  ["residuals", () => fromCallbacks({ start: [0, 0], residuals: line })],
  [
    "a Jacobian",
    () => fromCallbacks({ start: [0, 0], residuals: line, jacobian: () => t.map((ti) => [1, ti]) }),
  ],
  ["a formula", () => formula("sum((a + b*t - y)^2)")],
  ["a mean of squares", () => formula("sum((a + b*t - y)^2)/5")],
])("a line from %s has the textbook's covariance", (_, create) => {
  const problem = create();
  const result = solve(problem);
  expect(result.status).toBe("solved");
  expect(result.x).toEqual(closeTo([1.04, 1.99]));
  expect(fitStatistics(problem, result).covariance).toEqual([
    closeTo([0.6 * variance, -0.2 * variance]),
    closeTo([-0.2 * variance, 0.1 * variance]),
  ]);
});

test("a parameter on a bound is flagged, and the others are fitted with it held", () => {
  const problem = fromCallbacks({ start: [0, 0], max: [Infinity, 1.5], residuals: line });
  for (const method of ["auto", "barrier"]) {
    const result = solve(problem, { method });
    expect(result.x).toEqual(closeTo([2.02, 1.5], 5));
    expect(standardErrors(problem, result)).toEqual([
      expect.closeTo(Math.sqrt(2.508 / 4 / 5), 5),
      NaN,
    ]);
  }
});

test("parameters of which only the sum matters are undetermined", () => {
  const problem = fromCallbacks({ start: [1, 1, 2], residuals: ([a, b, c]) => line([a + c, b]) });
  const result = solve(problem);
  expect(result.objective).toBeCloseTo(0.107, 7);
  expect(standardErrors(problem, result)).toEqual([
    Infinity,
    expect.closeTo(Math.sqrt(0.1 * variance), 6),
    Infinity,
  ]);
});

test("an equality takes a direction out of the covariance", () => {
  const subjectTo = [{ value: ([a, , c]) => a - c, equals: 0 }];
  const problem = fromCallbacks({
    start: [1, 1, 2],
    residuals: ([a, b, c]) => line([a + c, b]),
    subjectTo,
  });
  const half = Math.sqrt(0.6 * variance) / 2;
  expect(standardErrors(problem, solve(problem))).toEqual(
    closeTo([half, Math.sqrt(0.1 * variance), half]),
  );
});

test("a maximum at which JᵀJ is positive is not taken for the answer", () => {
  const problem = fromCallbacks({ start: [0], residuals: ([x]) => [x, 1 - x * x] });
  expect(solve(problem).objective).toBeCloseTo(0.75, 7);
});

test("a formula of 10,000 squares goes to Levenberg-Marquardt", () => {
  const t = Array.from({ length: 10_000 }, (_, i) => i / 2_000);
  const parameters = { t, y: t.map((ti) => 3 * Math.exp(-0.7 * ti)) };
  const result = solve(
    model({
      variables: { a: { start: 1 }, k: { start: 1 } },
      parameters,
      minimize: "sum((a*exp(-k*t) - y)^2)",
    }),
  );
  expect(result.attempts[0].method).toBe("levenbergMarquardt");
  expect(result.x).toEqual(closeTo([3, 0.7], 8));
});

test("misuse is named", () => {
  const start = [0, 0];
  expect(() => fromCallbacks({ start, residuals: () => 1 })).toThrow(
    /residuals.*must return a list/,
  );
  expect(() => fromCallbacks({ start, residuals: line, minimize: () => 0 })).toThrow(
    /beside residuals/,
  );
  expect(() => solve(fromCallbacks({ start, residuals: line, jacobian: () => [[1, 2]] }))).toThrow(
    /jacobian.*5 rows/,
  );
  expect(() => standardErrors(formula("a^2 - b^2"), { x: start })).toThrow(/sum of squares/);
  expect(() => standardErrors(formula("a^2 + b^2"), { x: [0] })).toThrow(/2 numbers/);
  const constrained = fromCallbacks({
    start,
    residuals: line,
    subjectTo: [{ value: ([a]) => a, max: 1 }],
  });
  expect(() => solve(constrained, { method: levenbergMarquardt() })).toThrow(
    /no other constraints/,
  );
});
