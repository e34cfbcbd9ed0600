import { createProver } from "@inset/certify";
import { model } from "@inset/model";
import { solve } from "@inset/solver";
import { knownProblems } from "@inset/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const RUNS = 300;
const at = (x, multipliers = []) => ({
  x: Float64Array.from(x),
  multipliers: Float64Array.from(multipliers),
});
const proverOf = (variables, minimize, ...subjectTo) =>
  createProver(model({ variables, minimize, subjectTo }));
const plane = { x: {}, y: {} };

describe("on problems with a known optimum", () => {
  const problems = knownProblems({ bounds: ["none", "some", "all"], maxEqualities: 2, spread: 10 });
  const noise = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 8, maxLength: 8 });
  const disturb = (values, size, by) =>
    values.map((value, j) => value + size * by[j % 8] * (Math.abs(value) + 0.1 * (j % 2)));

  test("no point or multipliers give a bound above it, or a conflict", () => {
    let proved = 0;
    const sizes = fc.constantFrom(0, 1e-12, 1e-8, 1e-4, 0.01, 1);
    const property = fc.property(problems, sizes, noise, noise, (known, size, forX, forY) => {
      const { x, multipliers, value } = known.optimum;
      const prover = createProver(model(known.definition));
      const point = at(disturb(x, size, forX), disturb(multipliers, size, forY));
      const proof = prover.bound(point, 1e-9 * Math.abs(value));
      expect(prover.infeasibility(point)).toBeUndefined();
      if (proof.kind === "none") return;
      proved++;
      expect(proof.bound).toBeLessThanOrEqual(value + 1e-14 * Math.abs(value));
    });
    fc.assert(property, { seed: 4, numRuns: RUNS });
    expect(proved).toBeGreaterThan(RUNS / 2);
  });

  test("it is usually proved from a point close by, though many have a line of optima", () => {
    let proved = 0;
    const unscaled = knownProblems({ bounds: ["none", "some"], maxEqualities: 2 });
    const property = fc.property(unscaled, noise, ({ definition, optimum }, by) => {
      const prover = createProver(model(definition));
      expect(prover.convexity().convex).toBe(true);
      const proof = prover.bound(at(disturb(optimum.x, 1e-12, by), optimum.multipliers), 1e-7);
      if (proof.bound >= optimum.value - 2e-7) proved++;
    });
    fc.assert(property, { seed: 4, numRuns: RUNS });
    expect(proved).toBeGreaterThan(0.8 * RUNS);
  });
});

test("tangents from nearby points prove a rotated cone, and never pass its optimum", () => {
  let proved = 0;
  const offset = fc.integer({ min: -9, max: 9 });
  const offsets = fc.array(offset, { minLength: 5, maxLength: 5 });
  const cases = [fc.constantFrom(1, 2, 5), fc.constantFrom(1e-12, 1e-7, 1e-5, 1e-3, 0.05), offsets];
  const property = fc.property(
    ...cases,
    fc.constantFrom(1e-7, 1e-3, 1),
    (k, size, by, tolerance) => {
      const variables = { x: { min: 0 }, y: { min: 0 }, z: {} };
      const prover = proverOf(variables, `x + ${k * k}*y - z`, "z^2/y - x <= 0", "z >= 1");
      const near = [k, 1 / k, 1, 1, 1 - 2 * k].map((value, j) => value * (1 + size * by[j]));
      const proof = prover.bound(at(near.slice(0, 3), near.slice(3)), tolerance);
      if (proof.kind === "none") return;
      proved++;
      expect(proof.bound).toBeLessThanOrEqual(2 * k - 1);
    },
  );
  fc.assert(property, { seed: 4, numRuns: RUNS });
  expect(proved).toBeGreaterThan(RUNS / 3);
});

