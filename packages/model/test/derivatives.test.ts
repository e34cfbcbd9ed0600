import { model } from "@inset/model";
import { compile, definitionOf, GraphBuilder, Op } from "@inset/model/internal";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expectClose, firstOrder, hessianAt } from "./support.js";

function define(size, graph, roots, more = {}) {
  const free = (length, sign) => new Float64Array(length).fill(sign * Infinity);
  const rowCount = roots.length - 1;
  return compile({
    sense: "minimize",
    variables: {
      lower: free(size, -1),
      upper: free(size, 1),
      start: new Float64Array(size),
      name: String,
    },
    constraints: { lower: free(rowCount, -1), upper: new Float64Array(rowCount), name: String },
    graph,
    roots: Int32Array.from(roots),
    linear: {
      rowStarts: new Int32Array(rowCount + 2),
      columns: new Int32Array(),
      values: new Float64Array(),
    },
    ...more,
  });
}

/** Central differences, by columns. */
function differenced(values, point, step) {
  return point.map((value, column) => {
    const [above, below] = [step, -step].map((move) => values(point.with(column, value + move)));
    return above.map((entry, row) => (entry - below[row]) / (2 * step));
  });
}

/** Returns false, having checked nothing, at a point where differences cannot be trusted. */
function agreesWithDifferences(problem, point, weights) {
  const all = (x) => {
    const { objective, rows, gradient, jacobian } = firstOrder(problem, x);
    const slopes = [gradient, ...jacobian];
    const lagrangian = x.map((_, j) =>
      slopes.reduce((sum, row, i) => sum + weights[i] * row[j], 0),
    );
    return [objective, ...rows, ...lagrangian];
  };
  const [fine, coarse] = [1e-6, 1e-5].map((step) => differenced(all, point, step));
  const steady = (value, index) => Math.abs(value - coarse.flat()[index]) < 1e-6;
  if (!fine.flat().every(steady) || !all(point).every((value) => Math.abs(value) < 1e3))
    return false;
  const { gradient, jacobian } = firstOrder(problem, point);
  const hessian = hessianAt(problem.hessian(), point, weights[0], weights.slice(1));
  const exact = point.map((_, j) => [gradient[j], ...jacobian.map((row) => row[j]), ...hessian[j]]);
  expectClose(exact, fine, 1e-5);
  return true;
}

const operators = Object.entries(Op).filter(([, op]) => op > Op.variable);
const applied = (builder, op, a, b) =>
  op >= Op.negate && op !== Op.logAddExp ? builder.unary(op, a) : builder.binary(op, a, b);

describe("against finite differences", () => {
  test.each(operators)("%s", (name, op) => {
    const builder = new GraphBuilder();
    const [x, y] = [builder.variable(0), builder.variable(1)];
    const product = builder.binary(Op.multiply, x, y);
    const [square, number] = [builder.unary(Op.square, x), builder.constant(1.7)];
    const pairs = [
      [x, y],
      [square, x],
      [product, square],
      [product, number],
      [number, y],
    ];
    const roots = pairs.map(([a, b]) => applied(builder, op, a, b));
    const point = name === "acosh" ? [1.3, 1.9] : [0.7, 0.45];
    const defined = /^(asin|acos|atanh)$/.test(name) ? roots.slice(0, 4) : roots;
    const problem = define(2, builder.graph(), defined);
    expect(agreesWithDifferences(problem, point, [1, -2, 0.5, 3, 1.5])).toBe(true);
  });

  test("random graphs with shared nodes, and linear and quadratic parts", () => {
    const common = [
      Op.add,
      Op.add,
      Op.subtract,
      Op.multiply,
      Op.multiply,
      Op.square,
      Op.sin,
      Op.atan,
    ];
    const operator = fc.oneof(
      { weight: 6, arbitrary: fc.constantFrom(...common) },
      { weight: 1, arbitrary: fc.constantFrom(...operators.map(([, op]) => op)) },
    );
    const number = fc.integer({ min: -150, max: 150 }).map((value) => value / 100 + 0.003);
    const numbers = (length) => fc.array(number, { minLength: length, maxLength: length });
    const step = fc.tuple(operator, fc.nat(9), fc.nat(40));
    const term = fc.tuple(fc.nat(3), fc.nat(4), fc.nat(4), number);
    const shape = fc.record({
      steps: fc.array(step, { minLength: 8, maxLength: 30 }),
      terms: fc.array(term, { maxLength: 4 }),
      sense: fc.constantFrom("minimize", "maximize"),
      point: numbers(5),
      weights: numbers(4),
    });
    let checked = 0;
    const property = fc.property(fc.noBias(shape), ({ steps, terms, sense, point, weights }) => {
      const builder = new GraphBuilder();
      const nodes = [builder.constant(1.3), ...point.map((_, index) => builder.variable(index))];
      const recent = (back) => nodes.at(-1 - (back % nodes.length));
      for (const [op, a, b] of steps) nodes.push(applied(builder, op, recent(a), recent(b)));
      const [functions, first, second] = [0, 1, 2].map((k) => Int32Array.from(terms, (t) => t[k]));
      const problem = define(5, builder.graph(), [3, 2, 1, 0].map(recent), {
        sense,
        linear: {
          rowStarts: Int32Array.of(0, 3, 3, 4, 5),
          columns: Int32Array.of(4, 1, 4, 0, 2),
          values: Float64Array.from(point),
        },
        quadratic: { functions, first, second, values: Float64Array.from(terms, (t) => t[3]) },
      });
      const offGrid = point.map((value, index) => value + Math.sqrt(index + 2) / 1e3);
      if (agreesWithDifferences(problem, offGrid, weights)) checked++;
    });
    fc.assert(property, { seed: 7, numRuns: 600 });
    expect(checked).toBeGreaterThan(350);
  });
});

