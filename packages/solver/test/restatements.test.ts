import { classify, createProver, model, solve } from "@inset/solver";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const positive = { x: { min: 0 }, y: { min: 0 } };
const space = { ...positive, z: { min: 0 } };
const plane = { x: {}, y: {} };
const least = (variables, minimize, ...subjectTo) => model({ variables, minimize, subjectTo });
const most = (variables, maximize, ...subjectTo) => model({ variables, maximize, subjectTo });

/** With independent assets and no limit that binds, the best ratio is the norm of the single ones. */
function sharpe(size) {
  const gain = Array.from({ length: size }, (_, j) => 0.02 + 0.001 * j);
  const risk = gain.map((_, j) => 0.1 + 0.03 * (j % 7));
  const problem = model({
    parameters: { gain, risk },
    variables: { w: { size, min: -1, max: 1, start: 1 / size } },
    maximize: "(dot(gain, w) - 0.01)/sqrt(sum((risk*w)^2))",
    subjectTo: ["sum(w) == 1"],
  });
  return [problem, Math.hypot(...gain.map((mean, j) => (mean - 0.01) / risk[j]))];
}

// biome-ignore format: a table
describe.each([
  ["a linear fraction", most(positive, "(2*x + y + 1)/(x + 3*y + 4)", "x + y <= 6", "x - y <= 2"), 5 / 6, "ratios"],
  ["an interior best ratio", most(positive, "log(x + y + 0.5)/(x + y + 0.5 + (x - y)^2)"), 1 / Math.E, "ratios"],
  ["a sum over one denominator", least(positive, "3/(x + y + 1) - x/(x + y + 1)", "x <= 5"), -1 / 3, "ratios"],
  ["a denominator that a row keeps positive", least(plane, "(x^2 + y^2 + 1)/(x - y)", "x - y >= 0.5"), Math.SQRT2, "ratios"],
  ["a difference of logarithms", least(positive, "log(20 + 3*x + y^2) - log(1 + x + 2*y)", "x + y <= 3"), Math.log(29 / 7), "ratios"],
  ["Sharpe's ratio", ...sharpe(30), "ratios"],
  ["a ratio in an equality", least(positive, "x + 2*y", "(x + 5*y)/(x + y) == 2", "x + y >= 4"), 5, "ratios"],
  ["monotone functions", least(plane, "log(1 + (x - 3)^2 + (y - 4)^2)", "tanh(x^2 + y^2) <= tanh(1)"), Math.log(17), "monotone"],
  ["a decreasing function", most(plane, "5/(1 + (x - 2)^2 + y^2)", "(x + y)^3 <= 0"), 5 / 3, "monotone"],
  ["a product in a row", least(plane, "x + y", "(x + 1)*(y + 2) >= 16", "x >= -1", "y >= -2"), 5, "products in logarithms"],
  ["a product of saturating gains", most(positive, "(1 - exp(-x))*(1 - exp(-y))", "x + y <= 2"), (1 - 1 / Math.E) ** 2, "products in logarithms"],
  ["a squared cone in free variables", least({ ...plane, z: { min: 0 } }, "z", "(x - 1)^2 + (y - 2)^2 <= z^2", "x + y <= 0"), 3 / Math.SQRT2, "roots"],
  ["a rotated cone", most({ ...space, x: {} }, "x", "x^2 <= y*z", "y + 4*z <= 8"), 2, "roots"],
  ["a greatest product", most(positive, "(x - 1)*y*(13 - x - 2*y)", "x >= 1"), 32, "products in logarithms"],
  ["the greater of two ratios", least(positive, "max((x + 2)/(y + 1), (y + 2)/(x + 1))", "x + y <= 6"), 1.25, "ratios"],
  ["an epigraph", least(space, "z", "x + 2 <= z*(y + 1)", "y + 2 <= z*(x + 1)", "x + y <= 6"), 1.25, "epigraph"],
  ["a posynomial", least(space, "40/(x*y*z) + 40*y*z + 20*x*z + 10*x*y"), 100, "variables in logarithms"],
  ["a monomial equality", least(positive, "2*x*(x + y)", "x^2*y == 2e-6"), 6e-4, "variables in logarithms"],
  ["a maximised monomial", most(space, "x*y*z", "x*y + y*z + x*z <= 12"), 8, "variables in logarithms"],
  ["a generalised posynomial", least(positive, "max(x*y, 4/x) + (1/y)^2*2"), 2.5 * 4 ** 0.2, "variables in logarithms"],
])("%s", (_, problem, optimum, restatement) => {
  test("is proved, and the certificate names the restatement", () => {
    const { status, objective, certificate, epsilon } = solve(problem);
    const sign = problem.sense === "minimize" ? 1 : -1;
    expect(status).toBe("solved");
    expect(Math.abs(objective / optimum - 1)).toBeLessThan(1e-6);
    expect(sign * (optimum - certificate.bound)).toBeGreaterThanOrEqual(0);
    expect(certificate.gap).toBeLessThanOrEqual(epsilon);
    expect(certificate.assumptions[0].statement).toMatch(new RegExp(restatement));
  });
});

