import { model } from "@inset/model";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { addDown, addUp, multiplyDown, multiplyUp } from "../src/analysis/directed.js";
import { compile, Op } from "../src/internal.js";
import { boxes, formulas, holds, modelOf, pointsOf, valuesAt } from "./formulas.js";
import { firstOrder } from "./support.js";

const RUNS = 1000;
const settings = { seed: 4, numRuns: RUNS };
const objectiveOnly = { objectiveWeight: 1, multipliers: new Float64Array(0) };
const problems = fc.record({ variables: boxes, minimize: formulas(3) }, { noNullPrototype: true });

/** Pairs of points with their midpoint, and the objective at each. */
function* chords(problem) {
  const points = pointsOf(problem, 24);
  for (const [index, a] of points.entries()) {
    const b = points[(7 * index + 3) % points.length];
    const middle = a.map((value, j) => (value + b[j]) / 2);
    const [atA, atB, atMiddle] = [a, b, middle].map((x) => valuesAt(problem, x).objective);
    const noise = 1e-9 * (1 + Math.abs(atA) + Math.abs(atB));
    if (Number.isFinite(atA + atB))
      yield { a, b, atA, atB, sag: (atA + atB) / 2 - atMiddle, noise };
  }
}

describe("on random formulas", () => {
  test("a function with a shape obeys Jensen's inequality, with its moduli to spare", () => {
    const met = { shaped: 0, strong: 0 };
    const property = fc.property(problems, (specification) => {
      const problem = modelOf(specification);
      const { analysis, variables } = problem;
      const shape = analysis.curvatures(variables).objective;
      if (shape === "unknown") return;
      const moduli = shape === "convex" ? analysis.moduli(objectiveOnly, variables) : [0, 0, 0];
      met.shaped++;
      if (moduli.some((modulus) => modulus > 0)) met.strong++;
      for (const { a, b, sag, noise } of chords(problem)) {
        const due = a.reduce((sum, value, j) => sum + (moduli[j] * (value - b[j]) ** 2) / 8, 0);
        if (shape !== "concave") expect(sag).toBeGreaterThanOrEqual(due - noise);
        if (shape !== "convex") expect(sag).toBeLessThanOrEqual(noise);
      }
    });
    fc.assert(property, settings);
    expect(met.shaped).toBeGreaterThan(RUNS / 5);
    expect(met.strong).toBeGreaterThan(RUNS / 50);
  });

  test("the floor and the Lipschitz constant hold", () => {
    let finite = 0;
    const property = fc.property(problems, (specification) => {
      const problem = modelOf(specification);
      const floor = problem.analysis.floor(problem.variables);
      const lipschitz = problem.analysis.lipschitz(problem.variables);
      if (floor > -Infinity && lipschitz < Infinity) finite++;
      for (const { a, b, atA, atB, noise } of chords(problem)) {
        expect(atA).toBeGreaterThanOrEqual(floor - noise);
        const distance = Math.hypot(...a.map((value, j) => value - b[j]));
        if (distance > 0)
          expect(Math.abs(atA - atB)).toBeLessThanOrEqual(lipschitz * distance + noise);
      }
    });
    fc.assert(property, settings);
    expect(finite).toBeGreaterThan(RUNS / 10);
  });

  test("the enclosures at a point agree with the computed derivatives", () => {
    const met = { points: 0, tight: 0 };
    const property = fc.property(problems, (specification) => {
      const problem = modelOf(specification);
      const x = pointsOf(problem, 2)[1];
      const { objective, gradient } = firstOrder(problem, x);
      const errors = problem.analysis.rounding(x);
      if (!Number.isFinite(objective)) return;
      const isTight = (error, value) => error <= 1e-10 * (1 + Math.abs(value));
      met.points++;
      if (gradient.every((slope, j) => isTight(errors.gradient[j], slope))) met.tight++;
    });
    fc.assert(property, settings);
    expect(met.tight).toBeGreaterThan(0.9 * met.points);
  });

  test("propagation keeps every feasible point below the cut", () => {
    const row = fc.tuple(formulas(2), fc.constantFrom("<= 1", ">= 1", "<= 0.3", ">= -0.5"));
    const rows = fc.array(
      row.map((parts) => parts.join(" ")),
      { minLength: 1, maxLength: 3 },
    );
    const met = { narrowed: 0, conflicts: 0 };
    const limits = fc.constantFrom(Infinity, 2);
    const property = fc.property(problems, rows, limits, (specification, subjectTo, limit) => {
      const problem = modelOf({ ...specification, subjectTo });
      const found = problem.analysis.propagate(limit);
      const named =
        found.kind === "conflict" ? found.rows.map((index) => subjectTo[index]) : subjectTo;
      const tested = modelOf({ ...specification, subjectTo: named });
      if (found.kind === "conflict") met.conflicts++;
      else if (found.box.upper.some((end, j) => end < problem.variables.upper[j])) met.narrowed++;
      for (const x of pointsOf(problem, 60)) {
        const { objective, rows } = valuesAt(tested, x);
        if (!Number.isFinite(objective) || !rows.every(Number.isFinite)) continue;
        if (!holds(tested, rows, -1e-9) || objective > limit - 1e-9) continue;
        const { box } = found;
        expect(x.every((value, j) => box?.lower[j] <= value && value <= box.upper[j])).toBe(true);
      }
    });
    fc.assert(property, settings);
    expect(met.narrowed).toBeGreaterThan(RUNS / 10);
    expect(met.conflicts).toBeGreaterThan(RUNS / 20);
  });
});