describe("definitions", () => {
  test("a maximised objective is negated in all its parts, and the rows are not", () => {
    const builder = new GraphBuilder();
    const root = builder.unary(Op.exp, builder.variable(0));
    const both = Int32Array.of(0, 0);
    const problem = define(1, builder.graph(), [root, root], {
      sense: "maximize",
      linear: { rowStarts: Int32Array.of(0, 1, 2), columns: both, values: Float64Array.of(2, 2) },
      quadratic: {
        functions: Int32Array.of(0, 1),
        first: both,
        second: both,
        values: Float64Array.of(3, 3),
      },
    });
    const { objective, rows } = firstOrder(problem, [2]);
    expectClose([objective, rows], [-Math.exp(2) - 16, Math.exp(2) + 16]);
  });

  test("a problem gives its definition back, and a copy does not", () => {
    const problem = model({ variables: { x: {} }, maximize: "x" });
    expect(definitionOf(problem).sense).toBe("maximize");
    expect(definitionOf({ ...problem })).toBeUndefined();
  });

  test("the branch that is not taken may be undefined", () => {
    const builder = new GraphBuilder();
    const [x, y] = [builder.variable(0), builder.variable(1)];
    const product = builder.binary(Op.multiply, x, y);
    const positive = builder.binary(Op.less, builder.constant(0), x);
    const root = builder.conditional(positive, builder.unary(Op.sqrt, product), product);
    const problem = define(2, builder.graph(), [root, root]);
    expect(firstOrder(problem, [-2, 3])).toEqual({
      objective: -6,
      rows: [-6],
      gradient: [3, -2],
      jacobian: [[3, -2]],
    });
    expect(hessianAt(problem.hessian(), [-2, 3], 1, [1])).toEqual([
      [0, 2],
      [2, 0],
    ]);
    expect(firstOrder(problem, [2, -3]).objective).toBeNaN();
  });

  test("equal subexpressions are one node", () => {
    const builder = new GraphBuilder();
    const build = (index) =>
      builder.unary(
        Op.sin,
        builder.binary(Op.add, builder.constant(index / 7), builder.variable(index % 9)),
      );
    const nodes = Array.from({ length: 2000 }, (_, index) => build(index));
    expect(new Set(nodes).size).toBe(2000);
    expect(nodes.map((_, index) => build(index))).toEqual(nodes);
  });
});

const of = (minimize, subjectTo = []) =>
  model({ variables: { x: {}, y: {} }, minimize, subjectTo });

