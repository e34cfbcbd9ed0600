import { model, solve } from "@inset/solver";
import { describe, expect, test } from "vitest";
import { infeasible, solvable, unbounded, withoutInterior } from "./hard-models.js";

describe("the default solver", () => {
  test.each(Object.entries(solvable))("solves %s", (_, { optimum, ...definition }) => {
    const result = solve(model(definition));
    expect(result.status, result.message).toBe("solved");
    expect(result.violations.inequality).toBe(0);
    expect(Math.abs(result.objective - optimum)).toBeLessThanOrEqual(result.epsilon);
  });

  test.each(Object.entries(withoutInterior))(
    "comes close on %s",
    (_, { optimum, ...definition }) => {
      const result = solve(model(definition));
      expect(result.status, result.message).toMatch(/solved$/);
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

describe.each(["barrier", "penalty"])("the %s preset alone claims nothing false", (method) => {
  const run = (definition) => solve(model(definition), { method, maxIterations: 200 });

  test.each(Object.entries({ ...solvable, ...withoutInterior }))(
    "on %s",
    (_, { optimum, ...definition }) => {
      const { status, objective, epsilon, certificate } = run(definition);
      expect(status).not.toBe("unbounded");
      expect(certificate.kind).not.toBe("infeasibility");
      if (status === "solved") expect(Math.abs(objective - optimum)).toBeLessThanOrEqual(epsilon);
    },
  );

  test.each(Object.entries({ ...infeasible, ...unbounded }))(
    "on %s",
    (_, { conflict, ...definition }) => {
      expect(run(definition).status).toBeOneOf([
        conflict ? "infeasible" : "unbounded",
        "stopped",
        "failed",
      ]);
    },
  );
});
