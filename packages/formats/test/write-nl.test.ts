import { parseModel, writeNl } from "@inset/formats";
import { model } from "@inset/model";
import { expect, test } from "vitest";
import { fixture, nlWithObjective, samples, snapshot } from "./helpers.js";

/** Constants move into the limits, so rows are compared by their distances from those. */
function expectSameAfterWriting(problem, point = problem.variables.start.map((_, j) => 0.4 + j)) {
  const { text, variableOrder, rowOrder } = writeNl(problem);
  const before = snapshot(problem, point);
  const after = snapshot(
    parseModel(text),
    variableOrder.map((variable) => point[variable]),
  );
  const slacks = ([, lower, upper, value]) => [value - lower, upper - value];
  expect(after.sense).toBe(before.sense);
  expect(after.objective).toBeCloseTo(before.objective, 12);
  expect(after.variables.map((entry) => entry.slice(1))).toEqual(
    variableOrder.map((j) => before.variables[j].slice(1)),
  );
  expect(after.rows.flatMap(slacks)).toEqual(
    rowOrder.flatMap((row) => slacks(before.rows[row])).map((slack) => expect.closeTo(slack, 12)),
  );
  return text;
}

test.each(samples)("%s survives writing", (name) => {
  expectSameAfterWriting(parseModel(fixture(name)));
});

test.each([
  "o2 v0 o43 v0",
  "o11 3 v0 v1 n1",
  "o12 2 o15 v0 o39 v1",
  "o48 v0 o4 v1 v0",
  "o3 o1 n2 v0 n4",
  "o35 o21 o22 v0 v1 o34 o24 v0 n1 o44 v0 o41 v1",
  "o2 v1 o23 v0 v1",
  "o35 v0 v1 n3",
])("the expression %s survives writing", (records) => {
  expectSameAfterWriting(parseModel(nlWithObjective(records)));
});

test.each([
  "sigmoid(x - y) + softplus(y)",
  "log1p(x) * expm1(y)",
  "huber(x) + huber(-y) + huber(x*y, 0.2)",
  "logsumexp(x, y, 2*x)",
  "if(x <= y, x^2, y) + if(ys[1] > 0, x*log(ys[1]), y)",
  "interp(x, xs, ys) + interp(y, xs, ys)",
])("%s is written in standard operators", (minimize) => {
  const parameters = { xs: [0, 1, 2], ys: [1, -1, 4] };
  expectSameAfterWriting(model({ parameters, variables: { x: {}, y: {} }, minimize }));
});

test.each([
  ["erf(x)", "erf"],
  ["log(normcdf(x))", "normcdf"],
  ["lgamma(x)", "lgamma"],
])("%s is refused by name", (minimize, name) => {
  const problem = model({ variables: { x: {} }, minimize });
  expect(() => writeNl(problem)).toThrow(`no operator for ${name},`);
});

test("orders variables and rows as the format requires, and sets linear parts apart", () => {
  const problem = model({
    variables: { linear: {}, objective: {}, row: {}, both: {} },
    minimize: "objective^2 + both^2 + linear",
    subjectTo: ["2*(linear - 1) + objective <= 4", "row*both + linear == 1"],
  });
  const { text, variableOrder, rowOrder } = writeNl(problem);
  expect({ variableOrder, rowOrder }).toEqual({ variableOrder: [3, 2, 1, 0], rowOrder: [1, 0] });
  const header = text.split("\n", 8).map((line) => line.split("\t")[0].trim());
  expect([header[1], header[2], header[4], header[7]]).toEqual([
    "4 2 1 0 1",
    "1 1",
    "2 3 1",
    "5 3",
  ]);
  expect(text).toContain("C1\nn0\n");
  expect(text).toContain("r\n4 1\n1 6\n");
  expect(text).toContain("k3\n1\n2\n3\nJ0 3\n0 0\n1 0\n3 1\nJ1 2\n2 1\n3 2\n");
});

test("shared subexpressions are written once, and not 2⁴⁰ times", () => {
  const steps = Array.from(
    { length: 40 },
    (_, k) => `V${k + 2} 0 0\no0\no41\nv${k + 1}\no46\nv${k + 1}\n`,
  );
  const text = nlWithObjective("v41").replace(" 0 0 0 0 0\nO0", ` 0 0 40 0 0\n${steps.join("")}O0`);
  expect(expectSameAfterWriting(parseModel(text)).length).toBeLessThan(10_000);
});

test("refuses a problem whose functions are not expressions", () => {
  const problem = { ...parseModel(fixture("tank.nl")), evaluate: () => 0 };
  expect(() => writeNl(problem)).toThrow("only a problem made of expressions");
});
