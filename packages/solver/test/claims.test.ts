// One small model for each kind of claim that is easy to get wrong.
import * as inset from "@inset/solver";
import { describe, expect, test } from "vitest";

const { fromCallbacks, model, solve } = inset;
const free = {};

function expectSolved(definition, optimum, options = {}) {
  const result = solve(definition.evaluate ? definition : model(definition), options);
  expect(result.status, result.message).toBe("solved");
  expect(Math.abs(result.objective - optimum)).toBeLessThanOrEqual(result.epsilon);
}

describe("a theorem bound", () => {
  const sigma = inset.linearSigma({ slack: 0.5, radius: 4 });
  const methodWith = (minimizer, margin = inset.fromSigma({ lipschitz: 3, sigma })) =>
    inset.penaltyMethod({
      penalty: inset.powerSum(),
      margin,
      schedule: inset.geometric({ steps: 4 }),
      minimizer,
    });
  const bowl = {
    start: [0, 0],
    min: -2,
    max: 2,
    convex: true,
    modulus: 2,
    minimize: ([x, y]) => (x - 1) ** 2 + y * y,
    gradient: ([x, y]) => [2 * (x - 1), 2 * y],
    subjectTo: [{ value: ([x]) => x, jacobian: () => [1, 0], max: 0.5 }],
  };
  /** Ends where `newton` does, but with another account of its error. */
  const reporting = (account) => ({
    name: "reporting",
    needs: "twice-differentiable",
    *minimize(...request) {
      return { ...(yield* inset.newton().minimize(...request)), ...account };
    },
  });
  /** The method's own outcome when duality gives no bound. */
  function outcomeWithoutDuality(problem, method) {
    const outcomes = [];
    function* run(given, task) {
      outcomes.push(yield* method.run(given, { ...task, prove: () => undefined }));
      return outcomes[0];
    }
    solve(problem, { method: { name: method.name, run }, epsilon: 1e-3 });
    return outcomes[0];
  }

  test("stands on a proved inner error", () => {
    const { proof } = outcomeWithoutDuality(fromCallbacks(bowl), methodWith(inset.newton()));
    expect(proof.kind).toBe("theorem");
    expect(proof.bound).toBeLessThanOrEqual(0.25);
    expect(proof.bound).toBeGreaterThan(0.249);
  });

  test("does not stand on an estimated one", () => {
    const method = methodWith(reporting({ proved: false }));
    const outcome = outcomeWithoutDuality(fromCallbacks(bowl), method);
    expect(outcome).toMatchObject({ kind: "converged", proof: undefined });
  });

  test("does not stand on finite differences", () => {
    const problem = fromCallbacks({ ...bowl, gradient: undefined });
    const method = methodWith(reporting({ proved: true, error: 0 }));
    expect(outcomeWithoutDuality(problem, method).proof).toBeUndefined();
  });

  test("needs a point of the inset set", () => {
    const subjectTo = [{ value: ([x]) => x * x, jacobian: ([x]) => [2 * x, 0], max: 1e-5 }];
    const problem = fromCallbacks({
      ...bowl,
      minimize: () => 0,
      gradient: () => [0, 0],
      subjectTo,
    });
    const margin = { name: "too deep", prepare: () => () => ({ size: 1e-4, cost: 1e-4 }) };
    const outcome = outcomeWithoutDuality(problem, methodWith(inset.newton(), margin));
    expect(outcome).toMatchObject({ kind: "converged", proof: undefined });
  });

  test("allows for a minimizer that wrongly reports no error", () => {
    const early = { ...reporting({ x: Float64Array.of(0, 0), error: 0, proved: true }) };
    const { certificate } = solve(fromCallbacks(bowl), { method: methodWith(early), epsilon: 2 });
    expect(certificate.bound ?? -Infinity).toBeLessThanOrEqual(0.25);
  });

  test.each([inset.newton(), inset.levelBundle()])(
    "is not drawn by $name from a zero gradient that is no subgradient",
    (minimizer) => {
      const problem = model({
        variables: { a: { min: 0, max: 2 }, b: { min: 0, max: 2 } },
        minimize: "-sqrt(a*b)",
        subjectTo: ["a + b <= 3"],
      });
      const { status, objective, certificate } = solve(problem, {
        method: methodWith(minimizer),
        epsilon: 1e-3,
      });
      expect(certificate.bound ?? -Infinity).toBeLessThanOrEqual(-1.5);
      expect(status === "solved" && objective > -1.499).toBe(false);
    },
  );
});

