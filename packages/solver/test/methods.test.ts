import * as inset from "@inset/solver";
import { assertMethodLaws } from "@inset/testing";
import { describe, expect, test } from "vitest";
import { catenary } from "./outside-plugins.js";

const { augmentedLagrangian, model, newton, solve, withDefaults, withFallback } = inset;
const interior = inset.mixedMethod({ linearSolver: inset.sparseLdl() });
const parts = { margin: inset.adaptiveMargin(), minimizer: newton() };

describe("the laws of a method", () => {
  test.each([
    interior,
    augmentedLagrangian(),
    augmentedLagrangian({ penalty: catenary }),
    { ...withDefaults(augmentedLagrangian()), name: "a method with the defaults" },
  ])("hold for $name", (method) => assertMethodLaws(method, { problems: { maxEqualities: 2 } }));

  test.each([
    inset.penaltyMethod({ ...parts, penalty: inset.powerSum(), schedule: inset.increasing() }),
    inset.barrierMethod({ ...parts, barrier: inset.inverseSum(), schedule: inset.decreasing() }),
  ])("hold for $name", (method) => assertMethodLaws(method, { problems: { bounded: true } }));

  test("catch a gap that is too small", () => {
    const wide = augmentedLagrangian({ margin: inset.fixedMargin({ size: 0.01 }) });
    const boastful = {
      name: "boastful",
      *run(problem, task) {
        return { ...(yield* wide.run(problem, task)), gap: 0 };
      },
    };
    expect(() => assertMethodLaws(boastful)).toThrow(/its claims are true.*f − f\*/s);
  });
});

const disc = model({
  variables: { x: {}, y: {} },
  minimize: "x + y",
  subjectTo: ["x^2 + y^2 <= 2"],
});

test("withDefaults gives what a preset has", () => {
  const problem = model({
    variables: { x: {}, y: {}, z: { min: 1, max: 1 } },
    minimize: "1e6*(abs(x - 3) + y^2) + z",
    subjectTo: ["x + y <= 1"],
  });
  const { x, counts } = solve(problem, { method: "penalty" });
  expect(solve(problem, { method: withDefaults(augmentedLagrangian()) })).toMatchObject({
    x,
    counts,
  });
});

describe("the result lists", () => {
  const givesUp = {
    name: "gives up",
    *run({ constraints }, { start }) {
      const point = { x: start.map(() => 0), multipliers: constraints.lower.map(() => 0) };
      yield { ...point, weight: 1, margin: 0 };
      return { ...point, kind: "failed", reason: "it gave up" };
    },
  };
  const reasonsOf = ({ attempts }) => attempts.map(({ reason }) => reason.split(":")[0]);

  test("one attempt by the method that ran, where that is enough", () => {
    const { attempts, counts } = solve(disc, { method: "penalty" });
    const { iterations } = counts;
    expect(attempts).toEqual([
      { method: "augmented Lagrangian", reason: "first attempt", outcome: "converged", iterations },
    ]);
  });

  test("a fallback", () => {
    const { attempts, counts } = solve(disc, { method: withFallback(givesUp, interior) });
    expect(attempts).toMatchObject([
      { method: "gives up", outcome: "failed", iterations: 1 },
      { method: interior.name, outcome: "converged", iterations: counts.iterations - 1 },
    ]);
    expect(attempts[1].reason).toMatch(/^fallback/);
  });

  test("a run in other scales", () => {
    const steep = model({ variables: { x: { start: 1e6 } }, minimize: "x^4" });
    const result = solve(steep, { method: inset.withScaling(givesUp) });
    expect(reasonsOf(result).slice(0, 2)).toEqual(["first attempt", "rescaled"]);
  });

  test("a run without the reformulation", () => {
    const kinked = model({ variables: { x: {} }, minimize: "abs(x)" });
    const result = solve(kinked, { method: inset.withLifting(givesUp) });
    expect(reasonsOf(result)).toEqual(["first attempt", "as written"]);
  });

  test("each restart", () => {
    const result = solve({
      ...model({ variables: { x: {} }, minimize: "x^4" }),
      analysis: undefined,
    });
    expect(reasonsOf(result)).toEqual(["first attempt", "restart", "restart"]);
  });
});

test("an unproved answer is probed once, however many ask", () => {
  const problem = model({ variables: { x: { start: 1 } }, minimize: "cos(x)" });
  const evaluations = (method) => solve(problem, { method }).counts.evaluations;
  expect(evaluations(inset.withRestarts(interior)) - evaluations(interior)).toBeLessThan(6);
});
