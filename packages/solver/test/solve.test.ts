import { fromCallbacks, InputError, model, solve, solveAsync } from "@inset/solver";
import { expect, test } from "vitest";

const hanging = model({
  variables: { x: { size: 20, min: -1, max: 1 } },
  parameters: { pull: 1 },
  minimize: ({ x, pull }) => x.exp().sum().minus(x.at(0).times(pull).times(9)),
  subjectTo: ({ x }) => [x.square().sum().atMost(4)],
});

test("a warm start saves iterations, and ends at the same optimum", () => {
  const changed = hanging.withParameters({ pull: 1.01 });
  const cold = solve(changed);
  const warm = solve(changed, { warmStart: solve(hanging) });
  expect(warm.status).toBe("solved");
  expect(warm.counts.iterations).toBeLessThan(cold.counts.iterations / 2);
  expect(Math.abs(warm.objective - cold.objective)).toBeLessThan(cold.epsilon);
});

test("a misleading warm start does no harm", () => {
  const warm = solve(hanging, { warmStart: { x: Array(20).fill(1), y: [-1e6] } });
  expect(warm.status).toBe("solved");
  expect(Math.abs(warm.objective - solve(hanging).objective)).toBeLessThan(warm.epsilon);
});

test("a problem too large for a dense Hessian is solved from gradients alone", () => {
  const n = 600;
  const problem = fromCallbacks({
    start: Array(n).fill(0),
    minimize: (x) => x.reduce((sum, value) => sum + (value - 2) ** 2, 0),
    gradient: (x) => x.map((value) => 2 * (value - 2)),
    subjectTo: [
      {
        value: (x) => x.reduce((sum, value) => sum + value),
        jacobian: (x) => x.map(() => 1),
        max: n,
      },
    ],
  });
  expect(problem.hessian).toBeUndefined();
  const result = solve(problem);
  expect(result.status).toBe("solved");
  expect(result.objective - n).toBeGreaterThanOrEqual(0);
  expect(result.objective - n).toBeLessThanOrEqual(result.epsilon);
});

test("the asynchronous form gives the same answer", async () => {
  expect((await solveAsync(hanging)).x).toEqual(solve(hanging).x);
});

test("an ε below rounding is not claimed", () => {
  const result = solve(hanging, { epsilon: 1e-18 });
  expect(result.status).toBe("almost-solved");
  expect(result.message).toContain("exceeds ε");
  expect(result.objective).toBeCloseTo(solve(hanging).objective, 5);
});

test.each([
  [{ method: "newton" }, 'method: "newton" is not a preset'],
  [{ method: "constructor" }, "is not a preset"],
  [{ method: {} }, "method: must be a method"],
  [{ tolerance: 1e-6 }, "tolerance: is not an option"],
  [{ epsilon: 0 }, "epsilon: must be a finite number above 0"],
  [{ timeLimit: "5" }, 'timeLimit: must be a number at least 0, but is "5"'],
  [{ warmStart: { x: [1] } }, "warmStart.x: must have 20 entries"],
  [
    { warmStart: { x: Array(20).fill(0), y: [Number.NaN] } },
    "warmStart.y[0]: must be a finite number",
  ],
])("refuses %j", (options, message) => {
  expect(() => solve(hanging, options)).toThrow(InputError);
  expect(() => solve(hanging, options)).toThrow(message);
});

test("refuses a definition that was not passed through model()", () => {
  expect(() => solve({ variables: { x: {} }, minimize: "x^2" })).toThrow(
    "problem: must be a problem",
  );
});

test.each(["barrier", "penalty"])(
  "the %s preset finds a start where the functions are defined",
  (method) => {
    const problem = model({ variables: { x: {}, y: {} }, minimize: "x + y - log(x) - log(y - 3)" });
    expect(solve(problem, { method })).toMatchObject({
      status: "solved",
      objective: expect.closeTo(5, 6),
    });
  },
);
