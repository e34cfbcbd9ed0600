import { model } from "@inset/model";
import { composedSigma, linearSigma, scaledSigma, slaterSigma } from "@inset/sigma-quasiconvex";
import { assertSigmaLaws } from "@inset/testing";
import { describe, expect, test } from "vitest";

/** Of φ = |x| − 2, which rises by exactly t from each level: the bound gives t/2. */
const half = linearSigma({ slack: 2, radius: 2, depth: 1 });
const plane = (subjectTo, variables = { x: {}, y: {} }) =>
  model({ variables, minimize: "x", subjectTo });

describe("linearSigma", () => {
  test("has the slope (slack − depth)/radius", () => {
    expect([half.value(3), half.inverse(3), half.depth]).toEqual([1.5, 6, 1]);
    expect(linearSigma({ slack: 8, radius: 2 })).toMatchObject({ depth: 4, basis: "declared" });
    assertSigmaLaws(half);
  });

  test("refuses a depth at which the set may be one point", () => {
    expect(() => linearSigma({ slack: 2, radius: 1, depth: 2 })).toThrow("linearSigma.depth: ");
  });
});

describe("slaterSigma", () => {
  const boxed = () => plane(["x + y <= 10"], { x: { min: 0, max: 3 }, y: { min: -4, max: 1 } });

  test("derives the radius from the farthest corner of the bounds", () => {
    const sigma = slaterSigma().estimate(boxed());
    expect(sigma).toMatchObject({ basis: "derived", depth: expect.closeTo(5, 12) });
    expect(sigma.value(1)).toBeCloseTo(1, 12);
    expect(sigma.value(1)).toBeLessThanOrEqual(1);
    assertSigmaLaws(sigma);
  });

  test("derives bounds from the rows", () => {
    const sigma = slaterSigma().estimate(plane(["x^2 + y^2 <= 2"]));
    expect(sigma.value(1)).toBeCloseTo(0.5, 6);
  });

  test("is only declared when the radius is given", () => {
    const sigma = slaterSigma({ point: [1, 1], radius: 7, depth: 1 }).estimate(boxed());
    expect(sigma).toMatchObject({ basis: "declared", depth: 1 });
    expect(sigma.value(1)).toBeCloseTo(1, 12);
  });

  test.each([
    [{}, ["x + y <= 1"], "no bound on x is known"],
    [{}, ["x^2 - y^2 <= 1"], "is not known to be one"],
    [{ point: [2, 0] }, ["x^2 + y^2 >= 1"], "is not known to be one"],
    [{}, ["x^2 + y^2 <= 1", "x + y == 0"], "is an equality"],
    [{}, [], "the problem has none"],
    [{ point: [1, 0] }, ["x^2 + y^2 <= 1"], "slaterSigma.point: must satisfy every inequality"],
    [{ point: [0] }, ["x^2 + y^2 <= 1"], "slaterSigma.point: must have 2 entries"],
    [{ depth: 1 }, ["x^2 + y^2 <= 1"], "slaterSigma.depth: "],
  ])("refuses %j with %j", (options, rows, message) => {
    expect(() => slaterSigma(options).estimate(plane(rows))).toThrow(message);
  });

  test("refuses a point outside the bounds, and a problem of unknown shape", () => {
    expect(() => slaterSigma({ point: [0, 2] }).estimate(boxed())).toThrow(
      "slaterSigma.point[1]: ",
    );
    expect(() => slaterSigma().estimate({ ...boxed(), analysis: undefined })).toThrow(
      "nothing is known",
    );
  });
});

describe("scaledSigma", () => {
  test("scales the levels along with the slope", () => {
    const sigma = scaledSigma({ sigma: half, factor: 0.25 });
    expect([sigma.value(8), sigma.inverse(1), sigma.depth, sigma.form]).toEqual([
      1,
      8,
      0.25,
      "linear",
    ]);
    assertSigmaLaws(sigma);
  });

  test("keeps a sampled basis, and refuses an estimator", () => {
    expect(scaledSigma({ sigma: { ...half, basis: "sampled" }, factor: 1 }).basis).toBe("sampled");
    expect(() => scaledSigma({ sigma: slaterSigma(), factor: 1 })).toThrow("estimate(problem)");
  });
});

describe.each([
  { shape: "convex", outer: Math.expm1, atTwo: 1 - 1 / Math.E },
  { shape: "concave", outer: (u) => -Math.expm1(-u), atTwo: 1 - 1 / Math.E },
  { shape: "s-shaped", outer: Math.atan, atTwo: Math.PI / 4 },
  { shape: "unknown", outer: (u) => u + u ** 3, atTwo: 1.25 },
])("composedSigma with an outer function that is $shape", ({ shape, outer, atTwo }) => {
  const sigma = composedSigma({ sigma: half, outer, shape });

  test("obeys the laws", () => assertSigmaLaws(sigma));

  test("has the right value and standing", () => {
    expect(sigma.value(2)).toBeCloseTo(atTwo, 13);
    expect(sigma.depth).toBe(-outer(-1));
    expect(sigma.basis).toBe(shape === "unknown" ? "sampled" : "declared");
  });

  test.each([0.01, 1, 5])("is the least rise over the levels, at distance %d", (distance) => {
    const levels = Array.from({ length: 1001 }, (_, k) => -k / 1000);
    const least = Math.min(...levels.map((u) => outer(u + distance / 2) - outer(u)));
    expect(sigma.value(distance) / least).toBeCloseTo(1, 3);
    if (shape !== "unknown") expect(sigma.value(distance)).toBeLessThanOrEqual(least);
  });
});

test("composedSigma errs low where the rise is lost in rounding", () => {
  const sigma = composedSigma({ sigma: half, outer: Math.expm1, shape: "convex" });
  for (let distance = 1e-18; distance < 1e-9; distance *= 1.7) {
    expect(sigma.value(distance)).toBeLessThanOrEqual(Math.expm1(distance / 2) / Math.E);
  }
});

test("composedSigma refuses what it cannot use", () => {
  const compose = (options) => () => composedSigma({ sigma: half, outer: Math.expm1, ...options });
  expect(compose({ outer: Math.exp })).toThrow("composedSigma.outer: ");
  expect(compose({ outer: (u) => -u })).toThrow("composedSigma.outer: ");
  expect(compose({ shape: "round" })).toThrow("composedSigma.shape: ");
  expect(compose({ sigma: { ...half, depth: Infinity } })).toThrow("composedSigma.sigma.depth: ");
});
