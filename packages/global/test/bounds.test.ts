import {
  intervalBound,
  largestError,
  linearRelaxation,
  secondOrderBound,
  widestSide,
} from "@inset/global";
import { compile, GraphBuilder, Op } from "@inset/model/internal";
import { model } from "@inset/solver";
import { assertBoundingRuleLaws, assertBranchingRuleLaws } from "@inset/testing";
import { describe, expect, test } from "vitest";
import { cutsAround, tangent } from "../src/relaxation/cuts.js";
import { factorableOf, withIdentities } from "../src/terms/factorable.js";
import { randomNumbers, SCALE } from "./random.js";

const rules = [intervalBound(), secondOrderBound(), linearRelaxation()];
const searchProblem = ({ analysis, variables, constraints }) => ({
  graph: analysis.graph(),
  variables,
  constraints,
});

describe("laws", () => {
  test.each(rules)("$name", (rule) => assertBoundingRuleLaws(rule, { runs: 100 * SCALE }));
  test.each([largestError(), widestSide()])("$name", (rule) => assertBranchingRuleLaws(rule));

  test("they catch a bound that is too high, a box that is too small and a stuck rule", () => {
    const altered = (change) => ({
      name: "faulty",
      prepare: (problem) => (box, cutoff, depth) =>
        change(rules[0].prepare(problem)(box, cutoff, depth), box),
    });
    const high = altered(({ bound }) => ({ bound: bound + 1e-3 }));
    const small = altered((found, box) => {
      box.lower[0] += (box.upper[0] - box.lower[0]) / 100;
      return found;
    });
    const stuck = {
      name: "stuck",
      prepare:
        () =>
        ({ lower, upper }) => {
          const variable = lower.findIndex((low, j) => low < upper[j]);
          const at = lower[variable] + (upper[variable] - lower[variable]) / 1e3;
          return variable < 0 ? undefined : { variable, at };
        },
    };
    expect(() => assertBoundingRuleLaws(high)).toThrow("never passes");
    expect(() => assertBoundingRuleLaws(small)).toThrow("keeps the feasible points");
    expect(() => assertBranchingRuleLaws(stuck)).toThrow("shrink every side");
  });
});

/** Minimises or maximises a formula in x₀ and x₁ over a box. */
function problemOf(build, sense, { lower, upper }) {
  const builder = new GraphBuilder();
  const root = build(builder, builder.variable(0), builder.variable(1));
  const none = new Float64Array(0);
  return compile({
    sense,
    variables: { lower, upper, start: lower, name: String },
    constraints: { lower: none, upper: none, name: String },
    graph: builder.graph(),
    roots: Int32Array.of(root),
    linear: { rowStarts: new Int32Array(2), columns: new Int32Array(0), values: none },
  });
}

const isBinary = (op) => op < Op.negate || op === Op.logAddExp;
const formulas = [
  ...Object.entries(Op)
    .filter(([, op]) => op > Op.variable)
    .map(([name, op]) => [name, (b, x, y) => (isBinary(op) ? b.binary(op, x, y) : b.unary(op, x))]),
  ...[-3, -2, -1, -0.7, 0, 0.3, 1.5, 3, 4, 5].map((exponent) => [
    `x^${exponent}`,
    (b, x) => b.binary(Op.power, x, b.constant(exponent)),
  ]),
  ["2^x", (b, x) => b.binary(Op.power, b.constant(2), x)],
  ["x·log(x/y)", (b, x, y) => b.binary(Op.multiply, x, b.unary(Op.log, b.binary(Op.divide, x, y)))],
  ["x/(1 + x)", (b, x) => b.binary(Op.divide, x, b.binary(Op.add, b.constant(1), x))],
  [
    "if y < x then log x else √(y − x)",
    (b, x, y) =>
      b.conditional(
        b.binary(Op.less, y, x),
        b.unary(Op.log, x),
        b.unary(Op.sqrt, b.binary(Op.subtract, y, x)),
      ),
  ],
];

