import { runMethod, runMethodAsync } from "@inset/certify";
import { model } from "@inset/model";
import { describe, expect, test, vi } from "vitest";

const disc = {
  variables: { x: {}, y: {} },
  minimize: "x + y",
  subjectTo: { disc: "x^2 + y^2 <= 2" },
};
const at = (x, y = [0.5]) => ({ x: Float64Array.from(x), multipliers: Float64Array.from(y) });

/** A method that visits these points and then makes this claim. */
const scripted = (points, outcome) => ({
  name: "scripted",
  *run() {
    for (const x of points) yield { ...at(x), weight: 1, margin: 0 };
    return outcome;
  },
});
const claim = (definition, outcome, options) =>
  runMethod(scripted([], outcome), model(definition), options);

describe("a claim of convergence", () => {
  const converged = (x, y, gap = 0) => ({ kind: "converged", gap, ...at(x, y) });

  test("is proved when it is true", () => {
    const { status, certificate, values, multipliers } = claim(disc, converged([-1, -1]));
    expect({ status, values, multipliers }).toEqual({
      status: "solved",
      values: { x: -1, y: -1 },
      multipliers: { disc: 0.5 },
    });
    expect(certificate.bound).toBeLessThanOrEqual(-2);
    expect(certificate.bound).toBeCloseTo(-2, 12);
  });

  test("has its bound above the optimum when maximising", () => {
    const { minimize, ...rest } = disc;
    const { objective, certificate } = claim({ ...rest, maximize: minimize }, converged([1, 1]));
    expect(objective).toBe(2);
    expect(certificate.bound).toBeGreaterThanOrEqual(2);
  });

  test("is not `solved` one rounding unit outside, and names the row", () => {
    const { status, message } = claim(disc, converged([-1 - Number.EPSILON, -1]));
    expect(status).toBe("almost-solved");
    expect(message).toContain("disc is violated by 4.5e-16");
  });

  test("fails far outside, or outside the bounds", () => {
    expect(claim(disc, converged([-2, -2])).status).toBe("failed");
    const bounded = { ...disc, variables: { x: { min: 0 }, y: {} } };
    expect(claim(bounded, converged([-1, -1]))).toMatchObject({ status: "failed", x: [0, 0] });
  });

  test("lets an equality be off by 1e-8 of its size, and no more", () => {
    const line = { variables: { x: {} }, minimize: "x", subjectTo: ["x == 100"] };
    expect(claim(line, converged([100 + 9e-7], [-1])).status).toBe("solved");
    expect(claim(line, converged([100 + 2e-6], [-1])).status).toBe("almost-solved");
  });

  test("is only local on a nonconvex problem", () => {
    const wells = { variables: { x: {} }, minimize: "x^4 - 2*x^2 + x/4" };
    expect(claim(wells, converged([0.967], [])).certificate).toMatchObject({
      kind: "local",
      bound: null,
    });
  });

  test("is `solved` only if its own estimate or a proof is within ε", () => {
    expect(claim(disc, converged([-0.9, -0.9], [0.5], 0.2)).status).toBe("failed");
    expect(claim(disc, converged([-0.9, -0.9], [0.5], 9), { epsilon: 0.21 }).status).toBe("solved");
  });
});

test("an unproved claim of infeasibility on a convex problem is a failure", () => {
  expect(claim(disc, { kind: "infeasible", ...at([3, 3], [1]) }).status).toBe("failed");
});

test("a claim of unboundedness needs a feasible point", () => {
  const outside = { ...disc, variables: { x: { start: 5 }, y: {} } };
  expect(claim(outside, { kind: "unbounded", ...at([-1e30, 0]) }).status).toBe("failed");
});

test("the default ε follows a tiny objective down", () => {
  const epsilonOf = (minimize) =>
    claim({ variables: { x: {} }, minimize }, { kind: "failed", reason: "", ...at([0], []) })
      .epsilon;
  expect(epsilonOf("500 + x^2")).toBeCloseTo(5e-5, 12);
  expect(epsilonOf("100*x^2")).toBe(1e-7);
  expect(epsilonOf("1e-8*x^2")).toBeLessThan(1e-14);
});

describe("a run that is ended early carries the best point", () => {
  const path = scripted(
    [
      [-3, -3],
      [-0.5, -1],
      [0, -1],
      [-2, -2],
      [-1, -1],
    ],
    { kind: "converged", gap: 0, ...at([-1, -1]) },
  );
  const best = { status: "stopped", x: [-0.5, -1] };

  test("at the limit of iterations, which the last one allowed may still meet", () => {
    expect(runMethod(path, model(disc), { maxIterations: 4 })).toMatchObject(best);
    expect(runMethod(path, model(disc), { maxIterations: 5 }).status).toBe("solved");
  });

  test("when the callback says so", () => {
    const onProgress = vi.fn(({ iteration }) => (iteration === 4 ? "stop" : undefined));
    expect(runMethod(path, model(disc), { onProgress })).toMatchObject(best);
    expect(onProgress.mock.calls[0][0]).toMatchObject({
      objective: -6,
      violations: { inequality: 16 },
    });
  });

  test("when a signal aborts work that never yields", () => {
    const controller = new AbortController();
    const stubborn = {
      name: "stubborn",
      *run(_, task) {
        yield Float64Array.of(-0.5, -1);
        controller.abort();
        for (;;) task.checkpoint();
      },
    };
    expect(runMethod(stubborn, model(disc), { signal: controller.signal })).toMatchObject(best);
  });

  test("when there is no time at all", () => {
    expect(runMethod(path, model(disc), { timeLimit: 0 })).toMatchObject({
      status: "stopped",
      x: [0, 0],
    });
  });

  test.each([
    ["evaluate", (problem) => problem.evaluate(Float64Array.of(1, 0), new Float64Array(1))],
    ["differentiate", (problem, x) => problem.differentiate(x, x.slice(), x.slice())],
    ["hessian", (problem) => problem.hessian()],
    ["lift", (problem) => problem.lift()],
  ])("when a method that is still setting up calls %s", (_, work) => {
    const controller = new AbortController();
    const wentOn = vi.fn();
    const slowToStart = {
      name: "slow to start",
      *run(problem, { start }) {
        controller.abort();
        work(problem, start);
        wentOn();
        yield start;
      },
    };
    const result = runMethod(slowToStart, model(disc), { signal: controller.signal });
    expect(result).toMatchObject({ status: "stopped", x: [0, 0] });
    expect(wentOn).not.toHaveBeenCalled();
  });

  test("when a timer aborts the asynchronous form", async () => {
    const endless = {
      name: "endless",
      *run() {
        for (;;) yield Float64Array.of(-0.5, -1);
      },
    };
    const controller = new AbortController();
    setTimeout(() => controller.abort());
    expect((await runMethodAsync(endless, model(disc), { signal: controller.signal })).status).toBe(
      "stopped",
    );
  });
});
