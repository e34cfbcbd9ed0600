import { Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { KktMatrix } from "../src/kkt-matrix.js";
import { sparseLdl } from "../src/sparse-ldl.js";

function compress(dense) {
  const rows = dense.map((row) => [...row.entries()].filter(([, value]) => value !== 0));
  const starts = [0, ...rows.map((_, i) => rows.slice(0, i + 1).flat().length)];
  return {
    pattern: {
      rowStarts: Int32Array.from(starts),
      columns: Int32Array.from(rows.flat(), ([j]) => j),
    },
    values: Float64Array.from(rows.flat(), ([, value]) => value),
  };
}

function systemOf(lowerTriangle, rows, dual) {
  const [h, b] = [compress(lowerTriangle), compress(rows)];
  const system = new KktMatrix({ hessian: h.pattern, rows: b.pattern }, sparseLdl(), () => {});
  const primal = new Float64Array(lowerTriangle.length);
  system.load({ hessian: h.values, rows: b.values, primal, dual: Float64Array.from(dual) });
  return system;
}

test("refinement takes the regularisation out, but not the curvature shift", () => {
  const system = systemOf(
    [[0], [1, 3], [0, 0, 0]],
    [
      [1, 1, 0],
      [0, 2, 1e-3],
    ],
    [0, 0],
  );
  system.factor({ curvature: 0.5, primal: 1e-2, dual: 1e-2 });
  const rhs = [1, 2, 3, 4, 5];
  const solution = new Float64Array(5);
  expect(
    system.solve(Float64Array.from(rhs), solution, new Float64Array(5).fill(1e-12)),
  ).toBeLessThanOrEqual(1);
  const whole = [
    [0.5, 1, 0, 1, 0],
    [1, 3.5, 0, 1, 2],
    [0, 0, 0.5, 0, 1e-3],
    [1, 1, 0, 0, 0],
    [0, 2, 1e-3, 0, 0],
  ];
  const expected = solve(new Matrix(whole), Matrix.columnVector(rhs)).to1DArray();
  expect([...solution]).toEqual(expected.map((value) => expect.closeTo(value, 9)));
});

test("an inconsistent system is reported as unsolved", () => {
  const system = systemOf([[1]], [[1], [1]], [0, 0]);
  system.factor({ curvature: 0, dual: 1e-8 });
  expect(
    system.solve(Float64Array.of(0, 1, 2), new Float64Array(3), new Float64Array(3).fill(1e-9)),
  ).toBeGreaterThan(1e3);
});

test.each([
  ["negative curvature that an equation removes", [[1], [0, -1]], [[0, 1]], [0], true],
  ["negative curvature along the equation", [[1], [0, -1]], [[1, 0]], [0], false],
  ["a negative weight that H outweighs", [[2]], [[1]], [-1], true],
  ["a negative weight that outweighs H", [[2]], [[1]], [-0.25], false],
])("the inertia tells %s", (_, hessian, rows, dual, minimal) => {
  expect(systemOf(hessian, rows, dual).factor({ curvature: 0, dual: 1e-10 })).toBe(minimal);
});
