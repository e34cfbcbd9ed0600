import * as inset from "@inset/solver";
import { describe, expect, test } from "vitest";
import { SeparablePenalty } from "../src/separable-penalty.js";

const { augmentedLagrangian, exponentialPenalty, huberPenalty, model, powerSum } = inset;
const run = (problem, parts, options?) =>
  inset.runMethod(augmentedLagrangian(parts), problem, options);
const variables = { x: {}, y: {} };
const disc = model({ variables, minimize: "x + y", subjectTo: ["x^2 + y^2 <= 2"] });
const mixed = model({
  variables,
  minimize: "(x - 3)^2 + (y - 3)^2",
  subjectTo: ["x - y == 1", "-5 <= x + y <= 3"],
});

describe.each([
  powerSum({ exponent: 1.5 }),
  powerSum({ exponent: 3 }),
  powerSum({ weights: [1, 5, 0.2] }),
  inset.normPenalty(),
  huberPenalty({ threshold: 1e-3 }),
  exponentialPenalty(),
])("$name", (penalty) => {
  test("finds the multipliers of an equality and a range", () => {
    const { status, x, y } = run(mixed, { penalty });
    expect(status).toBe("solved");
    expect([...x, ...y]).toEqual([2, 1, -1, 3].map((value) => expect.closeTo(value, 3)));
  });

  test("has its slope inverted", () => {
    const terms = new SeparablePenalty(penalty, mixed.constraints);
    const slopes = Float64Array.of(1e-40, 1e-9, penalty.name.includes("Huber") ? 9e-4 : 1e9);
    terms.differentiate(terms.invert(slopes)).gradient.forEach((slope, k) => {
      expect(slope / slopes[k]).toBeCloseTo(1, 12);
    });
  });
});

test.each([
  [{ penalty: inset.maxPenalty() }, /maximum penalty.*has kinks. penaltyMethod takes/],
  [{ penalty: inset.normPenalty({ order: 3 }) }, /3-norm penalty.*not a sum.*penaltyMethod takes/],
  [{ penalty: powerSum({ exponent: 1.5 }), minimizer: inset.newton() }, /Newton needs/],
])("refuses parts that do not suit: %#", (parts, message) => {
  expect(() => augmentedLagrangian(parts)).toThrow(message);
});

test("a fixed margin is kept, and its cost admitted", () => {
  const margin = inset.fixedMargin({ size: 0.01 });
  const { status, message, x } = run(disc, { margin }, { epsilon: 1e-3 });
  expect(x[0] ** 2 + x[1] ** 2).toBeCloseTo(1.99, 4);
  expect([status, message]).toEqual([
    "almost-solved",
    expect.stringContaining("the margin 0.010 leaves"),
  ]);
  const { certificate, objective } = run(disc, { margin }, { epsilon: 0.01 });
  expect(certificate.gap).toBeGreaterThanOrEqual(objective + 2);
  expect(certificate.gap).toBeLessThanOrEqual(0.01);
});

test("a margin from σ is the one aimed at", () => {
  const sigma = inset.stronglyConvex({ modulus: 2 });
  const margin = inset.fromSigma({ lipschitz: Math.SQRT2, sigma });
  const { size } = margin.prepare(disc)({ epsilon: 0.01, multiplierSum: 0, rounding: 0 });
  const margins = new Set();
  const onProgress = (progress) => void margins.add(progress.margin);
  expect(run(disc, { margin }, { epsilon: 0.01, onProgress }).status).toBe("solved");
  expect([...margins]).toEqual([size]);
});
