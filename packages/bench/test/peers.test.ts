import { createRequire } from "node:module";
import { model } from "@inset/solver";
import { expect, test } from "vitest";
import { highsSolver, nloptSolver } from "../src/index.js";

const fromProject = createRequire(new URL("../../../benchmarks/package.json", import.meta.url));
const limits = { epsilon: 1e-6, relativeEpsilon: 1e-6, tolerance: 1e-6, timeLimit: 20 };
const taskOf = (statement) => ({ problem: model(statement), fromProject, ...limits });
const variables = { x: { min: -1, max: 1 }, y: { min: -1, max: 1 } };

test("NLopt solves a problem for which its heap must grow", async () => {
  // MMA keeps two dense Jacobians, which here outgrow the first 16 MiB.
  const names = Array.from({ length: 1000 }, (_, j) => `x${j}`);
  const answer = await nloptSolver("MMA").solve(
    taskOf({
      variables: Object.fromEntries(names.map((name) => [name, { min: 0, max: 1, start: 0.5 }])),
      maximize: names.join(" + "),
      subjectTo: names.map((name) => `${name}^2 <= 100`),
    }),
  );
  expect(answer.x[999]).toBeCloseTo(1, 6);
});

test("a failure of NLopt is a status, and the next problem does not suffer", async () => {
  const solver = nloptSolver("SLSQP");
  const hopeless = taskOf({ variables, minimize: "x + y", subjectTo: ["x^2 + y^2 == -1"] });
  expect((await solver.solve(hopeless)).status).toBe("failed");
  const { status, x } = await solver.solve(taskOf({ variables, minimize: "(x - 0.5)^2 + y^2" }));
  expect([status, x[0]]).toEqual(["solved", expect.closeTo(0.5, 6)]);
});

test("HiGHS declines each kind of nonconvex objective, and takes a singular convex one", async () => {
  const solver = highsSolver();
  for (const minimize of ["y^2 - x^2", "x*y", "x^2 + 6*x*y + y^2", "1e-9*x^2 + x*y + y^2"]) {
    await expect(solver.solve(taskOf({ variables, minimize }))).rejects.toThrow(/only a convex/);
  }
  for (const minimize of ["x^2 + 2*x*y + y^2", "x^2 + y", "x + y"]) {
    expect((await solver.solve(taskOf({ variables, minimize }))).status).toBe("solved");
  }
});
