import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { model, solve } from "@inset/solver";
import { describe, expect, test } from "vitest";
import {
  applications,
  defineStudy,
  hockSchittkowski,
  modelFolder,
  presetSolver,
  quadraticFamily,
  quasiconvexFamily,
  uniformlyConvexFamily,
} from "../src/index.js";
import { Random } from "../src/suites/family.js";
import { scratch } from "./support.js";

const members = { sizes: [2, 12], seeds: [7] };
const withConstants = [...uniformlyConvexFamily(members), ...quasiconvexFamily(members)];

test.each([...hockSchittkowski(), ...withConstants, ...quadraticFamily(members)])(
  "$name has the optimum that it states",
  ({ create, optimum }) => {
    const scale = Math.max(1, Math.abs(optimum));
    const { objective } = solve(create(), { epsilon: 1e-9 * scale });
    expect(Math.abs(objective - optimum) / scale).toBeLessThan(1e-8);
  },
);

test.each(applications(members))("$name is convex and has an optimum", ({ create }) => {
  const { status, certificate } = solve(create());
  expect(status).toBe("solved");
  expect(certificate.kind).not.toBe("local");
});

test.each(withConstants)("the L and σ of $name hold", ({ create, constants }) => {
  const problem = create();
  const { sigma, lipschitz } = constants;
  const { length } = problem.variables.start;
  const rows = new Float64Array(problem.constraints.upper.length);
  const random = new Random(1);
  for (const level of [0, -sigma.depth, -sigma.depth / 2]) {
    const from = random.vector(length, -4, 4);
    const { x, status } = solve(projection(problem, from, level));
    expect(status).toBe("solved");
    const distance = Math.hypot(...x.map((entry, j) => entry - from[j]));
    problem.evaluate(Float64Array.from(from), rows);
    expect(distance).toBeGreaterThan(0.01);
    expect(Math.max(...rows) - level).toBeGreaterThan(sigma.value(distance));
    const gradient = new Float64Array(length);
    problem.differentiate(Float64Array.from(x), gradient, new Float64Array(length * rows.length));
    expect(Math.hypot(...gradient)).toBeLessThan(lipschitz);
  }
});

/** The problem of finding the point nearest to `from` at which no row exceeds the level. */
function projection(problem, from, level) {
  const { variables, constraints, jacobian } = problem;
  return {
    sense: "minimize",
    variables,
    jacobian,
    constraints: { ...constraints, upper: constraints.upper.map(() => level) },
    // The original objective is also half a squared distance, so the Hessian is the same.
    hessian: problem.hessian,
    evaluate(x, rows) {
      problem.evaluate(x, rows);
      return x.reduce((sum, entry, j) => sum + (entry - from[j]) ** 2 / 2, 0);
    },
    differentiate(x, gradient, entries) {
      problem.differentiate(x, gradient, entries);
      gradient.set(x.map((entry, j) => entry - from[j]));
    },
  };
}

test("a seed decides the problem", () => {
  const optima = (seeds) => quadraticFamily({ sizes: [4], seeds }).map(({ optimum }) => optimum);
  expect(optima([2, 1])).toEqual(optima([1, 2]).reverse());
  expect(new Set(optima([1, 2, 3])).size).toBe(3);
  expect(() => applications({ sizes: [1] })).toThrow(/sizes\[0\]: must be a whole number/);
});

describe("a folder of models", () => {
  function folderWith(references: object, limit = 3) {
    const folder = scratch();
    mkdirSync(join(folder, "deep"));
    writeFileSync(join(folder, "deep/a.YAML"), `variables: {x: {max: ${limit}}}\nmaximize: x`);
    writeFileSync(join(folder, "notes.txt"), "");
    writeFileSync(join(folder, "references.json"), JSON.stringify(references));
    return folder;
  }

  test("gives its models with their references and digests", () => {
    const problems = modelFolder(folderWith({ "deep/a.YAML": { optimum: 3 } }));
    expect(problems).toMatchObject([{ name: "deep/a.YAML", optimum: 3 }]);
    expect(solve(problems[0].create()).objective).toBeCloseTo(3, 5);
    expect(modelFolder(folderWith({}, 4))[0].source).not.toBe(problems[0].source);
  });

  test("reads a model's tables, whose data are a part of its digest", () => {
    const folder = scratch();
    const text = "tables: {t: t.csv}\nvariables: {x: {max: sum(t.a)}}\nmaximize: x";
    writeFileSync(join(folder, "a.yaml"), text);
    const [before, after] = ["a\n1\n2", "a\n1\n5"].map((table) => {
      writeFileSync(join(folder, "t.csv"), table);
      return modelFolder(folder)[0];
    });
    expect(solve(after.create()).objective).toBeCloseTo(6, 5);
    expect(after.source).not.toBe(before.source);
  });

  test("refuses a reference that would have no effect", () => {
    expect(() => modelFolder(folderWith({ "a.YAML": {} }))).toThrow(/a.YAML: is no model/);
    expect(() => modelFolder(folderWith({ "deep/a.YAML": { best: 3 } }))).toThrow(
      /best: is unknown/,
    );
    expect(() => modelFolder(scratch())).toThrow(/holds no/);
  });
});

test.each([
  [{ epsilon: 1e-3 }, /study.epsilon: is unknown/],
  [{ epsilons: [0] }, /study.epsilons\[0\]: must be a finite number above 0/],
  [{ problems: [] }, /study.problems: must not be empty/],
  [{ problems: [{ name: "p" }] }, /study.problems\[0\].create: must be a function/],
  [{ solvers: [presetSolver(), presetSolver()] }, /has "Inset auto" twice/],
])("a study is checked where it is defined: %#", (change, message) => {
  const problems = [{ name: "p", create: () => model({ variables: { x: {} }, minimize: "x" }) }];
  const study = { name: "s", problems, solvers: [presetSolver()], ...change };
  expect(() => defineStudy(study)).toThrow(message);
});

test.each(["multistart", "global"])("the solver %s passes a local optimum by", async (name) => {
  const variables = { x: { min: -2, max: 2, start: 1.5 } };
  const problem = model({ variables, minimize: "(x^2 - 1)^2 + 0.3*x" });
  const { x, bound } = await presetSolver(name).solve({ problem, epsilon: 1e-6, timeLimit: 60 });
  expect([Math.round(x[0]), bound !== null]).toEqual([-1, name === "global"]);
});
