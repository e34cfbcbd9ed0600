import { parseModel } from "@inset/formats";
import { describe, expect, test } from "vitest";
import { binaryTank, fixture, nlWithObjective, refusal, snapshot, warned } from "./helpers.js";

const tank = fixture("tank.nl");
const names = {
  columnNames: "radius\r\nhöhe\r\nslack['a b']\r\n",
  rowNames: "a\nb\nc\nd\nprofit\n",
};

test("reads defined variables, suffixes, every kind of limit and maximisation", () => {
  // At (2, 3, 4) the defined variable is 2·3 + 2·3.
  expect(snapshot(parseModel(tank))).toEqual({
    sense: "maximize",
    objective: 12 - 8 + 1.5 - 0.5,
    variables: [
      ["v0", 0.5, 10, 2],
      ["v1", 0, Infinity, 3],
      ["v2", -Infinity, Infinity, 0],
    ],
    rows: [
      ["c0", -Infinity, 400, 144],
      ["c1", -1.25, Infinity, Math.log(2) + 1.5],
      ["c2", -2, 7.5, -2],
      ["c3", 6, 6, 13],
    ],
  });
});

test.each([{ littleEndian: true }, { littleEndian: false }, { kind: "z" }])(
  "the binary form %o is the same model",
  (layout) => {
    expect(snapshot(parseModel(binaryTank(layout)))).toEqual(snapshot(parseModel(tank)));
  },
);

test("takes the first of several objectives, with a warning", () => {
  const warnings = [];
  const text = `${tank.replace(" 3 4 1 1 1", " 3 4 2 1 1")}O1 0\nv0\nG1 1\n2 100\n`;
  const problem = parseModel(text, { onWarning: (message) => warnings.push(message) });
  expect(snapshot(problem)).toEqual(snapshot(parseModel(tank)));
  expect(warnings).toEqual(["has 2 objectives; the first is used"]);
});

test("without an objective, minimises 0", () => {
  const text = nlWithObjective("v0").replace(" 2 0 1", " 2 0 0").replace("O0 0\nv0\n", "");
  expect(snapshot(parseModel(text))).toMatchObject({ sense: "minimize", objective: 0 });
});

describe("operators", () => {
  const [a, b] = [0.3, 1.7];
  const value = (records, point = [a, b]) =>
    snapshot(parseModel(nlWithObjective(records)), point).objective;
  // biome-ignore format: a table
  const functions = {
    13: "floor", 14: "ceil", 15: "abs", 37: "tanh", 38: "tan", 39: "sqrt", 40: "sinh", 41: "sin", 42: "log10",
    43: "log", 44: "exp", 45: "cosh", 46: "cos", 47: "atanh", 49: "atan", 50: "asinh", 51: "asin", 53: "acos",
  };

  test.each(Object.entries(functions))("o%s is %s", (code, name) => {
    expect(value(`o${code} v0`)).toBe(Math[name](a));
  });

  // biome-ignore format: a table
  test.each([
    ["o0 v0 v1", a + b], ["o1 v0 v1", a - b], ["o2 v0 v1", a * b], ["o3 v0 v1", a / b],
    ["o4 v1 v0", b % a], ["o5 v0 v1", a ** b], ["o6 v1 v0", b - a], ["o6 v0 v1", 0],
    ["o11 3 v1 v0 n1", a], ["o12 3 v0 v1 n1", b], ["o54 1 v0", a], ["o16 v0", -a],
    ["o48 v0 v1", Math.atan2(a, b)], ["o52 v1", Math.acosh(b)], ["o55 o16 v1 v0", -5],
    ["o76 v0 n3", a ** 3], ["o77 v0", a * a], ["o78 n2 v0", 2 ** a],
    ["o79 v0", 1 / (1 + Math.exp(-a))], ["o80 o16 v0 n1.5", -(a ** 1.5)], ["o80 v0 n1.5", a ** 1.5],
    ["o35 o22 v0 n0 o43 o16 v0 v1", b],
  ])("%s", (records, expected) => expect(value(records)).toBeCloseTo(expected, 14));

  const [yes, no] = ["o22 v0 v1", "o22 v1 v0"];
  // biome-ignore format: a table
  test.each([
    ["o22 v0 v0", 0], ["o23 v0 v0", 1], ["o23 v1 v0", 0], ["o24 v0 v0", 1], ["o28 v0 v0", 1], ["o28 v0 v1", 0],
    ["o29 v1 v0", 1], ["o29 v0 v0", 0], ["o30 v0 v1", 1], [`o34 ${yes}`, 0], [`o20 ${no} ${yes}`, 1],
    [`o21 ${yes} ${no}`, 0], [`o70 3 ${yes} ${yes} ${no}`, 0], [`o71 3 ${no} ${no} ${yes}`, 1],
    [`o72 ${no} ${no} ${yes}`, 1], [`o73 ${no} ${no}`, 1], [`o73 ${yes} ${no}`, 0],
  ])("the condition %s is %d", (records, truth) => expect(value(`o35 ${records} n1 n0`)).toBe(truth));

  test("a piecewise-linear term is 0 at 0, and has each slope between its breakpoints", () => {
    const values = [-3, -1, 0, 2, 5].map((x) => value("o64 3 n-2 n-1 n0.5 n2 n4 v0", [x, 0]));
    expect(values).toEqual([3.5, -0.5, 0, 1, 13]);
  });

  test("depth does not use the call stack", () => {
    expect(value(`${"o0 v1 ".repeat(30_000)}v0`, [1, 2])).toBe(60_001);
  });
});

