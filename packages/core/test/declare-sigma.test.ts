import { declareSigma } from "@inset/core";
import { weakestBasis } from "@inset/core/internal";
import { assertSigmaLaws } from "@inset/testing";
import { expect, test } from "vitest";

const cube = (t) => t ** 3;

test.each([1e-300, 1e-9, 0.3, 8, 1e300])(
  "the numeric inverse at %d is tight, from above",
  (rise) => {
    const distance = declareSigma({ value: cube }).inverse(rise);
    expect(cube(distance)).toBeGreaterThanOrEqual(rise);
    expect(distance / Math.cbrt(rise)).toBeCloseTo(1, 14);
  },
);

test("the inverse takes the far end of a flat stretch", () => {
  const sigma = declareSigma({ value: (t) => Math.min(t, 1) + Math.max(0, t - 5) });
  expect(sigma.inverse(1)).toBeCloseTo(5, 13);
  assertSigmaLaws(sigma);
});

test("the inverse is 0 at 0, and Infinity where σ never gets that high", () => {
  const sigma = declareSigma({ value: Math.tanh });
  expect([sigma.inverse(0), sigma.inverse(2), sigma.inverse(Number.NaN)]).toEqual([
    0,
    Infinity,
    Infinity,
  ]);
});

test("a closed form is used when it is right, and overruled when it is too small", () => {
  expect(declareSigma({ value: cube, inverse: Math.cbrt }).inverse(8)).toBe(2);
  expect(declareSigma({ value: cube, inverse: () => 1 }).inverse(8)).toBeCloseTo(2, 14);
});

test("refuses what cannot be a σ", () => {
  expect(() => declareSigma({ value: Math.exp })).toThrow("sigma.value: must be");
  expect(() => declareSigma({ value: cube, depth: 0 })).toThrow("sigma.depth: must be");
});

test("a conclusion is as weak as its weakest premise", () => {
  expect(weakestBasis(["derived", "derived"])).toBe("derived");
  expect(weakestBasis(["derived", "declared"])).toBe("declared");
  expect(weakestBasis(["declared", "sampled", "derived"])).toBe("sampled");
});
