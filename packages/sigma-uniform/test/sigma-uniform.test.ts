import { model } from "@inset/model";
import { linearSigma, slaterSigma } from "@inset/sigma-quasiconvex";
import {
  derivedModulus,
  leastModulus,
  linearPlusModulus,
  powerModulus,
  quadraticModulus,
  stronglyConvex,
  uniformlyConvex,
} from "@inset/sigma-uniform";
import { assertSigmaLaws } from "@inset/testing";
import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";

const square = stronglyConvex({ modulus: 2 });
const quartic = powerModulus({ coefficient: 0.25, exponent: 4, depth: 3 });
const linear = linearSigma({ slack: 2, radius: 2, depth: 1 });
const plane = (subjectTo, variables = { x: {}, y: {} }) =>
  model({ variables, minimize: "x", subjectTo });

describe.each([
  { sigma: square, atOne: 1, atFour: 16, depth: Infinity },
  { sigma: quartic, atOne: 0.25, atFour: 64, depth: 3 },
  {
    sigma: uniformlyConvex({ modulus: (t) => t ** 2 + t ** 3 }),
    atOne: 2,
    atFour: 80,
    depth: Infinity,
  },
  { sigma: leastModulus({ moduli: [square, quartic] }), atOne: 0.25, atFour: 16, depth: 3 },
  { sigma: linearPlusModulus({ linear, modulus: square }), atOne: 1.5, atFour: 18, depth: 1 },
])("$sigma.name", ({ sigma, atOne, atFour, depth }) => {
  test("obeys the laws", () => assertSigmaLaws(sigma));

  test("has the right values, inverse and standing", () => {
    expect([sigma.value(1), sigma.value(4)]).toEqual([atOne, atFour]);
    expect(sigma.inverse(atOne)).toBeCloseTo(1, 13);
    expect(sigma.inverse(atFour)).toBeCloseTo(4, 13);
    expect(sigma).toMatchObject({ basis: "declared", depth });
  });
});

describe("combining", () => {
  test("keeps the weakest basis", () => {
    const derived = { ...square, basis: "derived" };
    expect(leastModulus({ moduli: [derived, derived] }).basis).toBe("derived");
    expect(leastModulus({ moduli: [derived, square] }).basis).toBe("declared");
    expect(
      linearPlusModulus({ linear: { ...linear, basis: "sampled" }, modulus: derived }).basis,
    ).toBe("sampled");
  });

  test("refuses parts for which the result would be false", () => {
    expect(() => leastModulus({ moduli: [square, linear] })).toThrow("leastModulus.moduli[1]: ");
    expect(() => leastModulus({ moduli: [] })).toThrow("leastModulus.moduli: ");
    expect(() => linearPlusModulus({ linear, modulus: linear })).toThrow(
      "linearPlusModulus.modulus: ",
    );
    expect(() => linearPlusModulus({ linear: square, modulus: square })).toThrow(
      "linearPlusModulus.linear: ",
    );
    expect(() => powerModulus({ coefficient: 1, exponent: 1 })).toThrow("powerModulus.exponent: ");
  });
});

describe("quadraticModulus", () => {
  const modulusOf = (...hessians) => 2 * quadraticModulus({ hessians }).value(1);

  test.each([1e-150, 1, 1e150])(
    "lies just below the least eigenvalue, at a scale of %d",
    (scale) => {
      const coupled = Matrix.ones(2, 2).add(Matrix.eye(2)).mul(scale);
      const share = modulusOf(Matrix.eye(2).mul(5 * scale), coupled) / scale;
      expect(share).toBeLessThan(1);
      expect(share).toBeCloseTo(1, 13);
      expect(coupled.get(0, 0)).toBe(2 * scale);
    },
  );

  test("refuses matrices that cannot all cover every variable", () => {
    expect(() => modulusOf([[1]], Matrix.eye(2))).toThrow("must all have one size");
  });

  test("takes rows, and sees only their symmetric part", () => {
    expect(modulusOf([[3, 4], Float64Array.of(0, 3)])).toBeCloseTo(1, 13);
  });

  test.each([
    [
      [
        [0.1, 0.3],
        [0.3, 0.9],
      ],
      "[0]: must be positive definite",
    ],
    [[[0]], "[0]: must be positive definite"],
    [[[1, 0]], "[0]: must be a square matrix"],
    [[["1"]], "[0][0][0]: must be a finite number"],
  ])("refuses %j", (hessian, message) => {
    expect(() => modulusOf(hessian)).toThrow(`quadraticModulus.hessians${message}`);
  });
});

describe("derivedModulus", () => {
  const disc = () => plane(["x^2 + y^2 <= 2"]);

  test("is exact for a disc at its deepest level: (1 + t)² − 1", () => {
    const sigma = derivedModulus().estimate(disc());
    expect(sigma).toMatchObject({ basis: "derived", depth: expect.closeTo(1, 12) });
    expect(sigma.value(3)).toBeCloseTo(15, 4);
    expect(sigma.value(3)).toBeLessThanOrEqual(15);
    assertSigmaLaws(sigma);
  });

  test("takes the least over rows and variables, and reads a lower limit", () => {
    const problem = plane(["4*x^2 + 3*y^2 <= 2", "-x^2/2 - 5*y^2 >= -1"]);
    expect(derivedModulus({ linearTerm: false }).estimate(problem).value(2)).toBeCloseTo(2, 4);
  });

  test("ignores a fixed variable", () => {
    const problem = plane(["x^2 + y <= 2"], { x: {}, y: { min: 1, max: 1 } });
    expect(derivedModulus({ linearTerm: false }).estimate(problem).value(1)).toBeCloseTo(1, 4);
  });

  test.each([
    [["x^2 + y^2 <= 2", "x + y <= 1"], "not known to curve in x"],
    [["x^2 + y <= 2"], "not known to curve in y"],
    [["x^2 - y^2 <= 2"], "is not known to be one"],
  ])("refuses %j", (rows, message) => {
    expect(() => derivedModulus().estimate(plane(rows))).toThrow(message);
  });

  test("βt + δ(t) holds with either β, on a disc that a variable bound cuts", () => {
    const problem = plane(["x^2 + y^2 <= 2"], { x: { min: 0.9 }, y: {} });
    const modulus = derivedModulus({ linearTerm: false }).estimate(problem);
    const sigmas = [
      derivedModulus().estimate(problem),
      linearPlusModulus({ linear: slaterSigma().estimate(problem), modulus }),
    ];
    const between = (min, max) =>
      fc.integer({ min: 0, max: 1000 }).map((k) => min + ((max - min) * k) / 1000);
    const holds = fc.property(between(0.9, 3), between(1.1, 3), between(0, 1), (x, y, share) => {
      const level = -share * modulus.depth;
      const [radius, length] = [Math.sqrt(2 + level), Math.hypot(x, y)];
      const toCorner = Math.hypot(x - 0.9, y - Math.sqrt(radius ** 2 - 0.81));
      const distance = (x * radius) / length >= 0.9 ? length - radius : toCorner;
      return sigmas.every((sigma) => sigma.value(distance) <= length ** 2 - 2 - level);
    });
    fc.assert(holds, { seed: 1, numRuns: 500 });
  });
});