describe("solved", () => {
  test.each([
    ["a row", ["-1e25 <= 2*x + 1 <= -5"]],
    ["a duplicate row", ["x + y <= 40", "-1e22 <= 3*x + 3*y + 1 <= -8"]],
  ])("keeps the near limit of %s with a very wide range", (_, subjectTo) => {
    const variables = { x: { min: -9, max: 9 }, y: { min: 0, max: 1 } };
    expectSolved({ variables, minimize: "x^2 + y", subjectTo }, 9);
  });

  test.each(["auto", "penalty"])("is not said by %s of a gentle slope in large units", (method) => {
    const variables = { idle: { min: 0, max: 1 }, grams: { min: 0, max: 5e10 } };
    expectSolved({ variables, minimize: "2 - 1e-10*grams" }, -3, { method });
  });

  test("leaves the tip of a geometric mean", () => {
    const variables = { x: { size: 3, min: 0 } };
    const definition = {
      variables,
      maximize: "(x[0]*x[1]*x[2])^(1/3)",
      subjectTo: ["sum(x) <= 6"],
    };
    expectSolved(definition, 2, { method: "penalty", warmStart: { x: [0, 0, 0], y: [0] } });
  });

  test("leaves a tip from which only a narrow cone falls", () => {
    const variables = { x: { min: 0, max: 1 }, y: { min: 0, max: 9 } };
    const definition = { variables, minimize: "3.9*x + y - 4*sqrt(x*y)" };
    expectSolved(definition, -0.1, { method: "penalty", warmStart: { x: [0, 0], y: [] } });
  });

  test("leaves the edge of a domain", () => {
    const definition = { variables: { y: { min: -4, max: 4 } }, minimize: "cos(y) - sqrt(y)" };
    const { status, x } = solve(model(definition), { warmStart: { x: [1e-80], y: [] } });
    expect(status).toBe("solved");
    expect(x[0]).toBeGreaterThan(3);
  });

  test("leaves the plateau of a saturated curve", () => {
    const t = [0, 1, 2, 3, 4, 5, 6];
    const definition = {
      variables: { top: { start: 4 }, centre: { start: -40 } },
      parameters: { t, seen: t.map((at) => 9 * Math.tanh(at - 3)) },
      minimize: "sum((top*tanh(t - centre) - seen - 1e-9)^2) + (top - 9)^2",
    };
    expectSolved(definition, 0);
  });

  test("is not said of a remote point that is feasible only by rounding", () => {
    const wide = { min: -1e20, max: 1e20 };
    const problem = model({
      variables: { x: wide, y: wide, z: { min: 2, max: 3 } },
      maximize: "y",
      subjectTo: ["y - x <= 1", "z + x - y <= 0"],
    });
    expect(solve(problem, { method: "penalty" }).status).toBe("infeasible");
  });
});

describe.each(["auto", "barrier", "penalty"])("unbounded, from %s,", (method) => {
  test.each([
    ["equalities", ["2*x + y == 1", "2*x + y == 3"]],
    ["inequalities", ["x + 1 <= y", "y <= x"]],
  ])("needs a feasible point among %s", (_, subjectTo) => {
    const problem = model({ variables: { x: free, y: free }, minimize: "x", subjectTo });
    expect(solve(problem, { method }).status).toBe("infeasible");
  });

  test.each([
    ["the objective turns", { minimize: "x*log(x) - 120*x + y^2" }],
    ["a bound ends a ray", { minimize: "y^2 - x", subjectTo: ["1e-70*x <= 1"] }],
    ["a logarithm ends a ray", { minimize: "y^2 - x", subjectTo: ["log(x) <= 90"] }],
    ["a parabola is cut", { maximize: "x", subjectTo: ["x^2 <= y", "1e-80*y <= 1"] }],
  ])("is not said where %s far out", (_, definition) => {
    const problem = model({ variables: { x: { min: 1 }, y: free }, ...definition });
    expect(solve(problem, { method, maxIterations: 300 }).status).not.toBe("unbounded");
  });
});

test("a point that phase one finds feasible only by rounding is no witness", () => {
  const at = (x) => ({ x: Float64Array.from(x), multipliers: new Float64Array(2) });
  function* run() {
    yield { ...at([1e20, 1e20]), weight: 1, margin: 0 };
    return { kind: "unbounded", ...at([1e20, 1e20]) };
  }
  const problem = fromCallbacks({
    start: [0, 0],
    maximize: ([x]) => x,
    subjectTo: [{ value: ([x, y]) => [x + 1 - y, y - x], max: 0 }],
  });
  expect(solve(problem, { method: { name: "remote", run } }).status).toBe("failed");
});

test("a kink is found from a start far up an exponential", () => {
  const definition = { variables: { x: free }, minimize: "max(exp(90 - x), x - 89)" };
  expectSolved(definition, 1);
});

test("a conflict found after lifting names rows of every size", () => {
  const problem = model({
    variables: { x: { min: 0 }, y: { min: 0 } },
    minimize: "max(x, 2*y)",
    subjectTo: { mass: "4e8*x + 5e8*y <= 4e8", idle: "x - y <= 50", parts: "x + y >= 2" },
  });
  expect(solve(problem)).toMatchObject({ status: "infeasible", conflict: ["mass", "parts"] });
});