describe.each(formulas)("%s", (_, build) => {
  const random = randomNumbers(7);
  // Round ends put poles, kinks and jumps on the faces of boxes.
  const end = () =>
    random() < 0.3 ? Math.round(6 * random() - 3) : 4 * (random() - 0.5) * 3 ** (2 * random() - 1);
  const randomBox = () => {
    const sides = [0, 1].map(() => {
      const first = end();
      return [
        first,
        random() < 0.5 ? end() : first + (random() - 0.5) * 10 ** (-6 * random()),
      ].sort((a, b) => a - b);
    });
    return {
      lower: Float64Array.from(sides, ([low]) => low),
      upper: Float64Array.from(sides, ([, high]) => high),
    };
  };
  const pointIn = ({ lower, upper }) =>
    lower.map((low, j) =>
      Math.min(upper[j], low + Math.max(0, 1.2 * random() - 0.1) * (upper[j] - low)),
    );

  test("no rule passes it, or loses a point, in random boxes", () => {
    for (let run = 0; run < 18 * SCALE; run++) {
      const whole = randomBox();
      const slopes = [0, 1].map(() => (run % 3 === 0 ? 0 : 4 * random() - 2));
      // A tilt moves the least point inside the box, where the cuts matter.
      const tilted = (b, ...xs) =>
        xs.reduce(
          (sum, x, j) => b.binary(Op.add, sum, b.binary(Op.multiply, b.constant(slopes[j]), x)),
          build(b, ...xs),
        );
      const problem = problemOf(tilted, run % 2 ? "minimize" : "maximize", whole);
      const samples = Array.from({ length: 30 }, () => pointIn(whole))
        .map((x) => ({ x, value: problem.evaluate(x, new Float64Array(0)) }))
        .filter(({ value }) => Math.abs(value) < 1e12)
        .sort((a, b) => a.value - b.value);
      if (samples.length === 0) continue;
      const [{ x, value }] = samples;
      const rounding = 1e-13 * (1 + Math.abs(value));
      for (const rule of rules) {
        const box = structuredClone(whole);
        const { bound } = rule.prepare(searchProblem(problem))(box, value + rounding, 0);
        const isKept = x.every((entry, j) => entry >= box.lower[j] && entry <= box.upper[j]);
        if (bound <= value + rounding && isKept) continue;
        expect.fail(
          `${rule.name}, run ${run}: ${bound} for ${value} at ${x} in ${whole.lower} to ${whole.upper}`,
        );
      }
    }
  });

  test("each of its cuts holds at random points", () => {
    for (let run = 0; run < 18 * SCALE; run++) {
      const box = randomBox();
      const problem = problemOf(build, "minimize", box);
      const { terms, widest, objective } = factorableOf(searchProblem(problem));
      const term = terms[2];
      // The formulas of several terms, or of none, are left to the test above.
      if (objective !== 3 || terms[3].weights[0]?.low !== 1) continue;
      const { low = -Infinity, high = Infinity } = term.over.domain ?? {};
      if (box.lower[0] < low || box.upper[0] > high) continue;
      const cuts = cutsAround(2, term, widest);
      if (term.kind === "unary")
        cuts.push(...[1, -1].map((side) => tangent(2, term, widest, pointIn(box)[0], side)));
      for (let sample = 0; sample < 10; sample++) {
        const x = pointIn(box);
        const values = [...x, problem.evaluate(x, new Float64Array(0))];
        for (const cut of cuts.filter(Boolean)) {
          const parts = cut.terms.map((place, k) => cut.factors[k] * values[place]);
          const rounding =
            4 * Number.EPSILON * parts.reduce((sum, part) => sum + Math.abs(part), 0);
          const excess = parts.reduce((sum, part) => sum + part, -cut.limit);
          if (excess > rounding) expect.fail(`${JSON.stringify(cut)} cuts off ${values}`);
        }
      }
    }
  });
});

test("the errors of the three bounds fall with the width, its square and its cube", () => {
  const problem = model({
    variables: { x: { min: 0, max: 2 }, y: { min: 0, max: 2 } },
    minimize: "x*exp(y) + y*exp(x) - 2*exp(1)*(x + y - 1) + 3*(x - y)^2",
  });
  const errorOf = (rule, radius) => {
    const box = {
      lower: Float64Array.of(1 - radius, 1 - radius),
      upper: Float64Array.of(1 + 2 * radius, 1 + radius),
    };
    return -rule.prepare(searchProblem(problem))(box, Infinity, 1).bound;
  };
  const orders = rules.map((rule) => Math.log10(errorOf(rule, 1e-2) / errorOf(rule, 1e-3)));
  expect(orders[0]).toBeCloseTo(1, 1);
  expect(orders[1]).toBeGreaterThan(2.8);
  expect(orders[2]).toBeCloseTo(2, 0);
});

test.each([
  ["monomials", "x^0.67*y/z^1.3 + 2/(x*y*z) - x*z^2/y"],
  ["products with a row", "x*x - 3*x*y + x*z - y*z + 2*(x - y)*z - z^2"],
  [
    "entropies",
    "x*log(x/(x + 2*y)) + 2*y*log(y/(x + 2*y)) - z*log(z/(y + z)) + (x + y)*log(y + z)",
  ],
])("the identities among %s lose no point", (_, minimize) => {
  const side = { min: 0.1, max: 3 };
  const problem = model({
    variables: { x: side, y: side, z: side },
    minimize,
    subjectTo: ["x + y + z == 3.2"],
  });
  const stated = searchProblem(problem);
  expect(withIdentities(stated).limits.length).toBeGreaterThan(1);
  const bounders = rules.map((rule) => rule.prepare(stated));
  const random = randomNumbers(3);
  for (let run = 0; run < 60 * SCALE; run++) {
    const [a, b] = [0.1 + 1.45 * random(), 0.1 + 1.45 * random()];
    const x = Float64Array.of(a, b, 3.2 - a - b);
    const value = problem.evaluate(x, new Float64Array(1)) + 1e-12;
    const reach = 3 * 10 ** (-4 * random() ** 2);
    const box = {
      lower: x.map((entry) => Math.max(0.1, entry - reach * random())),
      upper: x.map((entry) => Math.min(3, entry + reach * random())),
    };
    for (const bounder of bounders) expect(bounder(box, value, 0).bound).toBeLessThanOrEqual(value);
    expect(x.every((entry, j) => entry >= box.lower[j] && entry <= box.upper[j])).toBe(true);
  }
});
