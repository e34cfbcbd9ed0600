import { InputError } from "@inset/core";
import { sparseLdl } from "@inset/linalg";
import { minimize, newton, trustRegion } from "@inset/minimizers";
import { expect, test } from "vitest";
import { finish, penalisedDisc, rosenbrock, separable } from "./functions.js";

test.for([1, 1e4, 1e8, 1e12])("reaches full precision at weight %d", (weight) => {
  const disc = penalisedDisc(weight);
  const { x, value, error } = finish(newton(), disc, [3, -1], 0);
  expect(Math.abs(x[0] - x[1])).toBeLessThan(1e-12);
  expect(Math.abs(value - disc.least)).toBeLessThan(2e-15);
  expect(error).toBeLessThan(1e-12);
});

test("bends along a curved valley, where straight steps number over 700", () => {
  expect(finish(newton(), penalisedDisc(1e7), [3, -1], 0).iterations).toBeLessThan(80);
});

test("goes on by the slopes where the values no longer differ", () => {
  const raised = separable((x) => [1e20 + Math.cosh(x), Math.sinh(x), Math.cosh(x)], [2]);
  expect(Math.abs(minimize(raised, { tolerance: 0 }).x[0])).toBeLessThan(1e-12);
});

test("does not trust the small decrement beside a barrier", () => {
  const barrier = (x) => [x - 1e-12 * Math.log(1 - x), 1 + 1e-12 / (1 - x), 1e-12 / (1 - x) ** 2];
  expect(minimize({ ...separable(barrier, [1 - 1e-14]), lower: [0] }).x).toEqual([0]);
});

test("ends on a bound where the slope is infinite", () => {
  const root = (x) => [Math.sqrt(x), 0.5 / Math.sqrt(x), -0.25 * x ** -1.5];
  expect(minimize({ ...separable(root, [2]), lower: [0] })).toMatchObject({ x: [0], error: 0 });
});

test("shows the linear solver one pattern for all runs on one Hessian", () => {
  const patterns = new Set();
  const solver = sparseLdl();
  const analyze = (pattern, checkpoint) => {
    patterns.add(pattern);
    return solver.analyze(pattern, checkpoint);
  };
  const minimizer = newton({ linearSolver: { name: "spy", analyze } });
  const disc = penalisedDisc(10);
  finish(minimizer, disc, [3, -1], 0);
  finish(minimizer, { ...disc }, [0, 0], 0);
  expect(patterns.size).toBe(1);
});

test.for([newton(), trustRegion()])("$name without a Hessian says what to use", (minimizer) => {
  const attempt = () => minimize({ ...rosenbrock, hessian: undefined }, { minimizer });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(/needs second derivatives.*lbfgs\(\)/);
});

test("is not stopped by a variable whose curvature is far below another's gradient", () => {
  const term = (x, j) =>
    j
      ? [2e-6 * x + 6e6 / x, 2e-6 - 6e6 / x ** 2, 12e6 / x ** 3]
      : [1e17 * (x * x - 2) ** 2, 4e17 * x * (x * x - 2), 4e17 * (3 * x * x - 2)];
  const { status, value } = minimize({ ...separable(term, [1.5, 1.9e6]), lower: [0, 1] });
  expect(status).toBe("converged");
  expect(value).toBeCloseTo(2 * Math.sqrt(12), 6);
});
