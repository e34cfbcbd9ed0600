import { InputError } from "@inset/core";
import { model, Vector } from "@inset/model";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { errorOf, expectClose, firstOrder, hessianAt, rowNames } from "./support.js";

const variables = { x: {}, y: {} };
const limitsOf = ({ lower, upper }) => Array.from(lower, (least, index) => [least, upper[index]]);

describe("formulas", () => {
  test.each([
    ["-x^2", -9],
    ["2^-y", 0.25],
    ["y^x^y", 512],
    ["x**y * 2", 18],
    ["x - y - 1", 0],
    ["12 / x / y", 2],
    ["x*-y + +1", -5],
    ["x − y × .5 + 1e-1 + 2.", 4.1],
    ["\tx\u00a0+\n y ", 5],
    ["max(0,1 - x) + min(x, y, 7)", 2],
    ["norm(x, 2*y) + pow(y, x) + ln(1) + cos(pi)", 12],
    ["atan2(y, x)", Math.atan2(2, 3)],
  ])("%s", (minimize, value) => {
    expectClose(firstOrder(model({ variables, minimize }), [3, 2]).objective, value);
  });

  test.each([
    ["2x <= 1", 2, /operator is missing before "x"/],
    ["x (y) <= 1", 1, /To multiply/],
    ["x < 1", 3, /strict/],
    ["x <= 1,5", 7, /decimal comma/],
    ["exp(0,5*x) <= 1", 6, /decimal comma/],
    ["max(x, 0,5) <= 1", 9, /decimal comma/],
    ["x + Y <= 1", 5, /"Y" is not declared. Did you mean "y"/],
    ["sqr(x) <= 1", 1, /Did you mean "sqrt"/],
    ["toString(x) <= 1", 1, /not a function/],
    ["constructor <= 1", 1, /not declared/],
    ["x² <= 1", 2, /x\^2/],
    ["(x + y <= 1", 8, /comparison cannot stand inside/],
    ["x <= (1", 6, /never closed/],
    ["x) <= 1", 2, /closes nothing/],
    ["x <=", 5, /formula ends/],
    ["x <= 1/0", 7, /gives Infinity/],
    ["x <= 1e999", 6, /too large/],
    ["x[0] <= 1", 2, /not a vector/],
    ["sin(x, y) <= 1", 4, /takes 1 argument/],
    ["x + y", undefined, /needs "<="/],
    ["0 <= x >= y", undefined, /chain/],
    ["3 <= x <= 1", undefined, /min 3 is above max 1/],
  ])("refuses %s", (text, column, reason) => {
    const error = errorOf(() => model({ variables, minimize: "x", subjectTo: ["x <= 9", text] }));
    expect(error.place).toEqual({ path: "subjectTo[1]", column });
    expect(error.reason).toMatch(reason);
  });

  test("any text is read or raises an InputError", () => {
    const pieces = [
      "x",
      "w",
      "w[1]",
      "2",
      ".5",
      "+",
      "-",
      "*",
      "^",
      "(",
      ")",
      ",",
      "max(",
      "dot(",
      "[",
      " ",
    ];
    const text = fc
      .array(fc.constantFrom(...pieces), { maxLength: 7 })
      .map((list) => list.join(""));
    let accepted = 0;
    const property = fc.property(text, (left) => {
      try {
        model({ variables: { x: {}, w: { size: 2 } }, minimize: 0, subjectTo: [`${left} <= 1`] });
        accepted++;
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
    expect(accepted).toBeGreaterThan(100);
  });

  test("a short text cannot ask for endless work on vectors", () => {
    const long = { x: { size: 100_000 } };
    const minimize = `sum(${"x, ".repeat(1000)}x)`;
    expect(errorOf(() => model({ variables: long, minimize })).reason).toMatch(
      /entries of vectors/,
    );
    const subjectTo = new Array(100).fill("x <= 1");
    expect(errorOf(() => model({ variables: long, minimize: 0, subjectTo })).reason).toMatch(
      /rows/,
    );
  });

  test("nesting has a limit", () => {
    const minimize = "(".repeat(1_000_001);
    expect(errorOf(() => model({ variables, minimize })).reason).toMatch(/nested more than/);
  });
});

describe("rows", () => {
  test("constant sides become limits", () => {
    const subjectTo = ["-1 <= x + y <= 2", "4 ≥ x ≥ 3", "1 ≤ y", "x = 2*y", "0 <= x <= y"];
    const problem = model({ variables, minimize: 0, subjectTo });
    expect(firstOrder(problem, [3, 2]).rows).toEqual([5, 3, 2, -1, 3, 1]);
    expect(limitsOf(problem.constraints)).toEqual([
      [-1, 2],
      [3, 4],
      [1, Infinity],
      [0, 0],
      [0, Infinity],
      [-Infinity, 0],
    ]);
  });

  test("names are unique", () => {
    const long = `${"x + ".repeat(20)}y <= 1`;
    const listed = model({ variables, minimize: 0, subjectTo: ["x <= 1", "x <= 1", long] });
    expect(rowNames(listed)).toEqual(["x <= 1", "x <= 1 #2", "subjectTo[2]"]);
    const subjectTo = { a: "0 <= x <= y", "a #2": "x <= 1", b: ["x <= 2", "w >= 0"] };
    const named = model({ variables: { ...variables, w: { size: 2 } }, minimize: 0, subjectTo });
    expect(rowNames(named)).toEqual(["a", "a #3", "a #2", "b[0]", "b[1][0]", "b[1][1]"]);
  });
});

describe("variables", () => {
  test("bounds and starts", () => {
    const { variables: found } = model({
      variables: {
        a: { min: 2 },
        b: { min: "-inf", max: "2*pi", start: "1e-3" },
        w: { size: 2, max: [-1, 5] },
      },
      minimize: "a",
    });
    expect(limitsOf(found)).toEqual([
      [2, Infinity],
      [-Infinity, 2 * Math.PI],
      [-Infinity, -1],
      [-Infinity, 5],
    ]);
    expect([...found.start]).toEqual([2, 1e-3, -1, 0]);
    expect([0, 3].map(found.name)).toEqual(["a", "w[1]"]);
  });

  test("any name will do", () => {
    const problem = model({
      variables: JSON.parse('{"__proto__": {}, "constructor": {}, "größe₁": {}, "exp": {}}'),
      minimize: `__proto__ + 2*constructor + 3*${"größe₁".normalize("NFD")} + exp*exp(0)`,
    });
    expect(firstOrder(problem, [0, 0, 0, 0]).gradient).toEqual([1, 2, 3, 1]);
    expect(JSON.stringify(problem.valuesAt([1, 2, 3, 4]))).toBe(
      '{"__proto__":1,"constructor":2,"größe₁":3,"exp":4}',
    );
  });

  test.each([
    [{ minimise: "x" }, "minimise", /Did you mean "minimize"/],
    [{ maximize: "x" }, "maximize", /one objective/],
    [{ minimize: undefined }, undefined, /needs minimize or maximize/],
    [{ minimize: "x <= 1" }, "minimize", /under subjectTo/],
    [{ subjectTo: null }, "subjectTo", /must be a list/],
    [{ subjectTo: { cap: 3 } }, "subjectTo.cap", /expected a constraint/],
    [{ variables: {} }, "variables", /no variable/],
    [{ variables: ["x"] }, "variables", /object of names/],
    [{ variables: { x: { lower: 0 } } }, "variables.x.lower", /The keys here are/],
    [{ variables: { x: { min: 2, max: 1 } } }, "variables.x", /min 2 is above max 1/],
    [{ variables: { x: { min: NaN } } }, "variables.x.min", /NaN/],
    [{ variables: { x: { min: [1, 2] } } }, "variables.x.min", /add size: 2/],
    [{ variables: { x: { start: Infinity } } }, "variables.x.start", /finite/],
    [{ variables: { x: {}, y: { max: "x" } } }, "variables.y.max", /cannot depend on a variable/],
    [{ variables: { x: { size: 1e12 } } }, "variables.x", /at most/],
    [{ variables: { x: { size: 2 } } }, "minimize", /is a vector/],
    [{ variables: { "x-1": {} } }, "variables.x-1", /a name starts/],
    [{ parameters: { x: 1 } }, "variables.x", /declared twice/],
  ])("refuses %j", (change, path, reason) => {
    const error = errorOf(() => model({ variables, minimize: "x", ...change }));
    expect(error.place.path).toBe(path);
    expect(error.reason).toMatch(reason);
  });
});

describe("models in code", () => {
  const table = [
    [2, 1, 0],
    [3, 4, 0],
    [0, -1, 5],
  ];
  const matrix = { rows: 3, columns: 3, get: (row, column) => table[row][column] };
  const vectors = { w: { size: 3 }, t: {} };
  const point = [1, -2, 3, 0.5];

  test.each([table, matrix])("quadratic forms and products", (given) => {
    const problem = model({
      variables: vectors,
      minimize: ({ w }) => w.quadraticForm(given),
      subjectTo: ({ w }) => ({ flow: w.premultiply(given).atMost([7, 8, Infinity]) }),
    });
    expect(firstOrder(problem, point)).toMatchObject({ objective: 61, rows: [0, -5, 17] });
    expect(hessianAt(problem.hessian(), point, 1, [1, 1, 1]).slice(0, 3)).toEqual([
      [4, 4, 0, 0],
      [4, 8, -1, 0],
      [0, -1, 10, 0],
    ]);
    expect(problem.jacobian.columns.length).toBe(6);
    expect([...problem.constraints.upper]).toEqual([7, 8, Infinity]);
    expect(problem.valuesAt(point)).toEqual({ w: [1, -2, 3], t: 0.5 });
  });

  test.each([
    [({ w }) => w.dot(Float64Array.of(1, 0, 2)), 7],
    [({ w }) => w.dot({ rows: 3, columns: 1, get: (row) => row }), 4],
    [({ w }) => w.norm(), Math.sqrt(14)],
    [({ w }) => w.norm(1).plus(w.norm(Infinity)), 9],
    [({ w }) => w.min().minus(w.max()), -5],
    [({ w, t }) => w.times(t).over([1, 2, 3]).negate().sum(), -0.5],
    [({ w }) => w.apply("max", 0).pow(3).sum(), 28],
    [({ w }) => w.map((entry, index) => entry.times(index)).sum(), 4],
    [({ w, t }) => Vector.of([t, 2, w.slice(1)]).dot([2, 1, 1, 10]), 31],
    [
      ({ t }) => t.sin().plus(t.cos().exp()).sqrt().log(),
      Math.log(Math.sin(0.5) + Math.exp(Math.cos(0.5))) / 2,
    ],
    ["sum(w*t) + dot(w, w) + max(w) + w[1]", 16],
  ])("%s", (minimize, value) => {
    expectClose(firstOrder(model({ variables: vectors, minimize }), point).objective, value);
  });

  test("comparisons", () => {
    const { constraints } = model({
      variables: vectors,
      minimize: 0,
      subjectTo: ({ w, t }) => [t.between(1, 2), [w.at(0).atLeast(3), t.equals(4)], "t <= 5"],
    });
    expect(limitsOf(constraints)).toEqual([
      [1, 2],
      [3, Infinity],
      [4, 4],
      [-Infinity, 5],
    ]);
  });

  test.each([
    [({ w, t }) => w.at(0) + t, /JavaScript's operators/],
    [({ w }) => w.dot([1, 2]), /lengths 3 and 2/],
    [({ w }) => w.dot([1, 2, undefined]), /found undefined/],
    [({ w }) => w.dot([1, 2, Infinity]), /Infinity/],
    [({ w }) => w.at(3), /index 3 is out of range/],
    [({ w }) => w.quadraticForm([[1, 2, 3]]), /must have 3 rows/],
    [({ w }) => w.premultiply([[1, NaN, 3]]), /matrix\[0\]\[1\]/],
    [({ w, t }) => t.times(w), /is a vector/],
    [({ t }) => model({ variables, minimize: ({ x }) => x.plus(t) }), /another model/],
    [() => {}, /found undefined/],
  ])("refuses %s", (minimize, reason) => {
    const error = errorOf(() => model({ variables: vectors, minimize }));
    expect(error.place.path).toBe("minimize");
    expect(error.reason).toMatch(reason);
  });
});

describe("parameters", () => {
  const build = (parameters) =>
    model({
      variables: { u: { size: 2, min: "-limit", max: "limit" } },
      parameters,
      maximize: "-gain^2*sum((u - target)^2)",
      subjectTo: ["gain*u[0] + u[1] <= 2*limit"],
    });
  const snapshot = (problem) => [
    firstOrder(problem, [0.3, 0.4]),
    hessianAt(problem.hessian(), [0.3, 0.4], 1, [1]),
    limitsOf(problem.variables),
    limitsOf(problem.constraints),
  ];

  test("new values give the problem that they would have given at first", () => {
    const first = build({ gain: 0, limit: 1, target: [1, 1] });
    const before = snapshot(first);
    const second = first.withParameters({ gain: 3, target: [2, 5] }).withParameters({ limit: 4 });
    expect(snapshot(second)).toEqual(snapshot(build({ gain: 3, limit: 4, target: [2, 5] })));
    expect(snapshot(second).slice(1)).toEqual([
      [
        [18, 0],
        [0, 18],
      ],
      [
        [-4, 4],
        [-4, 4],
      ],
      [[-Infinity, 8]],
    ]);
    expect(snapshot(first)).toEqual(before);
    expect(second.jacobian).toBe(first.jacobian);
    expect(second.hessian().pattern).toBe(first.hessian().pattern);
    expect([...second.constraints.linear]).toEqual([1]);
  });

  test.each([
    [{ gian: 1 }, /Did you mean "gain"/],
    [{ gain: [1] }, /must be a number/],
    [{ gain: 1e200 }, /Infinity/],
    [{ target: [1] }, /must be a list of 2/],
    [{ target: [1, NaN] }, /target\[1\]/],
    [{ limit: -1 }, /variables.u\[0\]: min 1 is above max -1/],
  ])("refuses %j", (changes, message) => {
    const problem = build({ gain: 1, limit: 1, target: [1, 1] });
    expect(errorOf(() => problem.withParameters(changes)).message).toMatch(message);
  });
});
