import { Matrix, model, Vector } from "@inset/model";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { errorOf, expectClose, firstOrder, hessianAt, rowNames } from "./support.js";

const declarations = {
  sets: { S: ["a", "b", "c"] },
  tables: {
    data: [1, -2, 0.5].map((y, row) => ({ y, note: `row ${row}`, bad: [1, "n/a", 2][row] })),
  },
  parameters: {
    w: { c: 3, a: 1, b: 2 },
    Q: [
      [2, 1, 0],
      [0, 3, -1],
      [1, 0, 4],
    ],
  },
  variables: { t: {}, v: { size: "S" }, M: { size: [3, 3] }, T: { size: [2, "S", 3] } },
  expressions: { named: "t*v", coded: ({ named }) => named.sum() },
};
const count = 1 + 3 + 9 + 18;

/** Pairs of a formula and the same in code. Vectors have 3 entries, and matrices 3 × 3. */
const twins = fc.letrec((tie) => {
  const [scalar, vector, matrix] = ["scalar", "vector", "matrix"].map(tie);
  const leaves = (...pairs) => fc.constantFrom(...pairs.map(([text, code]) => ({ text, code })));
  /** In the template, `$0` and `$1` stand for the parts. */
  const form = (template, code, ...parts) =>
    fc.tuple(...parts).map((drawn) => ({
      text: `(${template.replace(/\$(\d)/g, (_, index) => drawn[index].text)})`,
      code: (symbols) => code(...drawn.map((part) => part.code(symbols))),
    }));
  const entrywise = (shape) => [
    ...Object.entries({ plus: "+", minus: "-", times: "*" }).flatMap(([name, sign]) =>
      [
        [shape, shape],
        [scalar, shape],
        [shape, scalar],
      ].map((parts) => form(`$0 ${sign} $1`, (a, b) => a[name](b), ...parts)),
    ),
    ...["softplus", "sigmoid", "erf", "normcdf", "huber", "tanh"].map((name) =>
      form(`${name}($0)`, (a) => a.apply(name), shape),
    ),
    ...["log1p", "expm1", "lgamma"].map((name) =>
      form(`${name}(2 + sin($0))`, (a) => a.sin().plus(2).apply(name), shape),
    ),
    form("$0/2^cos($1)", (a, b) => a.over(b.constant(2).pow(b.cos())), scalar, shape),
    form("huber($0, 0.5)", (a) => a.apply("huber", 0.5), shape),
    form("max($0, $1)", (a, b) => a.apply("max", b), scalar, shape),
    form(
      "interp($0, cumsum(Q[0, :] + 1), data.y)",
      (a) => a.interp([3, 5, 6], [1, -2, 0.5]),
      shape,
    ),
    form("if($0 <= 0.3, $1, $2)", (a, b, c) => b.where(a.atMost(0.3), c), shape, shape, scalar),
    form("if($0 >= $1, $1, 2)", (a, b) => b.where(a.atLeast(b), 2), scalar, shape),
  ];
  const reductions = (shape) => [
    ...["sum", "prod", "mean", "min", "max", "logsumexp"].map((name) =>
      form(`${name}($0)`, (a) => a[name](), shape),
    ),
    form("norm($0, 1)", (a) => a.norm(1), shape),
    form("norm($0, inf)", (a) => a.norm(Infinity), shape),
    form("norm(2 + sin($0), 2)", (a) => a.sin().plus(2).norm(), shape),
    form("sum(diff($0)^2)", (a) => a.diff().square().sum(), shape),
  ];
  const oneOf = (...forms) => fc.oneof({ maxDepth: 3, depthIdentifier: "twins" }, ...forms);
  return {
    scalar: oneOf(
      leaves(
        ["t", ({ t }) => t],
        ["coded", ({ coded }) => coded],
        ["v['b']", ({ v }) => v.at("b")],
        ["T[1, 'c', -2]", ({ T }) => T.at(1, "c", -2)],
        [
          "sum(w[s]*v[s] for s in S)",
          ({ S, w, v }) => Vector.of(S.map((s) => w.at(s).times(v.at(s)))).sum(),
        ],
      ),
      ...entrywise(scalar),
      ...reductions(vector),
      ...reductions(matrix),
      form("$0[-1]", (a) => a.at(-1), vector),
      form("$0[2, 0]", (a) => a.at(2, 0), matrix),
      form("sum($0[1:, ::2])", (a) => a.slice({ start: 1 }, { step: 2 }).sum(), matrix),
      form("$0 @ $1", (a, b) => a.dot(b), vector, vector),
      form("$0 @ Q @ $0", (a) => a.quadraticForm(declarations.parameters.Q), vector),
    ),
    vector: oneOf(
      leaves(
        ["v", ({ v }) => v],
        ["named", ({ named }) => named],
        ["(v*w)", ({ v }) => v.times({ b: 2, c: 3, a: 1 })],
        ["data.y", ({ data }) => data.y],
        ["T[0, :, 1]", ({ T }) => T.at(0, {}, 1)],
      ),
      ...entrywise(vector),
      form("$0[::-1]", (a) => a.slice(undefined, undefined, -1), vector),
      form("cumsum($0)", (a) => a.cumsum(), vector),
      form("$0[1, :]", (a) => a.row(1), matrix),
      form("$0[:, -1]", (a) => a.column(-1), matrix),
      form("$0 @ $1", (a, b) => a.matmul(b), matrix, vector),
      form("$0 @ $1", (a, b) => b.premultiply(a), matrix, vector),
      form("$0 @ $1", (a, b) => a.matmul(b), vector, matrix),
    ),
    matrix: oneOf(
      leaves(
        ["M", ({ M }) => M],
        ["M", ({ M }) => Matrix.of([M.row(0), [...M.row(1)], M.row(2)])],
        ["Q", ({ Q }) => Q],
        ["T[1]", ({ T }) => T.at(1)],
      ),
      ...entrywise(matrix),
      form("transpose($0)", (a) => a.transpose(), matrix),
      form("cumsum($0)", (a) => a.cumsum(), matrix),
      form("$0 @ $1", (a, b) => a.matmul(b), matrix, matrix),
    ),
  };
});