describe("names", () => {
  test("come from the .col and .row files", () => {
    const { variables, rows } = snapshot(parseModel(tank, names));
    expect(variables.map(([name]) => name)).toEqual(["radius", "höhe", "slack['a b']"]);
    expect(rows.map(([name]) => name)).toEqual(["a", "b", "c", "d"]);
  });

  test.each([
    ["", "tank.col:1: expected 3 names"],
    [Buffer.from("\xf6\xe5\xed\xe0\nb\nc\n", "latin1"), "tank.col:1:1: this is not UTF-8"],
    ["a\nb\n", "tank.col:3: expected 3 names"],
    ["a\nb\nc\nd\n", "tank.col:4: has more names"],
    ["a\nb\na\n", 'tank.col:3: the name "a" is used twice'],
  ])("that do not fit give way to numbers: %j", (columnNames, message) => {
    const { model, warnings } = warned(tank, { ...names, name: "tank.nl", columnNames });
    expect(model.variables.map(([name]) => name)).toEqual(["v0", "v1", "v2"]);
    expect(model.rows[0][0]).toBe("a");
    expect(warnings).toEqual([expect.stringContaining(message)]);
  });
});

// biome-ignore format: a table
test.each([
  [" 0 0 0 0 0\t# disc", " 0 1 0 0 0\t#", `7:1: integer variables are not supported: the model has 1, such as "slack['a b']"`],
  [" 0 0 0 0 0\t# disc", " 0 0 1 0 0\t#", 'such as "höhe"'],
  [" 3 4 1 1 1", " 3 4 1 1 1 2", "2:1: logical constraints are not supported"],
  ["4 6\n", "5 1 2\n", 'complementarity constraints are not supported: "d"'],
  ["S1 1 priority", "S0 1 sosno", "13:1: special ordered sets"],
  ["S4 1", "F0 1 -1 gsl_erf\nS4 1", '11:1: imported functions are not supported: the model uses "gsl_erf"'],
  ["o43", "o57", '25:1: the operator "round" is not supported'],
  ["o43", "o99", "there is no operator 99"],
  ["v1\t#", "v4\t#", "19:1: there is no variable 4"],
  ["v1\t#", "v3\t#", "variable 3 is used before it is defined"],
  ["C3", "C2", "appears twice"],
  ["C3\nn0\n", "", "it lacks segment C3"],
  ["0 0.5 10", "0 inf 10", '"radius" has the lower limit Infinity and the upper limit 10'],
  ["2 2.5", "2\u00a02.5", "Column 2 holds a non-breaking space (U+00A0)"],
  ["2 2.5", "2 2,5", ':3: "2,5" has a comma'],
  ["2 2.5", "2 2 5", 'expected the end of the line, but found "5"'],
  ["2 2.5", "2 inf", "must be finite"],
  [" 3 4 1", " 1000000000000 4 1", "2:1: the header claims 1000000000000 variables"],
  [" 3 4 1", " 9000000 4 1", "2:1: the file is truncated"],
])("refuses %j changed to %j", (from, to, message) => {
  expect(refusal(tank.replace(from, to), names)).toContain(message);
});
