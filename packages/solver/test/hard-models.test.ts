import { model, solve } from "@inset/solver";
import { describe, expect, test } from "vitest";
import { solvable, withoutInterior } from "./hard-models.js";
import { infeasible, unbounded } from "./models-without-optimum.js";

/** Models without an interior in which a feasible point is still found. */
const EXACT = ["a ball of radius 0", "a square that must vanish", "a circle as two inequalities"];

describe("the default solver", () => {
  test.each(Object.entries(solvable))("solves %s", (_, { optimum, ...definition }) => {
    const result = solve(model(definition));
    expect(result.status, result.message).toBe("solved");
    expect(result.violations.inequality).toBe(0);
    expect(Math.abs(result.objective - optimum)).toBeLessThanOrEqual(result.epsilon);
  });

  test.each(Object.entries(withoutInterior))(
    "comes close on %s",
    (name, { optimum, ...definition }) => {
      const result = solve(model(definition));
      expect(result.status, result.message).toMatch(EXACT.includes(name) ? /^solved$/ : /solved$/);
      expect(result.status === "solved" && result.violations.inequality > 0).toBe(false);
      expect(result.objective).toBeCloseTo(optimum, 5);
    },
  );

  test.each(Object.entries(infeasible))("refutes %s", (_, { conflict, ...definition }) => {
    expect(solve(model(definition))).toMatchObject({
      status: "infeasible",
      conflict,
      certificate: { kind: "infeasibility" },
    });
  });

  test.each(Object.entries(unbounded))("finds no end to %s", (_, definition) => {
    expect(solve(model(definition))).toMatchObject({
      status: "unbounded",
      violations: { inequality: 0 },
    });
  });

  test.each([
    ["a variable too large to move", { maximize: "x", subjectTo: ["exp(x) <= y"] }],
    ["an endless stair of inflections", { minimize: "x + sin(x) + y^2" }],
  ])("does not take %s for an optimum", (_, definition) => {
    const { status } = solve(model({ variables: { x: {}, y: {} }, ...definition }));
    expect(status).toBeOneOf(["unbounded", "stopped", "failed"]);
  });
});

/** The models that a preset does not settle alone. There it must still claim nothing false. */
const UNSETTLED = {
  barrier: ["a corner where no multipliers exist", "an exponential that is bounded late"],
  penalty: [
    "a start far outside an exponential row",
    "the tip of a norm",
    "a valley",
    "a parabola",
    "an exponential",
  ],
};

describe.each(["barrier", "penalty"])("the %s preset alone", (method) => {
  const run = (definition) => solve(model(definition), { method, maxIterations: 200 });
  const settles = (name) => !UNSETTLED[method].includes(name) && !(name in withoutInterior);

  test.each(Object.entries({ ...solvable, ...withoutInterior }))(
    "on %s",
    (name, { optimum, ...definition }) => {
      const { status, objective, epsilon, certificate } = run(definition);
      if (settles(name)) expect(status).toBe("solved");
      expect(status).not.toBe("unbounded");
      expect(certificate.kind).not.toBe("infeasibility");
      if (status === "solved") expect(Math.abs(objective - optimum)).toBeLessThanOrEqual(epsilon);
    },
  );

  test.each(Object.entries({ ...infeasible, ...unbounded }))(
    "on %s",
    (name, { conflict, ...definition }) => {
      const right = conflict ? "infeasible" : "unbounded";
      expect(run(definition).status).toBeOneOf(
        settles(name) ? [right] : [right, "stopped", "failed"],
      );
    },
  );
});
