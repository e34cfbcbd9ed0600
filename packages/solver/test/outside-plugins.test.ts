import {
  adaptiveMargin,
  increasing,
  model,
  newton,
  penaltyMethod,
  powerSum,
  solve,
} from "@inset/solver";
import { assertMinimizerLaws, assertPenaltyLaws } from "@inset/testing";
import { expect, test } from "vitest";
import { catenary, spectralGradient } from "./outside-plugins.js";

test("an outside penalty obeys the laws", () => assertPenaltyLaws(catenary));

test("an outside minimizer obeys the laws", () => assertMinimizerLaws(spectralGradient));

test.each([
  { penalty: catenary, minimizer: spectralGradient },
  { penalty: catenary, minimizer: newton() },
  { penalty: powerSum(), minimizer: spectralGradient },
])("$penalty.name and $minimizer.name solve a problem, with a proof", (parts) => {
  const problem = model({
    variables: { x: {}, y: { min: -1 } },
    minimize: "x + y",
    subjectTo: ["x^2 + y^2 <= 5", "x - y <= 1"],
  });
  const method = penaltyMethod({ ...parts, margin: adaptiveMargin(), schedule: increasing() });
  const { status, x, objective, certificate } = solve(problem, { method, epsilon: 1e-3 });

  expect(status).toBe("solved");
  expect(x[0] ** 2 + x[1] ** 2).toBeLessThanOrEqual(5);
  expect(x[1]).toBeGreaterThanOrEqual(-1);
  expect(certificate.bound).toBeLessThanOrEqual(-3);
  expect(objective - certificate.bound).toBeLessThanOrEqual(1e-3);
});
