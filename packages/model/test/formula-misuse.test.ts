import { InputError } from "@inset/core";
import { model } from "@inset/model";
import { afterAll, afterEach, describe, expect, test, vi } from "vitest";

const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
afterEach(() => warn.mockClear());
afterAll(() => warn.mockRestore());

/** The value at v = (3, −4) and s = 12. */
function objectiveOf(minimize, parameters = {}) {
  const problem = model({ variables: { v: { size: 2 }, s: {} }, parameters, minimize });
  return problem.evaluate(Float64Array.of(3, -4, 12), new Float64Array(0));
}

describe("norm", () => {
  test.each([
    ["norm(v)", 5],
    ["norm(v, 1)", 7],
    ["norm(v - 1,1.0 )", 7],
    ["norm(v, 2)", 5],
    ["norm(v, inf)", 4],
    ["norm(2*v, Inf) + 1", 9],
    ["norm(v, s)", 13],
    ["norm(s, 1)", Math.sqrt(145)],
    ["norm(v[0], 2)", Math.sqrt(13)],
    ["norm(v, s, 1)", Math.sqrt(170)],
    [({ v }) => v.norm(1), 7],
    [({ v }) => v.norm(2), 5],
    [({ v }) => v.norm(Infinity), 4],
    [({ v }) => v.apply("norm", 1).at(0), 7],
  ])("%s", (formula, value) => {
    expect(objectiveOf(formula)).toBeCloseTo(value, 12);
    expect(warn).not.toHaveBeenCalled();
  });

  test("a declared name is an entry, even inf", () => {
    expect(objectiveOf("norm(v, inf)", { inf: 12 })).toBe(13);
    expect(objectiveOf("norm(v, inf)", { inf: 1 })).toBe(Math.sqrt(26));
    const problem = model({ variables: { v: { size: 2 }, inf: {} }, minimize: "norm(v, inf)" });
    expect(problem.evaluate(Float64Array.of(3, -4, 12), new Float64Array(0))).toBe(13);
  });

  test.each([
    ["3", 34],
    ["-1", 26],
    ["5 - 3", 29],
  ])("%s is no order, and stays an entry with a warning", (text, square) => {
    expect(objectiveOf(`norm(v, ${text})`)).toBe(Math.sqrt(square));
    expect(warn.mock.calls).toEqual([[expect.stringContaining("only a literal 1, 2 or inf")]]);
  });

  test.each(["norm(s, inf)", "norm(v, -inf)", "norm(v, inf, 1)", "norm(inf)", "min(s, inf)"])(
    "refuses %s",
    (formula) => expect(() => objectiveOf(formula)).toThrow('"inf" is not declared'),
  );
});

describe("an error in a formula", () => {
  function linesOf(formula, parameters = {}) {
    try {
      return objectiveOf(formula, parameters);
    } catch (error) {
      return error.message.split("\n");
    }
  }

  test("shows the formula with a caret, and suggests no distant name", () => {
    expect(linesOf("s + mode(v)")).toEqual([
      '5: minimize: "mode" is not a function',
      "  s + mode(v)",
      "      ^",
    ]);
  });

  test.each([
    ["s +", "  s +", "     ^"],
    ["s <= 1", "  s <= 1", "    ^"],
    ["\ns\t+\nq\n", "  s + q", "      ^"],
    ["s + \u001b[2J", "  s + \ufffd[2J", "      ^"],
    ["重量 + q", "  重量 + q", "         ^"],
  ])("keeps the caret in its place in %j", (formula, ...excerpt) => {
    expect(linesOf(formula, { 重量: 1 }).slice(1)).toEqual(excerpt);
  });

  test.each([0, 500, 1000])("shows only the part near term %i of a long formula", (index) => {
    const [, text, caret] = linesOf(new Array(1001).fill("s").with(index, "q").join(" + "));
    expect(text.length).toBeLessThan(80);
    expect(text[caret.indexOf("^")]).toBe("q");
    expect([text.includes("  …"), text.endsWith("…")]).toEqual([index > 0, index < 1000]);
  });

  test("keeps one excerpt when it is restated", () => {
    const cause = new InputError("bad", {}, { excerpt: ["  q", "  ^"] });
    for (const reason of [cause.reason, cause.message]) {
      expect(new InputError(reason, { file: "m" }, { cause }).message).toBe("m: bad\n  q\n  ^");
    }
  });
});
