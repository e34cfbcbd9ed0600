import { model } from "@inset/model";
import { createProver, solve } from "@inset/solver";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { boxes, formulas, holds, modelOf, pointsOf, valuesAt } from "./formulas.js";

const RUNS = 1000;
const isConvex = (problem) => createProver(problem).convexity().convex;
const addedVariables = (problem) =>
  (problem.lift()?.problem ?? problem).variables.start.length - problem.variables.start.length;

test("a lifting is exact at extended points, and never better than the original elsewhere", () => {
  const row = fc
    .tuple(formulas(2), fc.constantFrom("<= 2", ">= 0.5"))
    .map((parts) => parts.join(" "));
  const sense = fc.constantFrom("minimize", "maximize");
  const met = { lifted: 0, moved: 0 };
  const property = fc.property(
    boxes,
    sense,
    formulas(3),
    row,
    (variables, goal, formula, limit) => {
      const problem = modelOf({ variables, [goal]: formula, subjectTo: [limit] });
      const lifting = problem.lift();
      if (!lifting) return;
      met.lifted++;
      const { lower, upper } = lifting.problem.variables;
      for (const [index, x] of pointsOf(problem, 20).entries()) {
        const original = valuesAt(problem, x);
        const extended = lifting.extend(x);
        if (!Number.isFinite(original.objective + original.rows[0])) continue;
        // A norm near 0 is extended by 1, away from the tip of its cone.
        if (extended.subarray(3).includes(1)) continue;
        const noise =
          1e-9 * (1 + Math.abs(original.objective) + Math.max(...extended.map(Math.abs)));
        const exact = valuesAt(lifting.problem, extended);
        if (!exact.rows.every(Number.isFinite)) continue;
        expect(Math.abs(exact.objective - original.objective)).toBeLessThanOrEqual(noise);
        if (holds(problem, original.rows))
          expect(holds(lifting.problem, exact.rows, noise)).toBe(true);

        const moved = extended.map((value, j) =>
          j < 3 ? value : Math.min(Math.max(value + Math.sin(index + 5 * j), lower[j]), upper[j]),
        );
        const other = valuesAt(lifting.problem, moved);
        if (!holds(lifting.problem, other.rows) || !Number.isFinite(other.objective)) continue;
        met.moved++;
        expect(holds(problem, original.rows, noise)).toBe(true);
        expect(other.objective).toBeGreaterThanOrEqual(original.objective - noise);
      }
    },
  );
  fc.assert(property, { seed: 4, numRuns: RUNS });
  expect(met.lifted).toBeGreaterThan(RUNS / 10);
  expect(met.moved).toBeGreaterThan(RUNS / 2);
});

describe("kinks", () => {
  const variables = { x: {}, y: {} };

  test.each([
    ["abs(x - 1) + 2*abs(y + x)", 2, 0],
    ["max(x, y, 1 - x - y, -5)", 1, 1 / 3],
    ["-min(x, 2 - x) + y^2", 1, -1],
    ["2*sqrt((x - 1)^2 + y^2) + sqrt(x^2 + y^2)", 2, 1],
    ["max(abs(x - 1), abs(y - 2))^2 + abs(x + y)", 4, 2],
  ])("%s is minimised on its kink, with a proof", (minimize, added, optimum) => {
    const problem = model({ variables, minimize });
    expect(addedVariables(problem)).toBe(added);
    expect(problem.lift().problem.kinked).toBe(false);
    const { status, objective, certificate } = solve(problem, { epsilon: 1e-7 });
    expect([status, certificate.kind]).toEqual(["solved", "duality"]);
    expect(certificate.bound).toBeLessThanOrEqual(optimum);
    expect(objective - optimum).toBeLessThanOrEqual(1e-7);
  });

  test.each([
    "-abs(x)",
    "(abs(x) - 1)^2",
    "y*abs(x)",
    "log(max(x, y) + 1)",
    "sqrt(1 + x^2)",
    "x^2",
  ])("%s is left alone", (minimize) =>
    expect(model({ variables, minimize }).lift()).toBeUndefined(),
  );
});

describe("long sums", () => {
  const size = 1000;
  const variables = { x: { size, min: 0.1 } };

  test.each([
    "(sum(x) - 1)^2 + sum(x^2)",
    "-log(sum(x))",
    "-log(sum(sqrt(x)))",
    "sum(x^2)^2",
    "log(sum(exp(x)))",
    "logsumexp(2*x)",
    "sqrt(1 + sum(x^2))",
    `sum((x - sum(x)/${size})^2)`,
  ])("%s gets one variable, a sparse Hessian, and stays convex", (minimize) => {
    const problem = model({ variables, minimize });
    const { problem: lifted, extend } = problem.lift();
    expect(addedVariables(problem)).toBe(1);
    expect(lifted.hessian().pattern.columns.length).toBeLessThan(3 * size);
    expect(isConvex(lifted)).toBe(true);
    const x = Float64Array.from({ length: size }, (_, j) => 2 + Math.sin(j));
    const { objective, rows } = valuesAt(lifted, extend(x));
    expect(objective / valuesAt(problem, x).objective).toBeCloseTo(1, 12);
    expect(holds(lifted, rows, 1e-9)).toBe(true);
  });

  test("a short sum is left alone", () => {
    expect(model({ variables: { x: { size: 50 } }, minimize: "sum(x)^2" }).lift()).toBeUndefined();
  });
});
