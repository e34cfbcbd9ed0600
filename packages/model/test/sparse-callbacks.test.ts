import { checkDerivatives, fromCallbacks } from "@inset/model";
import { expect, test } from "vitest";

const list = (length, entry) => Array.from({ length }, (_, index) => entry(index));

/** Σ xᵢ³ with the rows xᵢ·xᵢ₊₁², whose patterns are out of order and repeat the diagonal. */
function chain(n, { objective = {}, rows = {} } = {}) {
  const each = (entries) => list(n - 1, entries).flat();
  const products = {
    value: (x) => list(n - 1, (i) => x[i] * x[i + 1] ** 2),
    max: 1,
    jacobianPattern: each((i) => [
      [i, i + 1],
      [i, i],
    ]),
    jacobian: (x) => each((i) => [2 * x[i] * x[i + 1], x[i + 1] ** 2]),
    hessianPattern: each((i) => [
      [i, i + 1],
      [i + 1, i + 1],
      [i + 1, i + 1],
    ]),
    hessian: (x, w) => each((i) => [2 * w[i] * x[i + 1], w[i] * x[i], w[i] * x[i]]),
  };
  return {
    start: list(n, (i) => i + 1),
    min: 1,
    maximize: (x) => x.reduce((sum, value) => sum + value ** 3, 0),
    gradient: (x) => x.map((value) => 3 * value ** 2),
    hessianPattern: list(n, (i) => [i, i]),
    hessian: (x) => x.map((value) => 6 * value),
    subjectTo: [{ ...products, ...rows }],
    ...objective,
  };
}

function derivativesOf(specification) {
  const problem = fromCallbacks(specification);
  const x = problem.variables.start;
  const jacobian = new Float64Array(problem.jacobian.columns.length);
  problem.differentiate(x, x.slice(), jacobian);
  const { pattern, evaluate } = problem.hessian();
  const hessian = new Float64Array(pattern.columns.length);
  evaluate(x, 2, x.subarray(1), hessian);
  return { jacobian: [...jacobian], hessian: [...hessian] };
}

const near = (values) => values.map((value) => expect.closeTo(value, 3));
const sparse = [-12, 8, -20, 18, -24];

test.each([
  ["given", {}, sparse],
  ["a differenced Jacobian", { rows: { jacobian: undefined } }, sparse],
  [
    "differenced Hessians",
    { objective: { hessian: undefined }, rows: { hessian: undefined } },
    sparse,
  ],
  [
    "a missing Hessian",
    { objective: { hessian: undefined, hessianPattern: undefined } },
    [-12, 8, -20, 0, 18, -24],
  ],
])("assembles sparse derivatives: %s", (_, change, hessian) => {
  expect(derivativesOf(chain(3, change))).toEqual({
    jacobian: near([4, 4, 9, 12]),
    hessian: near(hessian),
  });
});

test("differences a banded Jacobian of 10,000 columns in a few calls", () => {
  let calls = 0;
  const { value } = chain(10_000).subjectTo[0];
  const rows = { jacobian: undefined, value: (x) => ++calls && value(x) };
  const { jacobian, hessian } = derivativesOf(chain(10_000, { rows }));
  expect(jacobian.at(-1) / (2 * 9999 * 10_000)).toBeCloseTo(1, 6);
  expect(hessian).toHaveLength(19_999);
  expect(calls).toBeLessThan(100);
});

test("checkDerivatives finds wrong values, and entries that a pattern lacks", () => {
  const entries = (change) => checkDerivatives(chain(2, change)).map(({ entry }) => entry);
  expect(entries({})).toEqual([]);
  expect(entries({ rows: { jacobian: ([x, y]) => [x * y, y * y] } })).toEqual([
    "subjectTo[0].jacobian[0][1]",
  ]);
  expect(entries({ rows: { jacobian: undefined, jacobianPattern: [[0, 0]] } })).toEqual([
    "[0, 1] outside subjectTo[0].jacobianPattern",
  ]);
  expect(entries({ objective: { hessian: undefined, hessianPattern: [[0, 0]] } })).toEqual([
    "[1, 1] outside hessianPattern",
  ]);
});

test.each([
  [{ jacobianPattern: "band" }, /jacobianPattern: must be a list of \[row, column\] pairs/],
  [{ jacobianPattern: [0, 1] }, /jacobianPattern\[0\]: must be a pair/],
  [{ jacobianPattern: [[2, 0]] }, /\[0\]: the row must be an integer from 0 to 1, but is 2/],
  [{ hessianPattern: [[0, 0.5]] }, /\[0\]: the column must be an integer from 0 to 2/],
  [
    {
      hessianPattern: [
        [0, 1],
        [1, 0],
      ],
    },
    /hessianPattern\[1\]: mirrors \[0, 1\]/,
  ],
  [{ jacobian: () => [1] }, /jacobian: must return 4 numbers/],
])("refuses a bad pattern: %j", (rows, message) => {
  expect(() => derivativesOf(chain(3, { rows }))).toThrow(message);
});
