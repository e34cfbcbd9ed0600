import { InputError } from "@inset/core";
import { backtracking, bfgs, lbfgs, minimize, strongWolfe } from "@inset/minimizers";
import { expect, test } from "vitest";
import { rosenbrock } from "./functions.js";

test("needs only a value and a start", () => {
  const { status, x } = minimize({ value: rosenbrock.value, start: [-1.2, 1] });
  expect(status).toBe("converged");
  expect(x).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
});

test("takes its differences within the bounds, and proves nothing from them", () => {
  const [lower, upper] = [
    [0, 1, 2],
    [1, 1, 2 + 1e-7],
  ];
  const value = (x) => {
    expect(x.every((at, j) => at >= lower[j] && at <= upper[j])).toBe(true);
    return (x[0] + 1) ** 2 + x[1] - x[2];
  };
  const result = minimize({ value, start: [9, 9, 0], lower, upper, modulus: 0 });
  expect(result).toMatchObject({ status: "converged", x: [0, 1, 2 + 1e-7], proved: false });
});

test("takes a Hessian as a matrix object", () => {
  const hessian = (x) => ({ to2DArray: () => rosenbrock.hessian(x) });
  expect(minimize({ ...rosenbrock, hessian })).toEqual(minimize(rosenbrock));
});

test.for([
  ["start", { start: [] }],
  ["start[1]", { start: [0, Number.NaN] }],
  ["start", { value: () => Number.NaN }],
  ["value", { value: undefined }],
  ["value", { value: () => "1" }],
  ["gradient", { gradient: () => [1] }],
  ["hessian[1]", { hessian: () => [[1, 0]] }],
  ["upper", { upper: [1] }],
  ["lower[0]", { lower: [2, 0], upper: [1, 1] }],
  ["lower[1]", { lower: [0, "0"] }],
  ["modulus", { modulus: -1 }],
  ["tolerance", {}, { tolerance: -1 }],
  ["minimizer", {}, { minimizer: lbfgs }],
])("rejects a bad %s", ([path, change, options]) => {
  const attempt = () => minimize({ ...rosenbrock, ...change }, options);
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(`${path}: `);
});

test.for([
  ["lbfgs.memory", () => lbfgs({ memory: 0 })],
  ["bfgs.lineSearch", () => bfgs({ lineSearch: strongWolfe })],
  ["backtracking.decrease", () => backtracking({ decrease: 1 })],
  ["strongWolfe.curvature", () => strongWolfe({ decrease: 0.2, curvature: 0.1 })],
])("rejects a bad %s where it is given", ([path, attempt]) => expect(attempt).toThrow(path));
