import { barrierMethod, decreasing } from "@inset/barrier-method";
import { inverseSum, logBarrier, maxBarrier, normBarrier } from "@inset/barriers";
import { adaptiveMargin, fromSigma, runMethod } from "@inset/certify";
import { levelBundle, newton } from "@inset/minimizers";
import { model } from "@inset/model";
import { stronglyConvex } from "@inset/sigma-uniform";
import { assertBarrierScheduleLaws } from "@inset/testing";
import { describe, expect, test } from "vitest";

const free = { x: {}, y: {} };
const onDisc = (minimize, variables = free) =>
  model({ variables, minimize, subjectTo: ["x^2 + y^2 <= 2"] });
const printed = {
  barrier: inverseSum(),
  margin: fromSigma({ lipschitz: Math.SQRT2, sigma: stronglyConvex({ modulus: 2 }) }),
  schedule: decreasing(),
  minimizer: newton(),
};
const adaptive = { barrier: logBarrier(), margin: adaptiveMargin() };
const run = (parts, problem = onDisc("x + y"), epsilon = 0.01) =>
  runMethod(barrierMethod({ ...printed, ...parts }), problem, { epsilon });

test("reproduces the worked example", () => {
  const { status, counts, objective, x, certificate } = run({ stop: "level" });
  expect(status).toBe("solved");
  expect(counts.iterations - 1).toBe(10);
  expect(objective + 2).toBeCloseTo(7.071068e-6, 12);
  expect(1 / (2 - x[0] ** 2 - x[1] ** 2)).toBeCloseTo(70710.803, 2);
  expect(certificate.kind).toBe("theorem");
  expect(certificate.bound).toBeLessThan(-2);
});

describe("stopping rules", () => {
  test("the gap rule stops at the first τ with L·σ⁻¹(p) + τ·(ᾱ − b) ≤ ε", () => {
    const { status, counts } = run({ schedule: (k) => 10 ** -k });
    // The left side is 0.00707 + 0.0038 at k = 7, and 0.00707 + 0.0003 at k = 8.
    expect([status, counts.iterations - 1]).toEqual(["solved", 8]);
  });

  test("only the gap rule ends at an interior optimum", () => {
    const interior = onDisc("((x - 0.5)^2 + y^2)/4");
    expect(run({}, interior).status).toBe("solved");
    expect(run({ stop: "level" }, interior).message).toMatch(/^Stopped.*interior optimum/);
  });

  test("an unknown rule is refused", () => {
    expect(() => run({ stop: "never" })).toThrow(/barrierMethod.stop/);
  });
});

describe("with the adaptive margin", () => {
  const corner = model({
    variables: { x: { start: 9 }, y: { start: 9, min: 0 } },
    minimize: "-x - 2*y",
    subjectTo: ["x^2 + y^2 <= 25", "-1 <= y <= 3"],
  });

  test.each([
    ["logarithm", {}],
    ["inverse sum, by level", { barrier: inverseSum(), stop: "level" }],
    ["norm", { barrier: normBarrier() }],
    ["maximum", { barrier: maxBarrier(), minimizer: levelBundle() }],
  ])("reaches a corner from outside: %s", (_, parts) => {
    const { status, objective } = run({ ...adaptive, ...parts }, corner, 1e-4);
    expect(status).toBe("solved");
    expect(objective + 10).toBeLessThan(1e-4);
  });

  test.each([
    ["solved", { minimize: "(x - 1)^2 + y^2" }],
    ["solved", { minimize: "x", subjectTo: ["1 <= x + 0*y <= 1.000001"] }],
    ["infeasible", { minimize: "x", subjectTo: ["x^2 + y^2 <= 1", "x + y >= 3"] }],
    ["unbounded", { minimize: "y - x", subjectTo: ["y >= 1"] }],
    ["failed", { minimize: "x^2", subjectTo: ["x + y <= 1", "x + y >= 1"] }],
  ])("ends as %s", (status, parts) => {
    expect(run(adaptive, model({ variables: free, ...parts })).status).toBe(status);
  });
});

test("refuses parts that cannot work together", () => {
  expect(() => run({ barrier: maxBarrier() })).toThrow(/has kinks/);
  const equality = model({ variables: free, minimize: "x^2", subjectTo: ["x + y == 1"] });
  expect(() => run({}, equality)).toThrow(/equality/);
});

test("the interior start does not chase a violation that only vanishes at infinity", () => {
  const variables = { x: { min: 0.01, start: 1 } };
  const problem = model({ variables, minimize: "x", subjectTo: ["0.08/x^3 <= 0.01"] });
  expect(run(adaptive, problem)).toMatchObject({
    status: "solved",
    objective: expect.closeTo(2, 1),
  });
});

test("decreasing obeys the laws of schedules", () => assertBarrierScheduleLaws(decreasing()));
