import { model } from "@inset/model";
import { solve } from "@inset/solver";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compile, definitionOf, GraphBuilder, Op } from "../src/internal.js";
import { errorOf, expectClose, firstOrder, hessianAt } from "./support.js";

const of = (minimize, parameters = {}) => model({ parameters, variables: { x: {} }, minimize });
const valueAt = (problem, x) => firstOrder(problem, [x]).objective;
const shapeOf = ({ analysis, variables }) => analysis.curvatures(variables).objective;
const series = (length, term) => Array.from({ length }, (_, index) => term(index));

function expectProved(problem, optimum) {
  const { status, objective, certificate } = solve(problem);
  expect([status, certificate.kind]).toEqual(["solved", "duality"]);
  if (optimum === undefined) return;
  expect(certificate.bound).toBeLessThanOrEqual(optimum);
  expectClose(objective, optimum, 1e-6);
}

test.each([
  ["logsumexp(x, x, 0)", 1000, [1000 + Math.LN2, 1, 0]],
  ["log(exp(x) + exp(-x))", -1000, [1000, -1, 0]],
  ["log(3*exp(x) + exp(x - 1000)*2 + 5)", 1000, [1000 + Math.log(3), 1, 0]],
  ["log(exp(x) + exp(2*x))", -1000, [-1000, 1, 0]],
  ["log1p(exp(x))", 1000, [1000, 1, 0]],
  ["log(sigmoid(x))", -1000, [-1000, 1, 0]],
  ["log(1 - sigmoid(x))", 1000, [-1000, -1, 0]],
  ["log1p(-sigmoid(x))", 1000, [-1000, -1, 0]],
  ["log(1 - normcdf(x))", 1e9, [-5e17, -1e9, -1]],
  ["huber(x, 2)", -1e200, [2e200, -2, 0]],
  ["huber(x, 2)", 1.5, [1.125, 1.5, 1]],
  ["huber(x, 2)", 5, [8, 2, 0]],
  ["if(x <= 0, -x, sqrt(x))", -4, [4, -1, 0]],
])("%s and its derivatives are right at %d", (formula, x, expected) => {
  const problem = of(formula);
  const { objective, gradient } = firstOrder(problem, [x]);
  [objective, gradient[0], hessianAt(problem.hessian(), [x])[0][0]].forEach((found, order) => {
    expectClose(found, expected[order]);
  });
});

describe("interp", () => {
  const line = (xs, ys) => of("interp(x, xs, ys)", { xs, ys });

  test("joins its points and extends its end pieces, whatever the parameters become", () => {
    const tenths = (min) => fc.array(fc.integer({ min, max: 50 }), { minLength: 5, maxLength: 5 });
    const first = line([0, 1, 2, 3, 4], [4, 1, 0, 1, 4]);
    const property = fc.property(tenths(1), tenths(-50), (gaps, heights) => {
      const xs = gaps.map((_, k) => gaps.slice(0, k + 1).reduce((a, b) => a + b) / 10);
      const ys = heights.map((height) => height / 10);
      for (const problem of [line(xs, ys), first.withParameters({ xs, ys })]) {
        for (const [k, share] of [
          [0, -2],
          [0, 0],
          [1, 0.3],
          [2, 0],
          [2, 0.9],
          [3, 1],
          [3, 4],
        ]) {
          const along = (values) => values[k] + share * (values[k + 1] - values[k]);
          expectClose(valueAt(problem, along(xs)), along(ys), 1e-11);
        }
      }
    });
    fc.assert(property, { seed: 4, numRuns: 100 });
  });

  test("has the shape of its present data", () => {
    const problem = line([0, 1, 2, 3], [3, 1, 0, 2]);
    expect(shapeOf(problem)).toBe("convex");
    expect(shapeOf(problem.withParameters({ ys: [0, 2, 3, 1] }))).toBe("concave");
    expect(shapeOf(problem.withParameters({ ys: [0, 2, 1, 3] }))).toBe("unknown");
    expect(shapeOf(problem.withParameters({ xs: [0, 5, 6, 7] }))).toBe("unknown");
  });

  test("takes rounding for no bend, but sees a slight one", () => {
    const xs = [0, 0.1, 0.2, 0.3, 0.7, 1];
    expectProved(line(xs, [0, -0.03, -0.06, -0.09, -0.21, 1]), -0.21);
    expect(shapeOf(line(xs, [0, -0.03, -0.06 + 1e-13, -0.09, -0.21, 1]))).toBe("unknown");
  });

  test("keeps a concave operand concave, if its data rise and are concave", () => {
    const parameters = { xs: [0, 1, 2, 3], ys: [0, 3, 5, 5.5] };
    const minimize = "0.3*x - interp(sqrt(x), xs, ys)";
    expectProved(model({ parameters, variables: { x: { min: 0 } }, minimize }), -3.8);
  });

  test("is solved locally over a zigzag", () => {
    const { status, x, certificate } = solve(line([0, 1, 2, 3, 4], [3, 1, 2, 1, 4]));
    expect([status, certificate.kind]).toEqual(["solved", "local"]);
    expect(Math.abs(x[0] - 2)).toBeCloseTo(1, 6);
  });
});

