import { adaptiveMargin, fixedMargin, fromSigma, runMethod } from "@inset/certify";
import { InputError } from "@inset/core";
import { bfgs, gradientDescent, levelBundle, newton } from "@inset/minimizers";
import { model } from "@inset/model";
import { normPenalty, powerSum } from "@inset/penalties";
import { geometric, increasing, penaltyMethod, singleStep } from "@inset/penalty-method";
import { stronglyConvex } from "@inset/sigma-uniform";
import { assertPenaltyScheduleLaws } from "@inset/testing";
import { describe, expect, test } from "vitest";

const free = { x: {}, y: {} };
const disc = model({ variables: free, minimize: "x + y", subjectTo: ["x^2 + y^2 <= 2"] });
const sigma = stronglyConvex({ modulus: 2 });
const printed = {
  penalty: powerSum({ exponent: 2 }),
  margin: fromSigma({ lipschitz: Math.SQRT2, sigma, fraction: 0.5 }),
  schedule: geometric({ steps: 10, factor: 10 }),
  minimizer: newton(),
};
const adaptive = { margin: adaptiveMargin(), schedule: increasing() };

function run(parts, problem = disc, epsilon = 0.01) {
  const steps = [];
  const onProgress = (step) => steps.push(step);
  const method = penaltyMethod({ ...printed, ...parts });
  return { ...runMethod(method, problem, { epsilon, onProgress }), steps };
}

test("reproduces the worked example", () => {
  const { status, counts, objective, certificate, steps } = run({});
  expect(status).toBe("solved");
  expect(counts.iterations).toBe(7);
  expect(objective + 2).toBeCloseTo(1.451449e-6, 12);
  expect(steps[5].violations.inequality).toBeCloseTo(1.9596e-4, 10);
  expect(steps[6].weight).toBeCloseTo(11313.7085, 4);
  expect(steps[6].margin).toBeCloseTo(2.5e-5, 15);
  expect(certificate.kind).toBe("theorem");
  expect(certificate.bound).toBeCloseTo(-2 - 0.01 * Math.SQRT1_2, 5);
});

describe("schedules", () => {
  const sufficient = 11313708.499;

  test("N = 1 takes one step, at either sufficient weight", () => {
    const weights = (bound) => run({ schedule: singleStep({ bound }) }).steps.map((s) => s.weight);
    expect(weights("sigma")).toEqual([expect.closeTo(sufficient, 2)]);
    expect(weights("epsilon")).toEqual([expect.closeTo(0.01 / 2.5e-5 ** 2, 2)]);
  });

  test("a first weight sets the factor", () => {
    const { steps, status } = run({ schedule: geometric({ steps: 3, firstWeight: 2 }) });
    expect(status).toBe("solved");
    const expected = [2, Math.sqrt(2 * sufficient), sufficient];
    expect(steps.map((s) => s.weight)).toEqual(expected.map((w) => expect.closeTo(w, 2)));
  });

  test("any function will do, and so will a minimizer for each step", () => {
    const asked = [];
    const minimizer = (step) => (asked.push(step) < 3 ? bfgs() : newton());
    const { status, steps } = run({ schedule: (k) => 1000 * k * k, minimizer });
    expect(status).toBe("solved");
    expect(steps.map((s) => s.weight)).toEqual([1000, 4000, 9000, 16000]);
    expect(asked).toEqual([1, 2, 3, 4]);
  });

  test("bad parameters are named", () => {
    expect(() => geometric({ steps: 0 })).toThrow(/geometric.steps/);
    expect(() => geometric({ steps: 3, factor: 1 })).toThrow(/geometric.factor/);
    expect(() => geometric({ steps: 3, factor: 2, firstWeight: 1 })).toThrow(/not both/);
    expect(() => run({ schedule: () => Number.NaN })).toThrow(/schedule\(1\)/);
  });
});

describe("with the adaptive margin", () => {
  const steep = model({ variables: free, minimize: "1000*(x + y)", subjectTo: ["x^2 + y^2 <= 2"] });

  test.each([
    ["increasing", { schedule: increasing() }],
    ["geometric", { schedule: geometric({ steps: 5 }) }],
    ["one step", { schedule: singleStep() }],
    ["an exact penalty", { penalty: powerSum({ exponent: 1 }), minimizer: levelBundle() }],
  ])("needs no constants: %s", (_, parts) => {
    const { status, objective } = run({ ...adaptive, ...parts }, steep, 1e-3);
    expect(status).toBe("solved");
    expect(objective + 2000).toBeLessThan(1e-3);
  });

  test("a coupled penalty handles a range and a bound", () => {
    const problem = model({
      variables: { x: {}, y: {}, z: { min: 1 } },
      minimize: "x - 2*y + z",
      subjectTo: ["-1 <= x <= 4", "-3 <= y <= 2"],
    });
    const result = run({ ...adaptive, penalty: normPenalty({ order: 3 }) }, problem, 1e-6);
    expect(result.status).toBe("solved");
    expect(result.objective + 4).toBeLessThan(1e-6);
    expect(result.y).toEqual([expect.closeTo(-1, 4), expect.closeTo(2, 4)]);
  });

  test.each([
    ["solved", { minimize: "(x - 1)^2 + y^2" }],
    ["infeasible", { minimize: "x", subjectTo: ["x^2 + y^2 <= 1", "x + y >= 3"] }],
    ["unbounded", { minimize: "y - x", subjectTo: ["y >= 1"] }],
  ])("ends as %s", (status, parts) => {
    expect(run(adaptive, model({ variables: free, ...parts })).status).toBe(status);
  });
});

