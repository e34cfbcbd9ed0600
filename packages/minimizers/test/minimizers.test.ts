import {
  bfgs,
  conjugateGradient,
  gradientDescent,
  lbfgs,
  levelBundle,
  minimize,
  nelderMead,
  newton,
  trustRegion,
} from "@inset/minimizers";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { finish, penalisedDisc, rosenbrock, separable } from "./functions.js";

const KINKED = { levelBundle, nelderMead };
const SMOOTH = { newton, trustRegion, bfgs, lbfgs, conjugateGradient, gradientDescent };

function expectMinimum(result, least, tolerance = 1e-6) {
  expect(result.status).toBe("converged");
  expect(result.error).toBeLessThanOrEqual(tolerance);
  expect(Math.abs(result.value - least)).toBeLessThanOrEqual(result.error + 1e-14);
}

describe.for(Object.entries({ ...SMOOTH, ...KINKED }))("%s", ([name, factory]) => {
  const minimizer = factory();
  const run = (problem) => minimize(problem, { minimizer });

  test("follows Rosenbrock's valley, also up to a bound", () => {
    expectMinimum(run(rosenbrock), 0);
    expectMinimum(run({ ...rosenbrock, upper: [0.5, 9] }), 0.25);
    expectMinimum(run({ ...rosenbrock, lower: [2, -9], upper: [2, 9] }), 1);
  });

  test.for([
    ["a maximum", [0, 0]],
    ["the line into a saddle", [3, 0]],
  ])("gets away from %s", ([, start]) => {
    const wells = (x) => [(x * x - 1) ** 2, 4 * x * (x * x - 1), 12 * x * x - 4];
    expectMinimum(run(separable(wells, start)), 0);
  });

  test("tells an unbounded function from one that levels off or meets a distant bound", () => {
    const trough = separable((x, j) => (j ? [x * x, 2 * x, 2] : [x, 1, 0]), [0, 1]);
    expect(run(trough).status).toBe("unbounded");
    expect(run({ ...trough, lower: [-1e25, -1] }).status).not.toBe("unbounded");
    const reciprocal = separable((x) => [1 / x, -1 / x ** 2, 2 / x ** 3], [1]);
    const result = run({ ...reciprocal, lower: [1] });
    expect(result.status).toBe("converged");
    expect(result.value).toBeLessThan(1e-5);
  });

  test("starts on a bound where the slope is infinite", () => {
    const entropy = (x) => [x && x * Math.log(x), 1 + Math.log(x), 1 / x];
    expectMinimum(run({ ...separable(entropy, [0, 5]), lower: [0, 0] }), -2 / Math.E);
  });

  test("does not take a gentle slope towards a distant minimum for convergence", () => {
    const term = (x, j) =>
      j ? [x * x, 2 * x, 2] : [1e-16 * (x - 1e6) ** 2, 2e-16 * (x - 1e6), 2e-16];
    const { value, error } = run(separable(term, [0, 1]));
    expect(value).toBeLessThanOrEqual(error);
  });

  test("never understates its error on a penalty function, however early it stops", () => {
    const coordinate = fc.integer({ min: -30, max: 30 }).map((tenths) => tenths / 10);
    const power = (min, max) => fc.integer({ min, max }).map((exponent) => 10 ** exponent);
    const cases = fc.tuple(power(0, 10), power(-8, 0), coordinate, coordinate, power(0, 3));
    const isHonest = ([weight, tolerance, x, y, maxIterations]) => {
      const disc = penalisedDisc(weight);
      const { value, error } = finish(factory({ maxIterations }), disc, [x, y], tolerance);
      return value - disc.least <= error + 1e-14;
    };
    fc.assert(fc.property(cases, isHonest), { seed: 1, numRuns: 100 });
  });

  test("proves its error where the function is declared convex, and only there", () => {
    const bowl = separable((x) => [Math.cosh(x), Math.sinh(x), Math.cosh(x)], [2, -1]);
    expect(run(bowl).proved).toBe(false);
    for (const known of [{ modulus: 1 }, { modulus: 0, lower: [-3, -3], upper: [3, 3] }]) {
      const result = run({ ...bowl, ...known });
      expectMinimum(result, 2);
      expect(result.proved).toBe(true);
    }
  });

  test("stops at its iteration limit, which must be positive", () => {
    const result = minimize(rosenbrock, { minimizer: factory({ maxIterations: 2 }) });
    expect(result.status).toBe("iteration-limit");
    expect(result.error).toBeGreaterThanOrEqual(result.value);
    expect(() => factory({ maxIterations: 0 })).toThrow(`${name}.maxIterations`);
  });
});

describe.for(Object.entries(KINKED))("%s on kinks", ([, factory]) => {
  const run = (problem) => minimize(problem, { minimizer: factory() });

  test("follows the edge of an exact penalty", () => {
    const excess = ([x, y]) => Math.max(0, x * x + y * y - 2);
    const value = (x) => x[0] + x[1] + 100 * excess(x);
    const gradient = (x) => x.map((at) => 1 + (excess(x) > 0 ? 200 * at : 0));
    expectMinimum(run({ value, gradient, start: [3, -1] }), -2);
  });

  test("is not deceived by the planes of a nonconvex valley", () => {
    const value = ([x, y]) => 8 * Math.abs(y - x * x) + (1 - x) ** 2;
    const side = (x, y) => 8 * Math.sign(y - x * x);
    const gradient = ([x, y]) => [-2 * x * side(x, y) - 2 * (1 - x), side(x, y)];
    expectMinimum(run({ value, gradient, start: [-1.2, 1] }), 0);
  });
});

test("levelBundle comes down an exponential wall", () => {
  const wall = (x) => [Math.exp(x) - x, Math.exp(x) - 1];
  expectMinimum(minimize(separable(wall, [-900, 300]), { minimizer: levelBundle() }), 2);
});

test("a gradient method confirms a minimum where rounding keeps its gradient large", () => {
  const disc = penalisedDisc(1e9);
  expectMinimum(finish(lbfgs(), disc, [-1, -1.01], 1e-9), disc.least, 1e-9);
});