describe("bounds", () => {
  const off = 1e-10;
  test.each([
    ["declared bounds", proverOf({ x: { min: 1, max: 2 } }, "x"), at([1 + off]), 1],
    ["curvature", proverOf(plane, "x + y", "x^2 + y^2 <= 2"), at([-1, off - 1], [0.5]), -2],
    ["local curvature", proverOf({ x: {} }, "log(exp(x) + 1) - x/2"), at([off]), Math.LN2],
    [
      "curvature across an equality",
      proverOf(plane, "(x - y)^2 + x - y", "x + y == 1"),
      at([0.25 + off, 0.75], [0]),
      -0.25,
    ],
    [
      "repaired multipliers",
      proverOf(plane, "x + y", "3*x + y >= 4", "x + 3*y >= 4"),
      at([1, 1], [off - 0.25, -0.25]),
      2,
    ],
    [
      "repaired multipliers, on a whole line of optima",
      proverOf(plane, "x + 2*y", "3*x + 6*y >= 3"),
      at([1, 0], [-1 / 3]),
      1,
    ],
    ["a row that acts as a bound", proverOf({ x: {} }, "1/x + x", "x >= 0.5"), at([1], [0]), 2],
    ["the range of a sum of squares", proverOf(plane, "(x*y - 1)^2"), at([1, 1 + off]), 0],
    [
      "a convex Lagrangian of a nonconvex problem",
      proverOf(plane, "x + y", "x^2 + y^2 == 2"),
      at([-1, -1], [0.5]),
      -2,
    ],
  ])("come from %s", (_, prover, point, optimum) => {
    const { bound } = prover.bound(point, 1e-8);
    expect(bound).toBeLessThanOrEqual(optimum);
    expect(bound).toBeGreaterThan(optimum - 1e-8);
  });

  test.each([
    ["a tiny slope", proverOf({ x: {}, y: {} }, "1e-20*x + y^2"), at([0, 0])],
    ["a slope that fades", proverOf({ x: { min: 1 } }, "-log(x)"), at([1e20])],
    [
      "rows that are parallel only to rounding",
      proverOf(plane, "x + 3*y", "0.1*x + 0.3*y >= 0"),
      at([0, 0], [-10]),
    ],
    [
      "a form that is convex only to rounding",
      proverOf(plane, "x^2 + 0.2*x*y + 0.00999999999999999*y^2"),
      at([0, 0]),
    ],
  ])("are refused for an unbounded problem with %s", (_, prover, point) => {
    expect(prover.bound(point, 1e-3).reason).toMatch(/finite bounds on x/);
  });

  test("are refused at a local optimum that is not global", () => {
    const prover = proverOf(plane, "x + y", "x^2 + y^2 == 2");
    expect(prover.bound(at([1, 1], [-0.5]), 1e-8).reason).toMatch(/not shown to be affine/);
  });

  test("ignore a multiplier of the wrong sign", () => {
    const prover = proverOf({ x: { min: 0, max: 1 } }, "x^2 - x", "x <= 0.75");
    expect(prover.bound(at([0.75], [-0.5]), 1).bound).toBeLessThanOrEqual(-0.25);
  });

  test("list the allowance for rounding when the problem does not know its own", () => {
    const problem = model({ variables: { x: { min: 1, max: 2 } }, minimize: "x" });
    const analysis = { basis: "declared", curvatures: () => ({ objective: "convex", rows: [] }) };
    const { bound, assumptions } = createProver({ ...problem, analysis }).bound(at([1]), 1e-8);
    expect(bound).toBeLessThan(1);
    expect(assumptions.map(({ basis }) => basis)).toEqual(["declared", "declared"]);
  });
});

test("convexity names the first function at fault", () => {
  expect(proverOf(plane, "x*y").convexity().reason).toBe(
    "the objective is not shown to be convex, because of the term x*y",
  );
  const subjectTo = { disc: "x^2 + y^2 <= 9", hole: "x^2 + y^2 >= 1" };
  const { reason } = createProver(
    model({ variables: plane, minimize: "x", subjectTo }),
  ).convexity();
  expect(reason).toBe('constraint "hole" is not shown to be concave, because of the term x^2');
});

describe("infeasibility", () => {
  test("by propagation names only the rows that are needed", () => {
    const rows = ["x + y <= 100", "x^2 + y^2 <= 1", "x - y <= 50", "x + y >= 3"];
    expect(proverOf(plane, "x", ...rows).infeasibility().rows).toEqual([1, 3]);
  });

  test("is not claimed for the rounding of decimals", () => {
    const prover = proverOf({ x: { min: 0.1 }, y: { min: 0.2 } }, "x", "x + y <= 0.3");
    expect(prover.infeasibility()).toBeUndefined();
  });

  test.each([
    [
      ["3*x + y <= 4", "x + 3*y <= 4", "x + y >= 2.000001"],
      [0.25, 0.25000001, -1],
    ],
    [
      ["0.1*x + 0.7*y <= 1", "0.1*x + 0.7*y >= 1.001"],
      [1, -1.0000001],
    ],
    [
      ["3*x + 6*y <= 3", "x + 2*y == 2"],
      [1 / 3, -1],
    ],
    [
      ["x^2 + y^2 <= 2", "x + y >= 2.001"],
      [0.5, -1],
    ],
  ])("of %j follows from inexact multipliers, with free variables", (rows, multipliers) => {
    const prover = proverOf(plane, "x", ...rows, "x - y <= 1000");
    const conflict = prover.infeasibility(at([1, 1], [...multipliers, 1e-9]));
    expect(conflict.rows).toEqual([...rows.keys()]);
  });

  test("is not claimed for rows that meet far away", () => {
    const prover = proverOf(plane, "x", "x + y <= 1", "x + 1.000000000000001*y >= 2");
    expect(prover.infeasibility(at([0, 1], [1, -1]))).toBeUndefined();
  });
});

test("a logistic regression in free variables is proved, by its curvature near the fit", () => {
  const score = (i) =>
    Array.from({ length: 20 }, (_, j) => `${Math.sin(i * i + 7 * j * (i + j))}*w[${j}]`);
  const losses = Array.from({ length: 120 }, (_, i) => `log(1 + exp(${score(i).join(" + ")}))`);
  const problem = model({ variables: { w: { size: 20 } }, minimize: losses.join(" + ") });
  expect(solve(problem).certificate.kind).toBe("duality");
});