test("directed rounding brackets the exact result, and keeps one that doubles can hold", () => {
  const whole = fc.integer({ min: -(2 ** 53 - 1), max: 2 ** 53 - 1 });
  const property = fc.property(whole, whole, (a, b) => {
    for (const [down, up, exact] of [
      [addDown(a, 8 * b), addUp(a, 8 * b), BigInt(a) + 8n * BigInt(b)],
      [multiplyDown(a, b), multiplyUp(a, b), BigInt(a) * BigInt(b)],
    ]) {
      expect(down <= exact && exact <= up).toBe(true);
      if (BigInt(Number(exact)) === exact) expect(up - down).toBe(0);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});

describe("shapes", () => {
  const free = { x: {}, y: {}, z: {} };
  const positive = { x: { min: 0 }, y: { min: 0 }, z: { min: 0 } };
  const curvatures = (variables, minimize) => {
    const problem = model({ variables, minimize });
    return problem.analysis.curvatures(problem.variables);
  };

  test.each([
    ["log(exp(x) + 2*exp(y - z) + 1)", free, "convex"],
    ["sqrt(x^2 + 3*(y - 1)^2 + 1)", free, "convex"],
    ["sqrt(x^2 + x*y + y^2)", free, "convex"],
    ["(abs(x)^3 + abs(y)^3)^(1/3)", free, "convex"],
    ["x*x + x*y + y*y + exp(z)", free, "convex"],
    ["exp(x^2 - x*y + y^2)", free, "convex"],
    ["max(x, y^2, abs(z))", free, "convex"],
    ["x*log(x) - log(y)", free, "convex"],
    ["x*log(x/y)", positive, "convex"],
    ["(x - z)^2/y", positive, "convex"],
    ["1/(x*y) + x^-2*z^-0.5", positive, "convex"],
    ["x^3", positive, "convex"],
    ["x^4 - x^2", { x: { min: 1, max: 2 } }, "convex"],
    ["x*exp(x)", { x: { min: 0 } }, "convex"],
    ["c*(x - 4)^2", { x: {}, c: { min: 2, max: 2 } }, "convex"],
    ["sqrt(x*y)", positive, "concave"],
    ["x^0.3*y^0.7", positive, "concave"],
    ["log(1 - x^2)", free, "concave"],
    ["sin(x)", { x: { min: 0.1, max: 3 } }, "concave"],
    ["logsumexp(x, y^2, -z) - x", free, "convex"],
    ["huber(x - y, 2) + softplus(z^2) + expm1(abs(x))", free, "convex"],
    ["y*huber(x/y)", { x: {}, y: { min: 0.1 } }, "convex"],
    ["lgamma(x + y)", free, "convex"],
    ["sigmoid(-x) + erf(-y) + normcdf(-z)", positive, "convex"],
    ["sigmoid(x) + erf(y) + normcdf(z)", positive, "concave"],
    ["log(sigmoid(x)) + log(1 - normcdf(y)) + log1p(z)", free, "concave"],
    ["log(normcdf(x)*sigmoid(y))", free, "concave"],
    ["2*(x - y/3)", free, "affine"],
  ])("%s is recognised", (formula, variables, shape) => {
    expect(curvatures(variables, formula).objective).toBe(shape);
  });

  test.each([
    ["x^-2", free],
    ["1/x", free],
    ["1/x^2", free],
    ["-log(x^2)", free],
    ["(x^2 - 1)^1.5", free],
    ["x^3", free],
    ["sigmoid(x)", free],
    ["normcdf(x)", free],
    ["lgamma(x^2)", free],
    ["logsumexp(x, -(y^2))", free],
    ["sqrt(x*y)", free],
    ["x^0.6*y^0.6", positive],
    ["(sqrt(abs(x)) + sqrt(abs(y)))^2", free],
    ["sqrt(x^2 - 1)", free],
    ["x^2 + 2.000000001*x*y + y^2", free],
    ["1e-12*x^2 + 3*x*y + 1e12*y^2", free],
    ["tan(x)", { x: { min: 0, max: 4 } }],
  ])("%s is not given a shape", (formula, variables) => {
    expect(curvatures(variables, formula).objective).toBe("unknown");
  });

  test.each([
    ["x^2 + 3*sin(2*y - 1) + exp(z)", "sin(2*y - 1)"],
    ["x^2 + 3*x*y + y^2", "3*x*y"],
    ["x^2 + x*y + y^2 - exp(z)/2", "exp(z)"],
    ["abs(x) + (x - (y - z))/(1 + z^2)", "(x - (y - z))/(1 + z^2)"],
    ["(-x)^3 + y", "(-x)^3"],
    [`cos(${"x*y + ".repeat(5000)}z)`, "cos(… + x*y + x*y + x*y + x*y + x*y + x*y + z)"],
  ])("the term in the way is named, case %#", (formula, term) => {
    expect(curvatures(free, formula).obstacle()).toBe(term);
  });

  test("a singular form is decided exactly where it can be, and marked where it cannot", () => {
    const exact = curvatures(free, "x^2 + 4*y^2 + 9*z^2 + 4*x*y + 6*x*z + 12*y*z");
    expect([exact.objective, exact.toRounding]).toEqual(["convex", undefined]);
    const rounded = curvatures(free, "x^2 + 0.2*x*y + 0.00999999999999999*y^2");
    expect(rounded.objective).toBe("convex");
    const [alongX, alongY] = rounded.toRounding.deficits(objectiveOnly);
    expect((1 + alongX / 2) * (0.00999999999999999 + alongY / 2)).toBeGreaterThan(0.01);
    expect(alongX).toBeLessThan(1e-11);
  });

  test("a dense least-squares sum has moduli only if its columns are independent", () => {
    const moduliFor = (rowCount) => {
      const entry = (_, i) => Array.from({ length: 20 }, (_, j) => Math.sin((i + 1) * (j + 1)));
      const terms = Array.from({ length: rowCount }, entry).map(
        (row) => `(${row.map((a, j) => `${a}*x[${j}]`).join(" + ")} - 1)^2`,
      );
      const problem = model({ variables: { x: { size: 20 } }, minimize: terms.join(" + ") });
      return problem.analysis.moduli(objectiveOnly, problem.variables);
    };
    expect(Math.min(...moduliFor(40))).toBeGreaterThan(0);
    expect(Math.max(...moduliFor(19))).toBe(0);
  });

  test("depth is no obstacle", () => {
    const problem = model({ variables: { x: {} }, minimize: `x^2${" + exp(x)".repeat(50_000)}` });
    expect(problem.analysis.curvatures(problem.variables).objective).toBe("convex");
    expect(problem.analysis.rounding(Float64Array.of(0)).gradient[0]).toBeLessThan(1e-6);
  });
});

describe("rounding errors", () => {
  const errorsAt = (minimize, ...x) =>
    model({ variables: { x: { min: 0 }, y: { min: 0 } }, minimize }).analysis.rounding(
      Float64Array.from(x),
    );

  test("cover cancellation, and are 0 for exact arithmetic", () => {
    expect(errorsAt("(x + y) - y", 1, 1e17).objective).toBeGreaterThanOrEqual(1);
    expect(errorsAt("2*x - y*x", 3, 5).objective).toBe(0);
  });

  test("stay small beside the least value of x*log(x)", () => {
    expect(errorsAt("x*log(x)", 0.365, 0).objective).toBeLessThan(1e-14);
  });

  test.each(["-sqrt(x*y)", "x*log(x)"])("are infinite where %s has no subgradient", (formula) => {
    expect(errorsAt(formula, 0, 0).gradient[0]).toBe(Infinity);
  });
});

test("linear and quadratic terms outside the graph are analysed too", () => {
  // Minimise x² − xy + y² + x subject to x² + 2y² ≤ 8.
  const problem = compile({
    sense: "minimize",
    variables: {
      lower: Float64Array.of(-Infinity, -Infinity),
      upper: Float64Array.of(Infinity, Infinity),
      start: new Float64Array(2),
      name: String,
    },
    constraints: { lower: Float64Array.of(-Infinity), upper: Float64Array.of(8), name: String },
    graph: {
      ops: Uint8Array.of(Op.constant),
      left: Int32Array.of(-1),
      right: Int32Array.of(-1),
      constants: Float64Array.of(0),
    },
    roots: Int32Array.of(-1, -1),
    linear: {
      rowStarts: Int32Array.of(0, 0, 1),
      columns: Int32Array.of(0),
      values: Float64Array.of(1),
    },
    quadratic: {
      functions: Int32Array.of(1, 0, 1, 0, 1),
      first: Int32Array.of(0, 0, 0, 1, 1),
      second: Int32Array.of(0, 0, 1, 1, 1),
      values: Float64Array.of(1, 1, -1, 2, 1),
    },
  });
  const { analysis, variables } = problem;
  expect(analysis.curvatures(variables)).toMatchObject({ objective: "convex", rows: ["convex"] });
  const lagrangian = { objectiveWeight: 1, multipliers: Float64Array.of(2) };
  expect([...analysis.moduli(lagrangian, variables)]).toEqual([5, 9]);
  const { box } = analysis.propagate(Infinity);
  expect([box.lower[0], box.upper[1]]).toEqual([expect.closeTo(-Math.sqrt(8)), expect.closeTo(2)]);
  const unit = { lower: new Float64Array(2), upper: Float64Array.of(1, 1) };
  expect(analysis.lipschitz(unit)).toBeCloseTo(Math.hypot(3, 2));
});
