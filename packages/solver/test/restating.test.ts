import {
  fallOver,
  mixedMethod,
  model,
  solve,
  sparseLdl,
  withLifting,
  withPresolve,
  withScaling,
} from "@inset/solver";
import { describe, expect, test } from "vitest";

const mixed = mixedMethod({ linearSolver: sparseLdl() });

/** The mixed method, noting each problem that it is given. */
function spy() {
  const seen = [];
  const run = (problem, task) => {
    seen.push(problem);
    return mixed.run(problem, task);
  };
  return { seen, method: { name: "spy", run } };
}

const sizeOf = ({ variables, constraints }) => [variables.lower.length, constraints.lower.length];
const near = (numbers) => numbers.map((number) => expect.closeTo(number, 4));

describe("presolve", () => {
  const cases = {
    "a singleton row": {
      variables: { x: {}, y: {} },
      minimize: "x^2 + (y - 1)^2",
      subjectTo: ["-2*x <= -4", "x >= 1"],
      size: [2, 0],
      x: [2, 1],
      y: [2, 0],
    },
    "a chain of fixings": {
      variables: { x: {}, y: {}, z: {} },
      minimize: "x + 2*y + z^2",
      subjectTo: ["x + y == 3", "2*x == 2"],
      size: [1, 0],
      x: [1, 2, 0],
      y: [-2, 0.5],
    },
    "a duplicate that is tighter": {
      variables: { x: {}, y: {} },
      minimize: "x^2 + y^2",
      subjectTo: ["x + y >= 1", "-3*x - 3*y <= -6"],
      size: [2, 1],
      x: [1, 1],
      y: [0, 2 / 3],
    },
    "opposing rows": {
      variables: { x: {}, y: {} },
      minimize: "x^2 + y^2",
      subjectTo: ["x + y <= 2", "x + y >= 2"],
      size: [2, 1],
      x: [1, 1],
      y: [0, -2],
    },
    "a forcing row": {
      variables: { x: { min: 0 }, y: { min: 0 }, z: {} },
      minimize: "z^2 - x - 6*y",
      subjectTo: ["x + 2*y <= 0"],
      size: [1, 0],
      x: [0, 0, 0],
      y: [3],
    },
    "a redundant row": {
      variables: { x: { min: 0, max: 1 }, y: { min: 0, max: 1 } },
      minimize: "x - y",
      subjectTo: ["x + y <= 2"],
      size: [2, 0],
      x: [0, 1],
      y: [0],
    },
  };

  test.each(Object.entries(cases))(
    "removes %s and restores its multiplier",
    (_, { size, x, y, ...definition }) => {
      const { seen, method } = spy();
      const result = solve(model(definition), { method: withPresolve(method), epsilon: 1e-10 });
      expect(sizeOf(seen[0])).toEqual(size);
      expect(result).toMatchObject({ status: "solved", x: near(x), y: near(y) });
    },
  );

  test("keeps a bound from a row on the safe side of rounding", () => {
    for (let slope = 1; slope < 200; slope++) {
      const { seen, method } = spy();
      const problem = model({
        variables: { x: {} },
        maximize: "x",
        subjectTo: [`${slope / 10}*x + 0.3 <= 0.7`],
      });
      solve(problem, { method: withPresolve(method) });
      expect((slope / 10) * seen[0].variables.upper[0] + 0.3).toBeLessThanOrEqual(0.7);
    }
  });

  test("hands over the same patterns for new parameters, so the ordering is reused", () => {
    const problem = model({
      variables: { x: {}, y: {}, z: { min: 1, max: 1 } },
      parameters: { limit: 1 },
      minimize: "x^2 + y^2 + x*z",
      subjectTo: ["x + y + z >= limit"],
    });
    const { seen, method } = spy();
    for (const limit of [2, 3])
      solve(problem.withParameters({ limit }), { method: withPresolve(method) });
    expect(seen[1].jacobian).toBe(seen[0].jacobian);
    expect(seen[1].hessian().pattern).toBe(seen[0].hessian().pattern);
  });
});

describe("scaling", () => {
  test("reports the point, the multipliers and the bound in the user's units", () => {
    const problem = model({
      variables: { x: {}, y: {} },
      minimize: "1e9*(1e-8*x + y)",
      subjectTo: ["1e-6*((1e-8*x)^2 + y^2) <= 2e-6"],
    });
    const { status, x, y, certificate } = solve(problem, { method: withScaling(mixed) });
    expect(status).toBe("solved");
    expect([x[0] / 1e8, x[1], y[0] / 1e15, certificate.bound / 1e9]).toEqual(
      near([-1, -1, 0.5, -2]),
    );
  });

  test("leaves a well-scaled problem alone", () => {
    const { seen, method } = spy();
    const problem = model({
      variables: { x: { start: 1 } },
      minimize: "exp(x) - 2*x",
      subjectTo: ["x^2 <= 9"],
    });
    solve(problem, { method: withScaling(method) });
    expect(seen[0].variables).toBe(problem.variables);
  });
});

test("lifting hides the added variables, and proves an optimum on a kink", () => {
  const { seen, method } = spy();
  const result = solve(model({ variables: { x: {} }, minimize: "abs(x - 1) + x/2" }), {
    method: withLifting(method),
  });
  expect(sizeOf(seen[0])[0]).toBe(2);
  expect(result).toMatchObject({
    status: "solved",
    x: near([1]),
    y: [],
    certificate: { kind: "duality" },
  });
});

describe("falling over", () => {
  const disc = model({
    variables: { x: {}, y: {} },
    minimize: "x + y",
    subjectTo: ["x^2 + y^2 <= 2"],
  });

  test("leaves the second method idle when the first succeeds", () => {
    const { seen, method } = spy();
    expect(solve(disc, { method: fallOver(mixed, method) }).status).toBe("solved");
    expect(seen).toEqual([]);
  });

  test("runs it when the first gives up", () => {
    const hasty = mixedMethod({ linearSolver: sparseLdl(), maxIterations: 1 });
    expect(solve(disc, { method: hasty }).status).toBe("stopped");
    expect(solve(disc, { method: fallOver(hasty, mixed) }).status).toBe("solved");
  });
});
