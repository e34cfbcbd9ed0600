import { model, solve } from "@inset/solver";
import { expect, test } from "vitest";

const near = (value, digits = 4) => expect.closeTo(value, digits);

// The row holds y at 1 with the multiplier 2, which then presses x onto its lower bound.
const cost = "(x - 1)^2 + (y - 2)^2 + (v - 4)^2 + fixed^2";
const variables = { x: { min: 1, max: 7 }, y: {}, v: { max: 2 }, fixed: { min: 3, max: 3 } };
const pressed = model({ variables, minimize: cost, subjectTo: ["x + y <= 2"] });

test.each(["auto", "penalty", "barrier"])(
  "%s gives them the signs of y in either sense",
  (method) => {
    const negated = model({ variables, maximize: `-(${cost})`, subjectTo: ["x + y <= 2"] });
    for (const problem of [pressed, negated]) {
      const { z, boundMultipliers } = solve(problem, { method });
      expect(z).toEqual([near(-2, 3), 0, near(4, 3), near(-6, 3)]);
      expect(boundMultipliers).toEqual({ x: z[0], y: 0, v: z[2], fixed: z[3] });
    }
  },
);

test("they have the shapes of the values, in the model's own units", () => {
  const { boundMultipliers } = solve(
    model({ variables: { v: { size: 300, min: 1e-4 } }, minimize: "1e6 * sum(v)" }),
  );
  expect(boundMultipliers.v).toEqual(Array(300).fill(near(-1e6)));
});

test("a row that presolve turns into a bound keeps its own multiplier", () => {
  const { y, z } = solve(
    model({ variables: { x: { min: 0 } }, minimize: "3*x + x^2", subjectTo: ["2*x >= 2"] }),
  );
  expect([y, z]).toEqual([[near(-2.5)], [near(0)]]);
});

test.each([
  ["max(a, b) - b/2", [-0.5, 0]],
  ["max(b, a) - b/4", [-0.75, 0]],
  ["abs(a - b) + b/4", [-0.25, 0]],
  ["max(a, b) + b^2", [-1, 0]],
  ["norm(a, b + 6)", [-Math.SQRT1_2, -Math.SQRT1_2]],
  ["max(norm(a, b + 6), a + b)", [-Math.SQRT1_2, -Math.SQRT1_2]],
  ["a + abs(b)", [-1, 0]],
])("with the kinks of %s, they are the rates at which the optimum moves", (minimize, rates) => {
  const { z } = solve(model({ variables: { a: { min: 1 }, b: { min: -5, max: 5 } }, minimize }));
  expect(z).toEqual(rates.map((rate) => near(rate)));
});

test("a run that stops early claims none", () => {
  expect(solve(pressed, { maxIterations: 0 })).toMatchObject({
    status: "stopped",
    z: [0, 0, 0, 0],
  });
});

test("a warm start that has only them recovers the multipliers of the rows", () => {
  const problem = model({
    variables,
    minimize: cost,
    subjectTo: ["1000*(x + y) <= 2000", "y - v >= -50", "x*y + v == 3"],
  });
  const seen = [];
  const method = {
    name: "spy",
    *run(_, { start, multipliers }) {
      yield start;
      seen.push(...multipliers);
      return { kind: "stopped", reason: "seen", x: start, multipliers };
    },
  };
  // ∇f is (0, −2, −4, 6) here.
  solve(problem, { method, warmStart: { x: [1, 1, 2, 3], z: [-2, 0, 3, -6] } });
  expect(seen).toEqual([near(0.001, 9), 0, near(1, 9)]);
});

test("a warm start checks them", () => {
  const { x, y } = solve(pressed);
  expect(solve(pressed, { warmStart: { x, y, z: [-Infinity, 0, 4, 0] } }).status).toBe("solved");
  expect(() => solve(pressed, { warmStart: { x, y, z: [1] } })).toThrow("warmStart.z: must have 4");
  expect(() => solve(pressed, { warmStart: { x, z: [0, NaN, 0, 0] } })).toThrow("warmStart.z[1]");
});

test("relativeEpsilon is a share of the objective", () => {
  const { status, epsilon } = solve(pressed, { relativeEpsilon: 1e-10 });
  expect([status, epsilon]).toEqual(["solved", near(14e-10, 15)]);
  expect(() => solve(pressed, { relativeEpsilon: 0 })).toThrow("relativeEpsilon");
});
