import { InputError } from "@inset/core";
import { model } from "@inset/model";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { errorOf, expectClose, firstOrder, rowNames } from "./support.js";

const shop = {
  sets: { kinds: ["oak", "elm", "red pine"], years: [2030, 2031] },
  tables: { wood: { name: ["elm", "red pine", "oak"], mass: [5, 6, 7], note: ["a", "", "c"] } },
  parameters: {
    n: 3,
    price: { elm: 20, "red pine": 30, oak: 10 },
    plain: [1, 10, 100],
    A: [
      [1, 2, 3],
      [4, 5, 6],
    ],
  },
  variables: { v: { size: "n" }, cut: { size: "kinds" }, z: { size: ["years", 2] } },
};
const point = [1, 2, 4, 1, 2, 3, 5, 6, 7, 8];
const shopWith = (change) => model({ ...shop, minimize: 0, ...change });
const expressionAt = (problem, x) => [...problem.layout.expressionsAt(x)];

describe("formulas with indices", () => {
  test.each([
    ["v[-1] + v[n - 2]", [6]],
    ["v[1:]", [2, 4]],
    ["v[:-1]", [1, 2]],
    ["v[::-1]", [4, 2, 1]],
    ["v[-9:9:2]", [1, 4]],
    ["A[1, :]", [4, 5, 6]],
    ["A[:, -1]", [3, 6]],
    ["A[1][0]", [4]],
    ["A @ v", [17, 38]],
    ["[1, -1] @ A", [-3, -3, -3]],
    ["A @ transpose(A)", [14, 32, 32, 77]],
    ["(A @ v)[1]", [38]],
    ["diff(v)", [1, 2]],
    ["cumsum(A)", [1, 3, 6, 4, 9, 15]],
    ["cut[elm] + cut['red pine'] + cut[0]", [6]],
    ["price*cut", [10, 40, 90]],
    ["cut*wood.mass", [7, 10, 18]],
    ["wood.mass @ cut", [35]],
    ["wood.mass[k] for k in kinds", [7, 5, 6]],
    ["cut[wood.name[r]] for r in range(len(wood.mass))", [2, 3, 1]],
    ["plain[k] for k in kinds if k != elm", [1, 100]],
    ["z[2031, 0] + z[-1, -1]", [15]],
    ["z[t, 0] - z[t - 1, 0] for t in years if t > 2030", [2]],
    ["sum(v[i]*v[j] for i in range(n) for j in range(n) if i < j)", [14]],
    ["sum(sum(v[j] for j in range(i)) for i in range(1, 4))", [11]],
    ["sum(v[i] for i in range(9) if i < n and plain[i] > 1)", [6]],
    ["sum(v[i] for i in range(n) if not (i == 0 or 1 < i <= 2))", [2]],
    ["sum(cut[k] for k in kinds if k not in [oak, 'elm'])", [3]],
    ["sum(cut[a]*cut[b] for a in kinds for b in kinds if a < b)", [11]],
    ["sum(w^2 for w in v)", [21]],
    ["sum(A[:, j]*v[j] for j in range(n))", [17, 38]],
    ["sum(v[i] for i in range(0))", [0]],
    ["v[(i + 1) % n] for i in range(n)", [2, 4, 1]],
    ["[max(v[i] for i in range(2)), prod(v), mean(A), norm(-w for w in v, 1)]", [2, 8, 3.5, 7]],
    ["logsumexp(1000*w for w in v)", [4000]],
    ["if(i > 0, v[i - 9*(1 - i)], 0) for i in range(2)", [0, 2]],
    ["if(v <= 2, v, -v)", [1, 2, -4]],
    ["interp(v, [0, 2, 4], plain)", [5.5, 10, 100]],
    ["huber(v, 2)", [0.5, 2, 6]],
  ])("%s", (e, values) => {
    expectClose(expressionAt(shopWith({ expressions: { e } }), point), values);
  });

  test.each([
    ["v[k + 1] <= 1 for k in range(n)", /"v", the index 3 is out of range.*where k = 2/],
    ["A[0, 1/2] <= 1", /index 2 of "A", the index 0.5 is not a whole/],
    ["cut[elk] <= 1", /"elk" is not among \["oak", "elm", "red pine"\]. Did you mean "elm"/],
    ["cut[k] <= 1 for k in kinds if k != 'ash'", /"ash" is not among/],
    ["z[t - 1, 0] <= 1 for t in years", /label 2029 is not among.*t = 2030/],
    ["z[2031:] <= 1", /counts positions/],
    ["v[oak] <= 1", /no labels/],
    ["v[v[0]] <= 1", /cannot depend on a variable/],
    ["v[0, 0] <= 1", /a vector of 3, but has 2 indices/],
    ["A + v <= 1", /a 2 × 3 matrix and a vector of 3 do not match/],
    ["v @ A <= 1", /a vector of 3 by a 2 × 3 matrix/],
    ["v[1:] <= v", /lengths 2 and 3/],
    ["wood.name <= 1", /wood.name\[0\] must be a finite number/],
    ["wood.mas <= 1", /Did you mean "mass"/],
    ["wood <= 1", /is a table/],
    ["v[i] <= 1 for i in n", /write range\(n\)/],
    ["v[i] <= 1 for i in range(n) if v[i] > 0", /cannot depend on a variable/],
    ["sum(1 for i in range(1e5) for j in range(1e5)) <= 1", /10000000000 terms/],
    ["sum(sum(1 for i in range(1e5)) for j in range(1e5)) <= 1", /10000000000 terms/],
    ["v[0] <= i for i in range(3e6)", /the limit is 2000000/],
  ])("refuses %s", (rule, reason) => {
    const error = errorOf(() => shopWith({ subjectTo: { rule } }));
    expect(error.place.path).toBe("subjectTo.rule");
    expect(error.reason).toMatch(reason);
    expect(error.excerpt[0]).toContain(rule.slice(0, 20));
  });

  test("no word is reserved", () => {
    const problem = model({
      variables: { for: {}, in: {}, if: {}, range: {}, mean: {}, not: {} },
      minimize: "for + in*if - not + sum(range*mean for i in range(2))",
    });
    expect(firstOrder(problem, [1, 2, 3, 4, 5, 6]).objective).toBe(41);
  });

  test("depth costs no stack", () => {
    const deep = 8000;
    const minimize = `${"abs(-(".repeat(deep)}v[0]${"))".repeat(deep)}`;
    expect(firstOrder(shopWith({ minimize }), point).objective).toBe(1);
    const chain = Array.from({ length: deep }, (_, k) => [`e${k}`, `e${k + 1} + 1`]);
    const expressions = { ...Object.fromEntries(chain), [`e${deep}`]: "v[0]" };
    expect(firstOrder(shopWith({ expressions, minimize: "e0" }), point).objective).toBe(deep + 1);
    for (const [before, after] of [
      ["sum(", " for i in range(1))"],
      ["if(n > 0, ", ", 0)"],
      ["", " for i in range(1)"],
    ]) {
      const nested = `${before.repeat(deep)}1${after.repeat(deep)}`;
      expect(errorOf(() => shopWith({ minimize: nested })).reason).toMatch(/nested more than/);
    }
  });

  test("any text gives a model or an InputError", () => {
    const { expression } = fc.letrec((tie) => {
      const part = tie("expression");
      // biome-ignore format: a table
      const forms = [
        "#[#]", "#[#, #]", "#[#:#]", "#[:, #]", "#[::#]", "[#, #]", "(#)", "-#", "# + #", "#*#", "# @ #",
        "# % #", "sum(#)", "max(#)", "norm(#, #)", "len(#)", "range(#)", "diff(#)", "transpose(#)",
        "interp(#, #, #)", "huber(#, #)", "if(# < #, #, #)", "if(# == # or not #, #, #)",
        "sum(# for i in #)", "[# for i in # if # != #]", "min(# for i in # if i in #)",
      ];
      const atoms = "v cut z A n 0 1 i kinds years oak 'elm' price wood.mass wood.name range(2)";
      const filled = fc
        .tuple(fc.constantFrom(...forms), fc.array(part, { minLength: 5, maxLength: 5 }))
        .map(([form, parts]) => parts.reduce((text, one) => text.replace("#", one), form));
      return {
        expression: fc.oneof({ maxDepth: 2 }, fc.constantFrom(...atoms.split(" ")), filled),
      };
    });
    const slip = fc.constantFrom(
      "",
      "",
      "",
      "",
      ..."[ ] ( ) : , . ' <".split(" "),
      " for ",
      " if ",
    );
    let accepted = 0;
    const property = fc.property(
      expression,
      slip,
      fc.nat(30),
      fc.nat(3),
      (whole, extra, at, use) => {
        const text = whole.slice(0, at) + extra + whole.slice(at);
        const changes = [
          { subjectTo: [`${text} <= 1`] },
          { expressions: { e: text } },
          { sets: { ...shop.sets, s: text } },
          { variables: { ...shop.variables, w: { size: text } } },
        ];
        try {
          const problem = shopWith(changes[use]);
          expect(problem.layout.expressionsAt(point)).not.toContain(undefined);
          accepted++;
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 2000 });
    expect(accepted).toBeGreaterThan(100);
  });
});

describe("names and shapes", () => {
  test("values, variables and rows go by label", () => {
    const problem = shopWith({
      subjectTo: {
        cap: "cut[k] <= price[k] for k in kinds if k != elm",
        both: "z[t] >= 0 for t in years",
      },
    });
    expect(problem.valuesAt(point)).toEqual({
      v: [1, 2, 4],
      cut: { oak: 1, elm: 2, "red pine": 3 },
      z: { 2030: [5, 6], 2031: [7, 8] },
    });
    expect([3, 9].map(problem.variables.name)).toEqual(["cut[oak]", "z[2031, 1]"]);
    expect(rowNames(problem).slice(0, 4)).toEqual([
      "cap[oak]",
      "cap[red pine]",
      "both[2030, 0]",
      "both[2030, 1]",
    ]);
    const [, both] = problem.layout.constraints;
    expect([both.offset, both.count, both.indexOf(3)]).toEqual([2, 4, [2031, 1]]);
  });

  test("limits follow labels, whatever their order", () => {
    const problem = shopWith({
      variables: {
        cut: { size: "kinds", min: "wood.mass", max: { elm: "2*5", oak: "inf", "red pine": 9 } },
      },
      subjectTo: { cap: "cut <= wood.mass" },
    });
    expect([...problem.variables.lower]).toEqual([7, 5, 6]);
    expect([...problem.variables.upper]).toEqual([Infinity, 10, 9]);
    expect([...problem.constraints.upper]).toEqual([7, 5, 6]);
  });

  test.each([
    "loose @ v",
    "v @ loose",
    "sum(v*loose)",
    "loose[0]",
    "loose[-1]",
    "sum(loose[1:])",
    "sum(diff(loose))",
  ])("%s would depend on the order of a map's keys", (minimize) => {
    const parameters = { n: 3, loose: { c: 1, a: 2, b: 3 } };
    expect(errorOf(() => shopWith({ parameters, minimize })).reason).toMatch(/never by position/);
  });

  test("__proto__ is an ordinary label", () => {
    const problem = model({
      sets: { s: ["__proto__", "constructor"] },
      parameters: { c: JSON.parse('{"constructor": 2, "__proto__": 3}') },
      variables: { x: { size: "s", min: "c" } },
      minimize: "x[__proto__]",
    }).withParameters({ s: ["constructor", "__proto__"] });
    expect(JSON.stringify(problem.valuesAt([...problem.variables.lower]))).toBe(
      '{"x":{"constructor":2,"__proto__":3}}',
    );
  });

  test.each([
    [{ parameters: { n: "m", m: "2*k", k: "n" } }, "parameters.n", /n → m → k → n/],
    [{ expressions: { a: "b", b: "v[q]" } }, "expressions.b", /"q" is not declared/],
    [{ parameters: { n: "len(cut)" } }, "parameters.n", /cannot depend on "cut"/],
    [{ parameters: { n: 2.5 } }, "variables.v.size", /2.5/],
    [{ parameters: { n: 1, B: [[1, 2], [3]] } }, "parameters.B[1]", /list of 2/],
    [
      { parameters: { n: 1, B: { a: { p: 1, q: 2 }, b: { p: 1 } } } },
      "parameters.B.b",
      /lacks.*"q"/,
    ],
    [{ parameters: { n: 1, B: { a: [1, null] } } }, "parameters.B.a[1]", /null/],
    [{ sets: { kinds: ["a", "a"] } }, "sets.kinds", /"a" appears twice/],
    [{ variables: { x: { size: "kinds", max: { oak: 1 } } } }, "variables.x.max", /lacks.*"elm"/],
  ])("refuses %j", (change, path, reason) => {
    const error = errorOf(() => shopWith(change));
    expect(error.place.path).toBe(path);
    expect(error.reason).toMatch(reason);
  });
});

describe("withParameters", () => {
  const build = (parameters = {}, tables = {}) =>
    model({
      sets: { items: "stock.name" },
      tables: { stock: { name: ["a", "b"], mass: [1, 2] }, ...tables },
      parameters: {
        half: "gain/2",
        gain: 4,
        n: 2,
        pick: 0,
        least: 0,
        price: { a: 1, b: 2 },
        Q: [
          [1, 2],
          [3, 4],
        ],
        ...parameters,
      },
      variables: { x: { size: "items" }, y: { size: "n", max: "half" } },
      expressions: { cost: "half*price @ x + x @ Q @ x" },
      minimize: "cost + y[pick] + stock.mass @ x",
      subjectTo: { cap: "x[i] <= gain for i in items if price[i] > least" },
    });
  const snapshot = (problem) => {
    const x = Array.from(problem.variables.start, (_, index) => index + 1);
    return [
      firstOrder(problem, x),
      problem.variables.upper,
      rowNames(problem),
      expressionAt(problem, x),
    ];
  };

  test.each([
    [{ gain: 6 }, true],
    [{ price: { b: 7, a: 5 } }, true],
    [
      {
        Q: [
          [0, 1],
          [5, 2],
        ],
      },
      true,
    ],
    [{ least: 0.5 }, true],
    [{ least: 1 }, false],
    [{ n: 3 }, false],
    [{ pick: 1 }, false],
    [{ half: 9 }, false],
  ])("%j gives what it would have given at first", (changes, keepsStructure) => {
    const first = build();
    const before = snapshot(first);
    const second = first.withParameters({ gain: 8 }).withParameters(changes);
    expect(snapshot(second)).toEqual(snapshot(build({ gain: 8, ...changes })));
    expect(second.jacobian === first.jacobian).toBe(keepsStructure);
    expect(snapshot(first)).toEqual(before);
  });

  test("takes a table, and is not reached by later changes to the specification", () => {
    const price = { a: 1, b: 2 };
    const first = build({ price });
    price.a = 99;
    const stock = [
      { name: "b", mass: 5 },
      { name: "a", mass: 3 },
    ];
    expect(snapshot(first.withParameters({ stock }))).toEqual(snapshot(build({}, { stock })));
  });

  test.each([
    [{ price: [1, 2] }, /must be a map of 2/],
    [{ price: { a: 1, c: 2 } }, /"c", which is not among/],
    [{ price: { a: 1 } }, /lacks the label "b"/],
    [{ Q: [1, 2] }, /a list of 2, each a list of 2/],
    [{ pick: 2 }, /index 2 is out of range/],
  ])("refuses %j", (changes, reason) => {
    expect(errorOf(() => build().withParameters(changes)).reason).toMatch(reason);
  });
});
