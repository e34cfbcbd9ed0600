import { runMethod } from "@inset/certify";
import { interiorPoint } from "@inset/interior-point";
import { fromCallbacks, model } from "@inset/model";
import { expect, test } from "vitest";

const list = (length, entry) => Array.from({ length }, (_, index) => entry(index));
const sum = (values) => values.reduce((total, value) => total + value, 0);

test("the option solves HS71 and never asks for the problem's Hessian", () => {
  const range = (start) => ({ min: 1, max: 5, start });
  const problem = model({
    variables: { a: range(1), b: range(5), c: range(5), d: range(1) },
    minimize: "a*d*(a + b + c) + c",
    subjectTo: ["a*b*c*d >= 25", "a^2 + b^2 + c^2 + d^2 == 40"],
  });
  const hessian = () => expect.unreachable();
  const result = runMethod(interiorPoint({ hessian: "limited-memory" }), { ...problem, hessian });
  expect(result.status).toBe("solved");
  expect(result.objective).toBeCloseTo(17.0140173, 5);
  expect(result.counts.iterations).toBeLessThan(40);
});

test("learns curvatures that span six orders of magnitude in a few steps", () => {
  const weights = list(600, (index) => 10 ** (index / 100 - 3));
  const problem = fromCallbacks({
    start: weights.map(() => 0),
    minimize: (x) => sum(x.map((value, index) => weights[index] * value ** 2)),
    gradient: (x) => x.map((value, index) => 2 * weights[index] * value),
    subjectTo: [{ value: sum, jacobian: (x) => x.map(() => 1), min: 1e4 }],
  });
  expect(problem.hessian).toBeUndefined();
  const result = runMethod(interiorPoint(), problem);
  expect(result.status).toBe("solved");
  expect(result.objective / (1e8 / sum(weights.map((weight) => 1 / weight)))).toBeCloseTo(1, 6);
  expect(result.counts.iterations).toBeLessThan(60);
});

test("refuses an unknown kind of Hessian", () => {
  expect(() => interiorPoint({ hessian: "lbfgs" })).toThrow(/interiorPoint.hessian: must be/);
});