test("data that do not fit are refused, at first and later", () => {
  const data = { xs: [0, 1, 2], ys: [0, 1, 4], delta: 1 };
  const formula = "interp(x, xs, ys) + huber(x, delta)";
  for (const [changes, complaint] of [
    [{ xs: [0, 1, 1] }, "must increase, but xs[1] is 1 and xs[2] is 1"],
    [{ xs: [3, 2, 4] }, "must increase, but xs[0] is 3 and xs[1] is 2"],
    [{ delta: -1 }, "must be positive, but is -1"],
  ]) {
    expect(errorOf(() => of(formula, { ...data, ...changes })).message).toContain(complaint);
    expect(errorOf(() => of(formula, data).withParameters(changes)).message).toContain(complaint);
  }
  expect(errorOf(() => of(formula, { ...data, ys: [0, 1] })).message).toContain("3 and 2");
  expect(errorOf(() => of("interp(1, xs*x, ys)", data)).message).toContain("on a variable");
  expect(errorOf(() => of("huber(1, x)")).message).toContain("on a variable");
});

test("a condition on parameters has the shape of the branch that it takes", () => {
  const problem = of("if(p > 0, (x - log(p))^2, sin(x))", { p: 1 });
  expectProved(problem, 0);
  const other = problem.withParameters({ p: -1 });
  expect([shapeOf(other), valueAt(other, 2)]).toEqual(["unknown", Math.sin(2)]);
});

test.each([
  [1, Op.square, "convex", 0],
  [1, Op.sin, "unknown", -1],
  [0, Op.sin, "affine", 0],
])(
  "a graph with the fixed condition %d has no kink, and its branch's shape",
  (truth, op, shape, floor) => {
    const builder = new GraphBuilder();
    const branch = builder.unary(op, builder.variable(0));
    const roots = Int32Array.of(builder.binary(Op.when, builder.parameter(truth), branch));
    const problem = compile({ ...definitionOf(of("x")), graph: builder.graph(), roots });
    const found = [problem.kinked, shapeOf(problem), problem.analysis.floor(problem.variables)];
    expect(found).toEqual([false, shape, floor]);
  },
);

test("only the parts of a model that count must be finite", () => {
  const data = { p: [1, -1], large: 1000 };
  expect(valueAt(of("sum(if(p > 0, x + log(p), 1))", data), 2)).toBe(3);
  expect(valueAt(of("log(exp(x) + exp(large))", data), 0)).toBe(1000);
  expect(errorOf(() => of("sum(x + log(p))", data)).message).toContain("NaN");
  for (const rest of [
    { variables: { x: {} }, subjectTo: ["x <= log(p[1])"] },
    { variables: { x: {} }, subjectTo: ["x >= exp(large)"] },
    { variables: { x: { min: "log(p[1])" } } },
  ]) {
    expect(errorOf(() => model({ parameters: data, minimize: "x", ...rest })).message).toMatch(
      /NaN|Infinity/,
    );
  }
});

describe("over 1,000 made-up rows", () => {
  const t = series(1000, (i) => 3 * Math.sin(1.7 * i));
  const y = t.map((value, i) => 2 * value + Math.sin(i * i) + (i % 17 === 0 ? 80 : 0));
  const sign = t.map((value, i) => (value + 2 * Math.sin(i * i) > 0 ? 1 : -1));
  const parameters = { t, y, sign };

  test.each([
    "sum(huber(a*t + b - y))",
    "sum(huber(a*t + b - 10000*y, 1.345))",
    "-sum(log(sigmoid(sign*(a*t + b))))",
    "-sum(log(normcdf(sign*(a*t + b))))",
    "logsumexp(a*t + b*sign + 20*y)",
  ])("%s is proved from far away", (minimize) => {
    expectProved(model({ parameters, variables: { a: { start: -100 }, b: {} }, minimize }));
  });

  test("a logsumexp of as many variables is proved", () => {
    const variables = { x: { size: 1000 } };
    const subjectTo = ["sum(x) == 0"];
    const optimum = y.reduce((a, b) => a + b) / 1000 + Math.log(1000);
    expectProved(
      model({ parameters, variables, minimize: "logsumexp(x + y)", subjectTo }),
      optimum,
    );
  });

  test("in an equality it still has a sparse Hessian", () => {
    const variables = { x: { size: 1000 } };
    const problem = model({ variables, minimize: "sum(x^2)", subjectTo: ["logsumexp(x) == 9"] });
    expect(problem.lift().problem.hessian().pattern.columns.length).toBeLessThan(3000);
    expectClose(firstOrder(problem, solve(problem).x).rows, [9], 1e-6);
  });
});