test.each([
  ["linear", least(positive, "x + y", "x - y >= 1")],
  ["convex", least(plane, "x^2 + y^2")],
  ["geometric", least(positive, "x*y + 1/x + 1/y")],
  ["quasiconvex", least(positive, "(x - y)/(1 + x + y)", "y <= 1")],
  ["quasiconvex", sharpe(3)[0]],
  ["unknown", least(plane, "(x^2 + 1)/y")],
  ["unknown", least(positive, "tanh(sin(x) + y)")],
  ["unknown", least(positive, "x*y + 1/x", "x + y >= 3")],
])("the class %s is named", (name, problem) => {
  expect(classify(problem).name).toBe(name);
});

test.each([
  [least(space, "x", "(x^2 + y^2 + z^2 + 3)/(x + y + z) <= 1.9")],
  [least(space, "x", "x*y + y*z + x*z <= 2.9", "x*y*z >= 1")],
  [least(positive, "x*y", "x/y + y + 1/x <= 2.9")],
  [least(plane, "x", "atan(x^2 + y^2) <= 0.7", "tanh(x + y) >= 0.9")],
])("infeasibility is proved on a restatement, case %#", (problem) => {
  expect(solve(problem).certificate.kind).toBe("infeasibility");
});

describe("a point that is not the global optimum gets no bound", () => {
  const box = (min, max) => ({ x: { min, max }, y: { min, max } });
  // biome-ignore format: a table
  test.each([
    ["a denominator that changes sign", least(box(-3, 3), "(x^2 + 1)/x + y^2"), [1, 0], []],
    ["a lone ratio across its pole", least(box(-3, 3), "(x^2 + y^2 + 1)/x"), [1, 0], []],
    ["a product with two branches", least(box(-9, 9), "x + y", "x*y >= 9"), [3, 3], [-1 / 3]],
    ["a signomial", least(box(0, 3), "x*y + 2*x + y", "x + y >= 2"), [2, 0], [-2]],
    ["a square that is not monotone", most(box(-3, 2), "(x + y)^2"), [2, 2], []],
    // With x = 0 the first row holds for every y, which no logarithm shows.
    ["a variable that can be 0", most(box(0, 4), "y", "x*y <= x"), [1, 1], [1]],
    ["an epigraph variable that a row holds back", least(box(0, 4), "x", "x*y <= 4", "y*(x - 1)^2 >= 1"), [1.5, 4], [0, -0.25]],
  ])("%s", (_, problem, x, y) => {
    const point = { x: Float64Array.from(x), multipliers: Float64Array.from(y) };
    expect(createProver(problem).bound(point, 1e-6).kind).toBe("none");
  });
});