describe("claims no more than it knows", () => {
  const opaque = { ...disc, analysis: undefined };

  test("a sampled constant gives no theorem", () => {
    const margin = fromSigma({ lipschitz: "sampled", sigma });
    expect(run({ margin }).certificate.kind).toBe("duality");
    const { certificate } = run({ margin }, opaque);
    expect(certificate.bound).toBeNull();
    expect(certificate.assumptions.map((a) => a.basis)).toEqual(["sampled", "declared"]);
  });

  test("a derived L is marked as derived", () => {
    const { assumptions } = run({ margin: fromSigma({ sigma }) }).certificate;
    expect(assumptions.find((a) => /Lipschitz constant 1.414/.test(a.statement)).basis).toBe(
      "derived",
    );
    expect(() => run({ margin: fromSigma({ sigma }) }, opaque)).toThrow(/cannot be derived/);
  });

  test("an ε below doubles is reported, with one that works", () => {
    const { status, message } = run({}, opaque, 1e-9);
    expect(status).not.toBe("solved");
    const [, reachable] = message.match(/double precision cannot .* ε = (\S+) can be reached/);
    expect(run({}, opaque, Number(reachable)).status).toBe("solved");
  });

  test("a margin that is too wide is not solved", () => {
    const { status, message } = run({ margin: fixedMargin({ size: 0.1 }) });
    expect(status).not.toBe("solved");
    expect(message).toMatch(/margin 0.10/);
  });

  test("a minimizer that ends just inside D(p) does not hide the margin's cost", () => {
    const problem = model({ variables: { x: { start: 2 } }, minimize: "x", subjectTo: ["x >= 1"] });
    const exact = newton();
    const inside = {
      ...exact,
      *minimize(objective, start, goal) {
        const minimum = yield* exact.minimize(objective, start, goal);
        return { ...minimum, x: minimum.x.map((x) => x + 1e-9), error: 1e-9, proved: false };
      },
    };
    const parts = { ...adaptive, schedule: increasing({ firstWeight: 1e10 }), minimizer: inside };
    const { status, objective } = run(parts, { ...problem, analysis: undefined }, 1e-6);
    expect(status).toBe("solved");
    expect(objective - 1).toBeLessThan(1e-6);
  });

  test("an unfinished inner solve is not solved", () => {
    const valley = model({
      variables: { x: { start: -1 }, y: { start: 1 } },
      minimize: "100*(y - x^2)^2 + (1 - x)^2",
      subjectTo: ["x^2 + y^2 <= 9"],
    });
    const minimizer = gradientDescent({ maxIterations: 2 });
    expect(run({ ...adaptive, minimizer }, valley).status).toBe("stopped");
  });

  test("f + C·V unbounded below is not an unbounded problem", () => {
    const parts = { variables: { x: { start: 3 } }, subjectTo: ["x^2 <= 1"] };
    const result = run(adaptive, model({ ...parts, minimize: "-100*x^4" }));
    expect(result).toMatchObject({ status: "solved", objective: expect.closeTo(-100, 1) });
    const hopeless = run(
      adaptive,
      model({ ...parts, variables: { x: { start: 1e9 } }, minimize: "-x^8" }),
    );
    expect(hopeless.message).toMatch(/^Failed: f \+ C·V is unbounded below/);
  });
});

test("refuses parts that cannot work together", () => {
  const kinked = { ...printed, penalty: powerSum({ exponent: 1 }) };
  expect(() => penaltyMethod(kinked)).toThrow(/has kinks.*levelBundle/);
  expect(() => run({ ...kinked, minimizer: () => newton() })).toThrow(InputError);
  const equality = model({ variables: free, minimize: "x^2", subjectTo: ["x + y == 1"] });
  expect(() => run({}, equality)).toThrow(/equality.*augmentedLagrangian/);
});

test.each([
  geometric({ steps: 10 }),
  geometric({ steps: 4, firstWeight: 0.5, bound: "epsilon" }),
  singleStep(),
  increasing(),
])("$name obeys the laws of schedules", (schedule) => assertPenaltyScheduleLaws(schedule));