test("code and formulas give the same rows, with the same names and derivatives", () => {
  const point = Array.from({ length: count }, (_, index) => Math.sin(1 + 3 * index));
  const property = fc.property(fc.oneof(twins.scalar, twins.vector, twins.matrix), (twin) => {
    const [written, coded] = [
      { row: `${twin.text} <= t` },
      (symbols) => ({ row: twin.code(symbols).atMost(symbols.t) }),
    ].map((subjectTo) => model({ ...declarations, minimize: 0, subjectTo }));
    const [expected, found] = [written, coded].map((problem) => firstOrder(problem, point));
    const weights = expected.rows.map((_, row) => row + 1);
    expect(rowNames(coded), twin.text).toEqual(rowNames(written));
    expectClose(found.rows, expected.rows);
    expectClose(found.jacobian, expected.jacobian);
    expectClose(...[coded, written].map((each) => hessianAt(each.hessian(), point, 0, weights)));
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

describe("in code", () => {
  const build = (parts) => model({ ...declarations, minimize: 0, ...parts });

  test("families are named by label", () => {
    const subjectTo = ({ S, v, w, t }) => ({
      each: Object.fromEntries(S.slice(1).map((s) => [s, v.at(s).atMost(1)])),
      nested: { a: { x: t.atMost(1), y: "t >= 0" } },
      mapped: w.map((entry, _, label) => entry.times(v.at(label))).atMost(1),
      gathered: Vector.of({ low: t, high: 2 }).atMost({ high: 3, low: 4 }),
    });
    const problem = build({ subjectTo });
    expect(rowNames(problem)).toEqual([
      ...["each[b]", "each[c]", "nested[a][x]", "nested[a][y]"],
      ...["mapped[a]", "mapped[b]", "mapped[c]", "gathered[low]", "gathered[high]"],
    ]);
    expect([...problem.constraints.upper].slice(-2)).toEqual([4, 3]);
  });

  test("columns and parameters follow withParameters", () => {
    const problem = build({ minimize: ({ data, Q, t }) => t.plus(Q.matmul(data.y).at(0)) });
    const Q = declarations.parameters.Q.map((row) => row.map((entry) => 2 * entry));
    const changed = problem.withParameters({ Q, data: { y: [1, 10, 100] } });
    const point = new Array(count).fill(0);
    expect([problem, changed].map((each) => firstOrder(each, point).objective)).toEqual([0, 24]);
  });

  test("a slice reads its ends as an array does", () => {
    const subjectTo = ({ v }) => [v.slice(1.5, Infinity).atMost(1)];
    expect(rowNames(build({ subjectTo }))).toHaveLength(2);
  });

  const endless = [];
  endless.push(endless);

  test.each([
    [({ v }) => v.at("d"), /label "d" is not among/],
    [({ v }) => v.at(-4), /index -4 is out of range/],
    [({ v }) => v.at(), /found undefined/],
    [({ M }) => M.at(1), /found undefined/],
    [({ M }) => M.slice({ end: 1 }), /unknown key "end"/],
    [({ M, v }) => M.plus(v), /3 × 3 matrix and a vector of 3/],
    [({ M }) => M.matmul([1, 2]), /inner lengths 3 and 2/],
    [({ M }) => M.plus([[1, 2], [3]]), /lengths 2 and 1/],
    [({ v }) => v.plus({ a: 1, b: 2, d: 3 }), /do not match/],
    [({ v }) => v.plus(endless), /at most 32 axes/],
    [({ v }) => v.map(() => v), /expected a vector, but found a 3 × 3 matrix/],
    [({ t }) => t.plus(t.atMost(1)), /found a constraint/],
    [({ t }) => t.plus({}).sum(), /found an object/],
    [({ v }) => v.apply("max"), /another operand/],
    ["sum(M, 1)", /takes no axis/],
    [({ M }) => M.row(0).dot({ a: 1, b: 2, c: 3 }), /never by position/],
    [({ t }) => t.where(true, 0), /expected a comparison/],
    [({ data }) => data.bad.sum(), /data\[1\].bad must be a/],
    [() => Matrix.of([[1]]), /at least one expression/],
  ])("refuses %s", (minimize, reason) => {
    const error = errorOf(() => build({ minimize }));
    expect(error.place.path).toBe("minimize");
    expect(error.reason).toMatch(reason);
  });
});
