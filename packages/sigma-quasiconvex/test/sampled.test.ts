import { model } from "@inset/model";
import { sampledSigma } from "@inset/sigma-quasiconvex";
import { assertSigmaLaws } from "@inset/testing";
import { expect, test } from "vitest";
import { LevelSet } from "../src/level-set.js";

const problemOf = (subjectTo, variables = { x: {}, y: {} }) =>
  model({ variables, minimize: "x", subjectTo });
const space = { x: {}, y: {}, z: {} };

test.each([
  { rows: ["x^2 + y^2 <= 25"], from: [6, 8], nearest: [3, 4] },
  { rows: ["x^2/4 + y^2 <= 2"], from: [3, 3], nearest: [2, 1] },
  { rows: ["x + 10*y <= 1", "x - 10*y <= 1"], from: [3, 5], nearest: [1, 0] },
  { rows: ["x^2 + y^2 <= 25"], variables: { x: { max: 3 }, y: {} }, from: [9, 6], nearest: [3, 4] },
  {
    rows: ["x + y + z <= 3", "x - y <= 0.5", "z >= -1"],
    variables: space,
    from: [5, 2, 2],
    nearest: [1.75, 1.25, 0],
  },
])("projects $from on $rows", ({ rows, variables, from, nearest }) => {
  const set = new LevelSet(problemOf(rows, variables), new Float64Array(from.length), 0);
  const distanceTo = (x) => Math.hypot(...from.map((entry, j) => entry - x[j]));
  const share = distanceTo(set.project(Float64Array.from(from))) / distanceTo(nearest);
  expect(share).toBeGreaterThan(0.998);
  expect(share).toBeLessThan(1 + 1e-9);
});

test.each([
  { what: "a disc", rows: ["x^2 + y^2 <= 2"], exact: (t) => 2 * t + t * t },
  { what: "an ellipse", rows: ["x^2/4 + y^2 <= 2"], exact: (t) => t + (t * t) / 4 },
  {
    what: "a quasiconvex well",
    rows: ["1 - exp(-x^2 - y^2) <= 0.5"],
    exact: (t) =>
      Math.min(
        ...[0.5, 0.75].map((rest) => rest - Math.exp(-((Math.sqrt(-Math.log(rest)) + t) ** 2))),
      ),
  },
  {
    what: "a square, whose corners are worst",
    rows: ["x <= 1", "x >= -1", "y <= 1", "y >= -1"],
    exact: (t) => t / Math.SQRT2,
  },
  {
    what: "a half-plane, worst along a variable bound",
    rows: ["3*x + 4*y <= 1"],
    variables: { x: { min: -9, max: 9 }, y: { min: -9, max: 9 } },
    exact: (t) => 4 * t,
  },
])("comes near Theorem 1's infimum for $what", ({ rows, variables, exact }) => {
  const sigma = sampledSigma().estimate(problemOf(rows, variables));
  expect(sigma.basis).toBe("sampled");
  assertSigmaLaws(sigma);
  for (const distance of [1e-9, 1e-3, 0.1, 1]) {
    const share = sigma.value(distance) / exact(distance);
    expect(share).toBeGreaterThan(0.8);
    expect(share).toBeLessThan(1.1);
  }
});

test("the seed decides the result", () => {
  const problem = problemOf(["x^2/9 + y^2 <= 2"]);
  const estimate = (seed) => sampledSigma({ seed, samples: 4 }).estimate(problem).value(0.1);
  expect(estimate(5)).toBe(estimate(5));
  expect(estimate(5)).not.toBe(estimate(6));
});

test("never evaluates outside the bounds", () => {
  const problem = problemOf(["x^2 + y^2 <= 4"], { x: { min: 0.5 }, y: { max: 1 } });
  let outside = 0;
  const evaluate = (x, rows) => {
    if (!(x[0] >= 0.5 && x[1] <= 1)) outside++;
    return problem.evaluate(x, rows);
  };
  expect(
    sampledSigma()
      .estimate({ ...problem, evaluate })
      .value(1),
  ).toBeGreaterThan(0);
  expect(outside).toBe(0);
});

test.each([
  [["x + y <= 1"]],
  [["x - 2*y <= 1", "x - 2*y >= -1"]],
  [["sqrt(x^2 + y^2) - x <= 1"]],
  [["sqrt(x^2 + y^2) - 0.6*x + 0.8*y <= 1"]],
])("reports that %j is unbounded", (rows) => {
  expect(() => sampledSigma().estimate(problemOf(rows))).toThrow("needs a bounded level set");
});

test.each([1e-8, 1, 1e8])("takes a long, slanted ellipsoid of size %d for bounded", (size) => {
  const row = `(x + y + z)^2/1e6 + (x - y)^2 + (y - z)^2 <= ${size ** 2}`;
  const sigma = sampledSigma({ samples: 2 }).estimate(problemOf([row], space));
  expect(sigma.value(size)).toBeGreaterThan(0);
});

test("says so when no row ever binds", () => {
  const problem = problemOf(["x <= 9"], { x: { min: 0, max: 1 } });
  expect(() => sampledSigma().estimate(problem)).toThrow("found no point");
});
