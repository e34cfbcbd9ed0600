import { parseResult, stringifyResult } from "@inset/formats";
import { fromCallbacks, interiorPoint, model, solve } from "@inset/solver";
import { assertMethodLaws } from "@inset/testing";
import { describe, expect, test, vi } from "vitest";
import { multistart } from "../src/index.js";

const search = (definition, options = {}, limits = {}) =>
  solve(model(definition), { method: multistart({ starts: 24, ...options }), ...limits });
const rounded = (optima) => optima.map(({ x }) => x.map((value) => value.toFixed(2)).join()).sort();

/** Its start lies in the higher of two basins. The lower is at −1.0356, with f = −0.30543. */
const wells = { variables: { x: { start: 1 } }, minimize: "(x^2 - 1)^2 + 0.3*x" };
const HIMMELBLAU = ["-2.81,3.13", "-3.78,-3.28", "3.00,2.00", "3.58,-1.85"];

test("it keeps the laws of a method", () => {
  assertMethodLaws(multistart({ starts: 3 }), { runs: 5, problems: { maxEqualities: 2 } });
});

describe("the answer", () => {
  test("is the best of the optima, and is claimed to be local", () => {
    expect(solve(model(wells)).x[0]).toBeGreaterThan(0);
    const { status, objective, certificate, optima } = search(wells);
    expect([status, certificate.kind, certificate.bound]).toEqual(["solved", "local", null]);
    expect(objective).toBeCloseTo(-0.30543, 5);
    expect(optima.map(({ x }) => x[0].toFixed(2))).toEqual(["-1.04", "0.96"]);
    expect(optima[0].count + optima[1].count).toBe(24);
  });

  test("and its list are in the user's sense", () => {
    const { optima } = search({ variables: wells.variables, maximize: `5 - (${wells.minimize})` });
    expect(optima.map(({ objective }) => objective.toFixed(3))).toEqual(["5.305", "4.706"]);
  });

  test.for([
    ["half-bounded", { min: 0, start: 1 }, "-exp(-(x - 1)^2) - 2*exp(-((x - 300)/60)^2)", 300],
    ["tiny", { start: 1e-7 }, "((1e7*x)^2 - 1)^2 + 3e6*x", -1.0356e-7],
    ["huge", { start: 1e7 }, "((x/1e7)^2 - 1)^2 + 3e-8*x", -1.0356e7],
    ["in a vast range", { min: 1e-9, max: 1e9, start: 9 }, "(log(x)^2 - 9)^2 + log(x)", 0.0491],
  ])("is found for a variable that is %s", ([, x, minimize, best]) => {
    expect(search({ variables: { x }, minimize }).x[0] / best).toBeCloseTo(1, 2);
  });

  test("is found where only the constraints bound the variables", () => {
    const { x } = search({
      variables: { x: { start: 1 } },
      minimize: "-((x - 1000)/1000)^2",
      subjectTo: ["x^2 <= 9e6", "x^3 >= -1"],
    });
    expect(x[0]).toBeCloseTo(3000, 2);
  });

  test("is the best even where inequalities leave it no interior", () => {
    const subjectTo = ["x^2 + y^2 <= 2.1", "x^2 + y^2 >= 2.1"];
    const variables = { x: { start: 1.4 }, y: { start: 0.1 } };
    const { objective } = search({ variables, minimize: "0.3*x - x^2", subjectTo });
    expect(objective).toBeCloseTo(-2.1 - 0.3 * Math.sqrt(2.1), 5);
  });

  test("comes from a method of the user's", () => {
    const { objective, method } = search(wells, { method: interiorPoint() });
    expect([objective, method]).toEqual([
      expect.closeTo(-0.30543),
      expect.stringMatching(/interior/),
    ]);
  });

  test("survives JSON", () => {
    const result = search(wells);
    expect(parseResult(stringifyResult(result))).toEqual(result);
  });
});

describe("the list of optima", () => {
  test("has every root, though the first is proved optimal", () => {
    const minimize = "(x^2 + y - 11)^2 + (x + y^2 - 7)^2";
    const { optima, certificate } = search({ variables: { x: {}, y: {} }, minimize });
    expect([rounded(optima), certificate.bound]).toEqual([HIMMELBLAU, 0]);
  });

  test("is found for callbacks, which are called within their bounds", () => {
    const minimize = ([x, y]) => {
      expect(x).toBeGreaterThanOrEqual(-5);
      return (x * x + y - 11) ** 2 + (x + y * y - 7) ** 2;
    };
    const problem = fromCallbacks({ start: [0, 0], min: [-5, -Infinity], minimize });
    expect(rounded(solve(problem, { method: multistart({ starts: 24 }) }).optima)).toEqual(
      HIMMELBLAU,
    );
  });

  test("counts a flat valley once, and keeps apart what a constraint parts", () => {
    const variables = { x: { min: -2, max: 2 }, y: { min: -2, max: 2 } };
    expect(search({ variables, minimize: "(x^2 - 1)^2 + 0*y" }).optima).toHaveLength(2);
    const parted = { variables, minimize: "y^2 + 1", subjectTo: ["x^2 >= 1"] };
    expect(search(parted).optima).toHaveLength(2);
  });
});

test("a seed decides the starts", () => {
  const path = (seed) => search(wells, { seed }, { trace: true }).trace.map((t) => t.objective);
  expect(path(5)).toEqual(path(5));
  expect(path(5)).not.toEqual(path(6));
});

describe("the search ends", () => {
  const variables = { x: {}, y: {} };

  test.for([
    ["solved", ["x^2 + y^2 <= 2"]],
    ["infeasible", ["x^2 + y^2 <= 2", "x >= 2"]],
  ])("at once when a problem is proved to be %s", ([status, subjectTo]) => {
    const result = search({ variables, minimize: "x + y", subjectTo });
    expect(result.status).toBe(status);
    expect(result.attempts.map(({ reason }) => reason)).not.toContain("start 2 of 24");
  });

  test("when a later start shows that the problem is unbounded", () => {
    const cubic = { variables: { x: { start: 1 } }, minimize: "x^3 - 3*x" };
    expect([solve(model(cubic)).status, search(cubic).status]).toEqual(["solved", "unbounded"]);
  });

  test("at a limit, with the best point and the optima so far", () => {
    const maxIterations = search(wells).counts.iterations >> 1;
    const { status, objective, optima } = search(wells, {}, { maxIterations });
    expect([status, optima.length]).toEqual(["stopped", 2]);
    expect(objective).toBeCloseTo(-0.30543, 5);
    expect(search(wells, { starts: 1e9 }, { timeLimit: 0.02 }).status).toBe("stopped");
  });
});

test("bad options are named", () => {
  expect(() => multistart({ starts: 0 })).toThrow(/^multistart.starts: must be a whole number/);
  expect(() => multistart({ seed: 0.5 })).toThrow(/^multistart.seed/);
  expect(() => multistart({ method: interiorPoint })).toThrow(/^multistart.method: must be a/);
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  multistart({ start: 3 });
  expect(warn.mock.calls.join()).toMatch(/multistart.start is not an option.*starts/);
  warn.mockRestore();
});
