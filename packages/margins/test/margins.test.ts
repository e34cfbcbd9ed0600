import { adaptiveMargin, fixedMargin, fromSigma } from "@inset/certify";
import { model } from "@inset/model";
import { stronglyConvex } from "@inset/sigma-uniform";
import { assertMarginLaws } from "@inset/testing";
import { expect, test } from "vitest";

const problem = model({
  variables: { x: { min: -1, max: 3 } },
  minimize: "x^2",
  subjectTo: ["x^2 <= 16"],
});
const sigma = stronglyConvex({ modulus: 2, depth: 1 });
const marginOf = (rule, request) =>
  rule.prepare(problem)({ epsilon: 0.1, multiplierSum: 0, rounding: 1e-16, ...request });

test("the rules obey the laws of margins", () => {
  assertMarginLaws(() => adaptiveMargin());
  assertMarginLaws(() => fixedMargin({ size: 1e-3 }));
  assertMarginLaws(({ constants: { lipschitz, sigma } }) =>
    fromSigma({ lipschitz: lipschitz + 1, sigma }),
  );
});

test("fromSigma takes a fraction of σ(ε/L), within the depth and above the rounding", () => {
  const rule = fromSigma({ lipschitz: 10, sigma, fraction: 0.25 });
  expect(marginOf(rule, { epsilon: 1 })).toMatchObject({
    size: expect.closeTo(0.0025, 12),
    cost: expect.closeTo(0.5, 12),
  });
  expect(marginOf(rule, { epsilon: 1e3 }).size).toBe(0.25);
  expect(marginOf(rule, { epsilon: 1e-9 })).toMatchObject({
    size: 1e-16,
    cost: expect.closeTo(1e-7, 15),
  });
  expect(marginOf(rule, { rounding: 2 })).toEqual({ size: 2 });
});

test("a sampled L lies below the true one, and a derived one does not", () => {
  const lipschitzOf = (lipschitz) => {
    const { size, cost } = marginOf(fromSigma({ lipschitz, sigma }), {});
    return cost / Math.sqrt(size);
  };
  expect(lipschitzOf("sampled")).toBeGreaterThan(5.9);
  expect(lipschitzOf("sampled")).toBeLessThan(6);
  expect(lipschitzOf("derived")).toBeGreaterThanOrEqual(6);
});

test("the adaptive margin spends a quarter of ε", () => {
  const sizeAt = (multiplierSum) => marginOf(adaptiveMargin(), { multiplierSum }).size;
  expect([0, 1000, 1e30].map(sizeAt)).toEqual([1e-4, 2.5e-5, 1e-16]);
});

test("bad parameters are named", () => {
  expect(() => fromSigma({ sigma, fraction: 1 })).toThrow(/fromSigma.fraction/);
  expect(() => fromSigma({ sigma, lipschitz: 0 })).toThrow(/fromSigma.lipschitz/);
  expect(() => fromSigma({ sigma: stronglyConvex })).toThrow(/fromSigma.sigma/);
  expect(() => fixedMargin({ size: 0 })).toThrow(/fixedMargin.size/);
});
