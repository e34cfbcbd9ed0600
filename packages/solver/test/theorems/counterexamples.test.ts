// Where the paper cannot be taken as printed, and what we do there.
import * as inset from "@inset/solver";
import { describe, expect, test } from "vitest";
import { valuesAt } from "./cases.js";

const { model, newton, runMethod } = inset;
const PLANE = { x: {}, y: {} };

const disc = (minimize = "x + y", variables = PLANE) =>
  model({ variables, minimize, subjectTo: ["x^2 + y^2 <= 2"] });
const discMargin = (lipschitz = Math.SQRT2) =>
  inset.fromSigma({ lipschitz, sigma: inset.stronglyConvex({ modulus: 2 }) });

const algorithm1 = (parts = {}) =>
  inset.penaltyMethod({
    penalty: inset.powerSum(),
    margin: discMargin(),
    schedule: inset.geometric({ steps: 10 }),
    minimizer: newton(),
    ...parts,
  });

const algorithm2 = (parts = {}) =>
  inset.barrierMethod({
    barrier: inset.inverseSum(),
    margin: discMargin(),
    schedule: inset.decreasing(),
    minimizer: newton(),
    ...parts,
  });

describe("Theorem 1 needs a bounded level set", () => {
  const parabola = model({
    variables: { x: { start: 1 }, y: {} },
    minimize: "x",
    subjectTo: ["sqrt(x^2 + y^2) - x <= 1"],
  });

  test("one unit outside a parabola, the rise tends to 0", () => {
    const riseNear = (y: number) => {
      const length = Math.hypot(1, y);
      return valuesAt(parabola, Float64Array.of((y * y - 1) / 2 - 1 / length, y + y / length))
        .largest;
    };
    expect(riseNear(10)).toBeCloseTo(0.21, 2);
    expect(riseNear(1e3)).toBeCloseTo(2e-3, 5);
    expect(riseNear(1e4)).toBeCloseTo(2e-4, 6);
  });

  test("sampling refuses it", () => {
    expect(() => inset.sampledSigma().estimate(parabola)).toThrow("needs a bounded level set");
  });
});

describe("a sampled σ is too large", () => {
  const ellipse = model({ variables: PLANE, minimize: "x", subjectTo: ["(x/4)^2 + y^2 <= 1"] });
  const estimator = inset.sampledSigma({ samples: 2 });

  test("it exceeds the true rise along the long axis", () => {
    const sigma = estimator.estimate(ellipse);
    const edge = 4 * Math.sqrt(1 - sigma.depth);
    const rise = valuesAt(ellipse, Float64Array.of(edge + 0.001, 0)).largest + sigma.depth;
    expect(sigma.value(0.001)).toBeGreaterThan(1.01 * rise);
  });

  test("it steers a run, but no bound rests on it", () => {
    const method = algorithm1({ margin: inset.fromSigma({ lipschitz: 1, sigma: estimator }) });
    const { objective, certificate } = runMethod(method, ellipse, { epsilon: 1e-3 });
    expect(objective).toBeCloseTo(-4, 2);
    expect(certificate.kind).toBe("duality");
    expect(certificate.assumptions.map(({ basis }) => basis)).not.toContain("sampled");
  });
});

test("Fact 2 holds at the levels above τλ, not above λ", () => {
  // φ = x² − 1 has σ(t) = t/2 at the levels from −0.5, but {φ/2 ≤ −0.5} is the single point 0.
  const scaled = inset.scaledSigma({
    sigma: inset.linearSigma({ slack: 1, radius: 1, depth: 0.5 }),
    factor: 0.5,
  });
  const problem = model({ variables: { x: {} }, minimize: "x", subjectTo: ["(x^2 - 1)/2 <= 0"] });
  expect(valuesAt(problem, Float64Array.of(0.1)).largest + 0.5).toBeLessThan(scaled.value(0.1));
  expect(scaled.depth).toBe(0.25);
});

test("Corollary 2 needs convexity: f + C·V can be unbounded below for every C", () => {
  const problem = model({
    variables: { x: { start: 1e3 } },
    minimize: "-x^6",
    subjectTo: ["x^2 <= 1"],
  });
  for (const weight of [1, 1e6, 1e12]) {
    const { objective, largest } = valuesAt(problem, Float64Array.of(1e3 * weight));
    expect(
      objective + weight * inset.powerSum().value(Float64Array.of(largest + 1e-3)),
    ).toBeLessThan(-1e17);
  }
  const far = { ...problem, variables: { ...problem.variables, start: Float64Array.of(1e9) } };
  const margin = inset.fromSigma({
    lipschitz: 6,
    sigma: inset.linearSigma({ slack: 1, radius: 1 }),
  });
  const result = runMethod(algorithm1({ margin }), far, { epsilon: 0.01 });
  expect(result.status).toBe("failed");
  expect(result.message).toContain("unbounded below");
});

describe("minimizers are inexact", () => {
  /** Ends at a feasible point that is far from the minimum, and reports this δ. */
  const idle = (error: number): inset.Minimizer => ({
    ...newton(),
    *minimize(objective, start) {
      yield start;
      return { status: "stalled", x: start, value: objective.value(start), error, proved: false };
    },
  });
  const statusWith = (minimizer, problem) =>
    runMethod(algorithm1({ minimizer }), problem, { epsilon: 0.01 }).status;

  test("a feasible point with a large δ is not called solved", () => {
    expect(statusWith(idle(2), disc())).not.toBe("solved");
  });

  test("nor is it when δ is misreported and only the objective's values can tell", () => {
    expect(statusWith(idle(0), { ...disc(), analysis: undefined })).toBe("failed");
  });
});

describe("the printed test of Algorithm 2 may never hold", () => {
  test.each([
    {
      where: "at an interior optimum",
      problem: disc("(x - 0.5)^2 + y^2"),
      optimum: 0,
      parts: { margin: discMargin(4) },
    },
    {
      where: "with the logarithm and inactive rows",
      problem: model({
        variables: PLANE,
        minimize: "x + y",
        subjectTo: [2, 3, 4, 5, 6].map((limit) => `x^2 + y^2 <= ${limit}`),
      }),
      optimum: -2,
      parts: { barrier: inset.logBarrier() },
    },
  ])("$where, but the gap rule stops", ({ problem, optimum, parts }) => {
    const run = (stop) => runMethod(algorithm2({ ...parts, stop }), problem, { epsilon: 0.01 });
    expect(run("level").message).toContain("the barrier stays below its level");
    const { status, objective } = run("gap");
    expect(status).toBe("solved");
    expect(objective - optimum).toBeLessThan(0.01);
  });
});

test("Algorithm 2 finds its own interior start", () => {
  const problem = disc("x + y", { x: { start: 30 }, y: { start: -7 } });
  const largest: number[] = [];
  const onProgress = ({ x }) => largest.push(valuesAt(problem, Float64Array.from(x)).largest);
  expect(runMethod(algorithm2(), problem, { epsilon: 0.01, onProgress }).status).toBe("solved");
  expect(Math.max(...largest)).toBeLessThan(0);
});

test("when doubles run out, the result says so and names an ε that can be reached", () => {
  const problem = { ...disc(), analysis: undefined };
  const method = algorithm1({ schedule: inset.increasing() });
  const { status, message } = runMethod(method, problem, { epsilon: 1e-10 });
  expect(status).toBe("almost-solved");
  const epsilon = Number(/double precision .* ε = (\S+) can be reached/.exec(message)?.[1]);
  expect(runMethod(method, problem, { epsilon }).status).toBe("solved");
});