describe("singular points", () => {
  test.each(["x*log(x)", "log(x)*x", "-2*x*log(x)", "x*log(x/y)", "x*log(3*x)", "y*x*log(x)"])(
    "%s is 0 at 0, with finite derivatives",
    (formula) => {
      const problem = of(formula);
      const { objective, gradient } = firstOrder(problem, [0, 2]);
      expect(Math.abs(objective)).toBe(0);
      expect(gradient.every(Number.isFinite)).toBe(true);
      expect(hessianAt(problem.hessian(), [0, 2]).flat().every(Number.isFinite)).toBe(true);
      const unrecognised = of(formula.replace(/log\(.*?\)/, "($& + 0*y)"));
      expectClose(
        firstOrder(problem, [0.3, 2]).objective,
        firstOrder(unrecognised, [0.3, 2]).objective,
      );
    },
  );

  test("a number times a logarithm stays as it is written", () => {
    expect(definitionOf(of("2*log(2/x)")).graph.ops).not.toContain(Op.xlogx);
  });

  test("a norm has the subgradient 0 at 0", () => {
    const { gradient, jacobian } = firstOrder(of("norm(x, y) + x", ["norm(x, y) <= 1"]), [0, 0]);
    expect([gradient, jacobian]).toEqual([[1, 0], [[0, 0]]]);
  });

  test("a row with no weight does not reach the Hessian", () => {
    const problem = of("x^2", ["sqrt(x + y) >= 0"]);
    expect(hessianAt(problem.hessian(), [0, 0], 1, [0])).toEqual([
      [2, 0],
      [0, 0],
    ]);
  });

  test.each([-700, -400, -200, 200, 400, 700])("log-sum-exp near %d", (level) => {
    const problem = of("log(exp(x) + exp(y) + exp(x/2 + y/2))");
    const [near, far] = [0, level].map((shift) => {
      const point = [shift + 1, shift];
      return [firstOrder(problem, point).gradient, hessianAt(problem.hessian(), point)];
    });
    expectClose(far, near);
    expectClose(hessianAt(of("log(1 + exp(x))").hessian(), [level, 0])[0][0], 0);
  });

  test("powers are right at 0 and below", () => {
    expect(firstOrder(of("x^3 + y^1.5"), [-2, 0]).gradient).toEqual([12, 0]);
    expect(firstOrder(of("x^y"), [0, 2]).gradient).toEqual([0, 0]);
  });

  test("a value is computed as it is written", () => {
    expect(firstOrder(of("(x - 1e6)^2"), [1e6 + 2 ** -20, 0]).objective).toBe(2 ** -40);
  });
});

describe("structure", () => {
  test("flags", () => {
    const problem = of("(x - 2*y + 1)^2/3 + x*y", ["2*(x - y)/3 <= 1", "x*y <= 1", "1/x <= 1"]);
    expect([...problem.constraints.linear]).toEqual([1, 0, 0]);
    expect(problem).toMatchObject({ quadraticObjective: true, kinked: false });
    expect(of("x^2*y", ["abs(x) + 1 <= 2"])).toMatchObject({
      quadraticObjective: false,
      kinked: true,
    });
  });

  test("the constant Hessian of a quadratic program follows the weight", () => {
    const hessian = of("(x - y)^2", ["x + y >= 1"]).hessian();
    expect(hessianAt(hessian, [1, 2], 0, [5])).toEqual([
      [0, 0],
      [0, 0],
    ]);
    expect(hessianAt(hessian, [3, 4], 3, [5])).toEqual([
      [6, -6],
      [-6, 6],
    ]);
  });

  test("a banded problem has a banded Hessian", () => {
    const problem = model({
      variables: { x: { size: 1000 } },
      minimize: ({ x }) => x.slice(1).minus(x.slice(0, -1).square()).square().sum().times(3),
    });
    expect(problem.hessian().pattern.columns.length).toBe(1999);
  });

  test("a shared running sum costs its length", () => {
    const size = 100_000;
    const builder = new GraphBuilder();
    let running = builder.variable(0);
    let total = running;
    for (let index = 1; index < size; index++) {
      running = builder.binary(Op.add, running, builder.variable(index));
      total = builder.binary(Op.add, total, running);
    }
    const { gradient, jacobian } = firstOrder(
      define(size, builder.graph(), [total, total]),
      new Array(size).fill(1),
    );
    expect([gradient[0], gradient[size - 1], jacobian[0][1]]).toEqual([size, 1, size - 1]);
  });

  test("an expression 100,000 deep", () => {
    const depth = 100_000;
    const problem = of(`${"sin(".repeat(depth)}x${")*y".repeat(depth)}`);
    let [value, slope] = [0.5, 1];
    for (let level = 0; level < depth; level++)
      [value, slope] = [Math.sin(value), slope * Math.cos(value)];
    const { objective, gradient } = firstOrder(problem, [0.5, 1]);
    expectClose([objective, gradient[0]], [value, slope]);
    expect(hessianAt(problem.hessian(), [0.5, 1])[0][0]).toBeLessThan(0);
  });

  test("a Hessian too dense to hold is refused", () => {
    const problem = model({ variables: { x: { size: 30_000 } }, minimize: "sum(x)^2" });
    expect(() => problem.hessian()).toThrow(/Hessian has more than/);
  });
});
