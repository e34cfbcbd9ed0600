import * as inset from "@inset/solver";
import { assertBarrierUpdateLaws, assertStepAcceptanceLaws } from "@inset/testing";
import { describe, expect, test } from "vitest";

const { interiorPoint, model, runMethod } = inset;
const UPDATES = [inset.monotoneUpdate(), inset.adaptiveUpdate(), inset.mehrotraUpdate()];
const ACCEPTANCES = [inset.filterAcceptance(), inset.meritAcceptance(), inset.funnelAcceptance()];
const root = {
  name: "root",
  smoothness: "twice-differentiable",
  level: (margin, count) => count / Math.sqrt(margin),
  ...inset.separableFold({
    value: Math.sqrt,
    slope: (t) => t ** -0.5 / 2,
    curvature: (t) => -(t ** -1.5) / 4,
  }),
};
const BARRIERS = [inset.logBarrier(), inset.log1pBarrier(), inset.inverseSum(), root];
const cap = model({
  variables: { x: { start: 3 }, y: { start: -2 }, z: { min: 0 } },
  minimize: "z - x - y",
  subjectTo: ["x^2 + y^2 <= 2", "x - y == z"],
});

test.each(UPDATES)("$name obeys the laws", (update) => assertBarrierUpdateLaws(update));
test.each(ACCEPTANCES)("$name obeys the laws", (part) => assertStepAcceptanceLaws(part));

test("the laws catch an update that stalls, and an acceptance that takes anything", () => {
  const stalled = { name: "stalled", prepare: () => (path) => path.parameter };
  const lax = { name: "lax", prepare: () => ({ accepts: () => true, record() {} }) };
  expect(() => assertBarrierUpdateLaws(stalled)).toThrow("falls to the least");
  expect(() => assertStepAcceptanceLaws(lax)).toThrow("raises both measures");
});

test.each(BARRIERS)("$name solves with every update and acceptance", (barrier) => {
  for (const update of UPDATES) {
    for (const acceptance of ACCEPTANCES) {
      const result = runMethod(interiorPoint({ barrier, update, acceptance }), cap);
      expect(result.status, result.method).toBe("solved");
      expect(result.objective).toBeCloseTo(-2, 6);
    }
  }
});

test.each([
  { barrier: inset.logBarrier(), psi: (x) => x },
  { barrier: inset.inverseSum(), psi: (x) => x * x },
])("$barrier.name leads to its own central path", ({ barrier, psi }) => {
  // With z = 1, the path has ψ(x) = τ.
  const update = { name: "constant", prepare: () => (path) => path.parameter };
  const problem = model({ variables: { x: { min: 0, start: 1 } }, minimize: "x" });
  const { trace } = runMethod(interiorPoint({ barrier, update }), problem, { trace: true });
  const { objective: x, parameter } = trace.at(-1);
  expect(psi(x)).toBeCloseTo(parameter, 5);
});

test.each([inset.normBarrier(), inset.maxBarrier()])("refuses $name by name", (barrier) => {
  expect(() => interiorPoint({ barrier })).toThrow(`${barrier.name} is not. barrierMethod takes`);
});

test("refuses an update that gives no number", () => {
  const update = { name: "lost", prepare: () => () => Number.NaN };
  expect(() => runMethod(interiorPoint({ update }), cap)).toThrow("the μ of lost");
});

describe("a margin rule", () => {
  const withMargin = (size, problem, epsilon) =>
    runMethod(interiorPoint({ margin: inset.fixedMargin({ size }) }), problem, { epsilon });

  test("insets the constraints", () => {
    const { status, x } = withMargin(1e-3, cap, 1e-3);
    expect(status).toBe("solved");
    expect(2 - x[0] ** 2 - x[1] ** 2).toBeGreaterThanOrEqual(1e-3);
  });

  test("that costs more than ε is not solved", () => {
    const { status, message } = withMargin(1e-3, cap, 1e-4);
    expect(status).toBe("almost-solved");
    expect(message).toContain("the margin leaves too little of ε");
  });

  test("that leaves no point does not make the problem infeasible", () => {
    const variables = { x: { start: 2 } };
    const narrow = model({ variables, minimize: "sin(x)", subjectTo: ["x^2 <= 1e-4"] });
    expect(withMargin(0.1, narrow).message).toContain("the inset set seems empty");
  });
});

test("the filter refuses a return to a point that it has left", () => {
  const filter = inset.filterAcceptance().prepare(1);
  const [first, second] = [
    { violation: 1, objective: 0 },
    { violation: 0.5, objective: 1 },
  ];
  const step = (origin, trial) => ({ origin, trial, length: 1, slope: 1, noise: 0 });
  expect(filter.accepts(step(second, first))).toBe(true);
  filter.record(step(first, second));
  expect(filter.accepts(step(second, first))).toBe(false);
});
