// The KKT system and the restoration phase, each without the method around it.
import { sparseLdl } from "@inset/linalg";
import { model } from "@inset/model";
import { expect, test } from "vitest";
import { contextFor } from "../src/context.js";
import { Direction } from "../src/direction.js";
import { Restoration } from "../src/restoration.js";
import { placeInside } from "../src/start.js";

function started(definition) {
  const problem = model(definition);
  const task = { start: problem.variables.start, isConvex: () => false, checkpoint() {} };
  const context = contextFor(problem, task, { linearSolver: sparseLdl() });
  placeInside(context);
  context.iterate.refresh();
  return context;
}

test.each([
  ["y^2 - x^2", "x == 1", 0],
  ["y^2 - x^2", "y == 1", 2],
])("δ for %s on %s covers only the curvature along the constraint", (minimize, row, needed) => {
  const { system } = started({ variables: { x: {}, y: {} }, minimize, subjectTo: [row] });
  system.load();
  system.factorConvexified();
  expect(system.convexified).toBe(needed > 0);
  expect(system.regularization).toBeGreaterThanOrEqual(needed);
});

test("the Newton step solves a quadratic with an equality", () => {
  const { iterate, system, parameter } = started({
    variables: { x: {}, y: {} },
    minimize: "x^2 + 3*y^2",
    subjectTo: ["x + y == 4"],
  });
  const direction = new Direction(iterate);
  system.load();
  system.factorConvex();
  system.solve(direction, iterate.point.residuals, parameter.aim());
  expect([...direction.w, ...direction.multipliers]).toEqual(
    [3, 1, 0, -6].map((v) => expect.closeTo(v, 5)),
  );
});

function restore(subjectTo) {
  const context = started({
    variables: { x: { start: 3 }, y: { start: 1 } },
    minimize: "x",
    subjectTo,
  });
  const run = new Restoration(context).run(() => context.iterate.violation() < 1e-9);
  for (let step = run.next(); ; step = run.next()) {
    if (step.done) return { setback: step.value, x: context.iterate.point.x };
  }
}

test("restoration finds a feasible point", () => {
  const { setback, x } = restore(["x^2 + y^2 == 1", "y >= x"]);
  expect(setback).toBeUndefined();
  expect(Math.hypot(...x)).toBeCloseTo(1, 8);
  expect(x[1] - x[0]).toBeGreaterThan(-1e-9);
});

test("restoration ends at the least violation of a conflict", () => {
  const { setback, x } = restore(["x + y == 1", "x + y == 3"]);
  expect(setback).toEqual({ kind: "infeasible" });
  expect(x[0] + x[1]).toBeCloseTo(2, 4);
});
