import { runMethod } from "@inset/certify";
import { lbfgs, newton } from "@inset/minimizers";
import { model } from "@inset/model";
import { shiftedPenaltyMethod } from "@inset/penalty-method";
import { knownProblems } from "@inset/testing";
import fc from "fast-check";
import { expect, test } from "vitest";

const free = { x: {}, y: {} };
const method = shiftedPenaltyMethod({ minimizer: newton() });
const run = (parts, options?) => runMethod(method, model({ variables: free, ...parts }), options);

test.each([newton(), lbfgs()])("solves random convex problems with $name", (minimizer) => {
  const problems = knownProblems({ bounds: ["none", "some", "all"], maxEqualities: 2 });
  const solves = ({ problem, optimum }) => {
    const { status, objective, epsilon } = runMethod(shiftedPenaltyMethod({ minimizer }), problem);
    expect(status).toBe("solved");
    expect(Math.abs(objective - optimum.value)).toBeLessThanOrEqual(epsilon);
  };
  fc.assert(fc.property(problems, solves), { seed: 1, numRuns: 150 });
});

const mixed = {
  minimize: "(x - 3)^2 + (y - 3)^2",
  subjectTo: ["x - y == 1", "-5 <= x + y <= 3"],
};

test("finds the multipliers of an equality and a range", () => {
  const { status, x, y } = run(mixed);
  expect(status).toBe("solved");
  expect([...x, ...y]).toEqual([2, 1, -1, 3].map((value) => expect.closeTo(value, 5)));
});

test("a warm start saves steps", () => {
  const cold = run(mixed);
  const warm = run(mixed, { warmStart: cold });
  expect(warm.status).toBe("solved");
  expect(warm.counts.iterations).toBeLessThan(cold.counts.iterations / 2);
});

test("drops the margins that leave no room, and keeps the others", () => {
  const { status, x, violations } = run({
    variables: { ...free, z: {} },
    minimize: "(x - 1)^2 + (y - 2)^2 - z",
    subjectTo: ["x + 3*y <= 0.7", "x + 3*y >= 0.7", "z^2 <= 2"],
  });
  expect(status).toMatch(/solved/);
  expect(violations.inequality).toBeLessThan(1e-14);
  expect(x[0]).toBeCloseTo(0.37, 6);
  expect(x[2] ** 2).toBeLessThan(2 - 1e-12);
});

test("comes within ε at a cusp, where no multipliers exist", () => {
  const { status, objective } = run({
    minimize: "x + y^2",
    subjectTo: ["y <= (x - 1)^3", "-y <= (x - 1)^3"],
  });
  expect(status).toMatch(/solved/);
  expect(objective).toBeCloseTo(1, 6);
});

test("a variable that is flat beside a steep one is not left behind", () => {
  const { status, objective } = run({
    variables: { a: { min: 1e-12, max: 1e-6, start: 1e-8 }, b: { min: 1e3, max: 1e8, start: 5e5 } },
    minimize: "1e9*a + 4e-6*b",
    subjectTo: ["a*b >= 0.004"],
  });
  expect(status).toBe("solved");
  expect(objective - 8).toBeLessThan(1e-6);
});

test("names the rows in conflict", () => {
  const subjectTo = { disc: "x^2 + y^2 <= 1", idle: "x <= 5", line: "x*y == 3" };
  const result = run({ variables: { x: { start: 1 }, y: { start: 2 } }, minimize: "x", subjectTo });
  expect(result).toMatchObject({ status: "infeasible", conflict: ["disc", "line"] });
});

test("tells an unbounded problem from a weight that is too small", () => {
  expect(run({ minimize: "y - x", subjectTo: ["y >= 1"] }).status).toBe("unbounded");
  const slow = {
    variables: { x: { min: 1 }, y: {} },
    minimize: "y^2 - log(x)",
    subjectTo: ["y <= x"],
  };
  expect(run(slow).status).toBe("unbounded");
  const concave = {
    variables: { x: { start: 0.01 } },
    minimize: "-1000*x^2",
    subjectTo: ["-1 <= x + 0 <= 2"],
  };
  expect(run(concave)).toMatchObject({ status: "solved", objective: expect.closeTo(-4000, 3) });
});

test("an unfinished inner solve is not solved", () => {
  const problem = model({
    variables: { x: { start: -12 }, y: { start: 10 } },
    minimize: "1e4*(y - x^2)^2 + (1 - x)^2",
  });
  const hasty = shiftedPenaltyMethod({ minimizer: lbfgs({ maxIterations: 1 }) });
  expect(runMethod(hasty, problem).status).toBe("stopped");
});

test("a lower feasible point refutes a minimizer's estimate", () => {
  const ends = [{ at: 1, error: Infinity }];
  const overconfident = {
    ...newton(),
    *minimize(objective) {
      const { at, error } = ends.pop() ?? { at: 2, error: 0 };
      const x = Float64Array.of(at);
      yield x;
      return { status: "stalled", x, value: objective.value(x), error, proved: false };
    },
  };
  const problem = model({ variables: { x: { start: 3 } }, minimize: "x^2" });
  const result = runMethod(shiftedPenaltyMethod({ minimizer: overconfident }), {
    ...problem,
    analysis: undefined,
  });
  expect(result).toMatchObject({ status: "failed", objective: 1 });
});

test("a cold start leaves a bound at which every derivative vanishes", () => {
  const { status, objective } = run({
    variables: { x: { min: 0 }, y: { min: 0 }, z: { min: 0 } },
    minimize: "-x*y*z",
    subjectTo: ["x^2 + y^2 + z^2 <= 3"],
  });
  expect([status, objective]).toEqual(["solved", expect.closeTo(-1, 6)]);
});