describe("on random models", () => {
  const number = fc.integer({ min: -12, max: 12 }).map((k) => `(${k / 4})`);
  const spelt = (parts, spell) => fc.tuple(...parts).map((values) => spell(...values));
  const affine = spelt([number, number, number], (a, b, c) => `(${a}*x + ${b}*y + ${c})`);
  const exponent = fc.constantFrom(-2, -1, -0.5, 0.3, 0.5, 1.5, 2, 3);
  const monomial = spelt([number, exponent, exponent], (c, a, b) => `${c}*x^(${a})*y^(${b})`);
  const leaf = fc.oneof(fc.constantFrom("x", "y", "(x^2 + y^2 + 1)"), affine, monomial);
  const outer = fc.constantFrom("log", "exp", "sqrt", "atan", "abs", "-", "2/", "0.5^");
  const grown = (part) =>
    fc.oneof(
      part,
      spelt(
        [part, fc.constantFrom("*", "/", "+", "-"), part],
        (a, op, b) => `((${a}) ${op} (${b}))`,
      ),
      spelt([part, part], (a, b) => `(log(${a}) - log(${b}))`),
      spelt([outer, part], (name, a) => `(${name}(${a}))`),
      spelt([part, exponent], (a, p) => `((${a})^(${p}))`),
      spelt([fc.constantFrom("min", "max"), part, part], (name, a, b) => `${name}(${a}, ${b})`),
    );
  const formula = grown(grown(leaf));
  const row = spelt([formula, fc.constantFrom("<=", ">="), fc.oneof(number, leaf)], (...words) =>
    words.join(" "),
  );
  const range = fc.constantFrom({ min: 0, max: 4 }, { min: 0.5, max: 3 }, { min: -2, max: 2 });
  const problems = fc
    .tuple(range, range, fc.oneof(formula, leaf), fc.array(row, { maxLength: 2 }), fc.boolean())
    .map(([x, y, objective, rows, isLeast]) => ({
      variables: { x, y },
      [isLeast ? "minimize" : "maximize"]: objective,
      subjectTo: rows,
    }));
  const STEPS = 16;

  /** The feasible points of a grid, best first. */
  function search(problem) {
    const { lower, upper } = problem.variables;
    const rows = new Float64Array(problem.constraints.lower.length);
    const found = [];
    for (let k = 0; k < (STEPS + 1) ** 2; k++) {
      const shares = [k % (STEPS + 1), Math.floor(k / (STEPS + 1))];
      // Grid points on a pole would be feasible only in floating point.
      const x = lower.map(
        (low, j) => low + ((upper[j] - low) * (shares[j] + 0.01 + j / 70)) / (STEPS + 0.1),
      );
      const value = problem.evaluate(x, rows);
      const holds = (c, i) =>
        c >= problem.constraints.lower[i] && c <= problem.constraints.upper[i];
      if (Number.isFinite(value) && rows.every(Number.isFinite) && rows.every(holds))
        found.push({ x, value });
    }
    return found.sort((a, b) => a.value - b.value);
  }

  test("a restated level set holds every feasible point below its level", () => {
    let points = 0;
    const property = fc.property(problems, fc.nat(), (specification, pick) => {
      const problem = model(specification);
      const found = search(problem);
      if (found.length === 0) return;
      const last = pick % found.length;
      const { analysis, variables } = problem;
      const level = found[last].value + 1e-9 * (1 + Math.abs(found[last].value));
      for (const set of analysis.levelSets(level, variables, analysis.curvatures(variables))) {
        const { variables: box, constraints } = set.problem;
        const rows = new Float64Array(constraints.lower.length);
        for (const { x } of found.slice(0, last + 1)) {
          // An epigraph variable moves to its limit.
          const u = (set.kind === "geometric" ? x.map(Math.log) : x).map((value, j) =>
            box.lower[j] === box.upper[j] ? box.lower[j] : value,
          );
          set.problem.evaluate(u, rows);
          const isWithin =
            ({ lower, upper }) =>
            (value, i) =>
              (lower[i] === -Infinity && upper[i] === Infinity) ||
              (value >= lower[i] - 1e-9 && value <= upper[i] + 1e-9);
          if (!(u.every(isWithin(box)) && rows.every(isWithin(constraints)))) {
            expect.fail(`${set.steps} at level ${level} loses ${x}, where the rows are ${rows}`);
          }
          points++;
        }
      }
    });
    fc.assert(property, { seed: 1, numRuns: 250 });
    expect(points).toBeGreaterThan(5000);
  });

  test("no bound passes the best of a dense search, and no feasible model is refuted", () => {
    let restated = 0;
    const property = fc.property(problems, fc.nat(), (specification, pick) => {
      const problem = model(specification);
      const found = search(problem);
      if (found.length === 0) return;
      const [best] = found;
      const prover = createProver(problem);
      const { lower, upper } = problem.constraints;
      const multipliers = upper.map((limit, i) =>
        limit < Infinity ? 0.1 : lower[i] > -Infinity ? -0.1 : 0,
      );
      expect(prover.infeasibility({ x: best.x, multipliers })).toBeUndefined();
      for (const { x, value } of [best, found[pick % found.length]]) {
        // The first tolerance asks for a bound that is false, the second for one that may be true.
        const size = Math.abs(value) + 1;
        for (const tolerance of [
          Math.max(value - best.value, 1e-6 * size),
          value - best.value + size / 4,
        ]) {
          const proof = prover.bound({ x, multipliers }, tolerance);
          if (proof.kind === "none") continue;
          expect(proof.bound).toBeLessThanOrEqual(best.value + 1e-12 * Math.abs(best.value));
          restated += /it is convex with/.test(proof.assumptions[0].statement);
        }
      }
    });
    fc.assert(property, { seed: 1, numRuns: 600 });
    expect(restated).toBeGreaterThan(0);
  });
});
