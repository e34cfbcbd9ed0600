import { mixedMethod } from "@inset/barrier-method";
import { runMethod } from "@inset/certify";
import { sparseLdl } from "@inset/linalg";
import { model } from "@inset/model";
import { expect, test } from "vitest";

const method = mixedMethod({ linearSolver: sparseLdl() });
const run = (definition, options) => runMethod(method, model(definition), options);

test("takes fixed variables, ranges and equalities without presolve", () => {
  const result = run({
    variables: { a: { min: 2, max: 2 }, x: {}, y: {} },
    minimize: "exp(a)*(x - 5)^2 + y^2",
    subjectTo: ["1 <= x^2 + a <= 6", "x - y == a - 1"],
  });
  expect(result.status).toBe("solved");
  expect(result.x).toEqual([2, expect.closeTo(2, 6), expect.closeTo(1, 6)]);
});

test("solves a quadratic with equalities in one step", () => {
  const result = run({
    variables: { x: {}, y: {} },
    minimize: "x^2 + 3*y^2",
    subjectTo: ["x + y == 4"],
  });
  expect(result).toMatchObject({
    status: "solved",
    objective: expect.closeTo(12, 9),
    counts: { iterations: 1 },
  });
});

test("keeps the two halves of a split free variable from drifting out together", () => {
  const { status, x } = run({
    variables: { plus: { min: 0 }, minus: { min: 0 }, y: { min: 0 } },
    minimize: "exp(plus - minus) + y",
    subjectTo: ["plus - minus + y >= 1"],
  });
  expect(status).toBe("solved");
  expect(x[0]).toBeLessThan(1e6);
});

test("does not jam when the multipliers must grow by many orders", () => {
  const size = 1500;
  const bumps = Array.from({ length: size }, (_, i) => Math.sin((Math.PI * i) / (size - 1)));
  const result = run({
    variables: { x: { size } },
    minimize: ({ x }) => x.minus(bumps).square().sum(),
    subjectTo: ({ x }) => [
      x.slice(0, -2).plus(x.slice(2)).minus(x.slice(1, -1).times(2)).atLeast(0),
    ],
  });
  // The nearest convex sequence to a symmetric concave one is its mean.
  const mean = bumps.reduce((sum, value) => sum + value) / size;
  const optimum = bumps.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  expect(result.status).toBe("solved");
  expect(Math.abs(result.objective - optimum)).toBeLessThanOrEqual(result.epsilon);
  expect(result.counts.iterations).toBeLessThan(60);
});
