import { expect, test } from "vitest";
import { example, inset } from "./harness.js";

const check = (model, ...flags) => inset(["check", ...flags], { stdin: JSON.stringify(model) });

test("reports sizes, convexity, L and σ", async () => {
  const { code, prose } = await inset(["check", example("disc")]);
  expect(code).toBe(0);
  expect(prose).toContain("Variables 2 (0 with bounds, 2 free, 0 fixed)");
  expect(prose).toContain("The problem is convex.");
  expect(prose).toContain("L = 1.414213563 is derived, and --sigma derivedModulus derives σ.");
});

test("names what stands in the way of a proof", async () => {
  const variables = { x: {}, y: { min: 0, max: 1 } };
  const ring = await check({ variables, minimize: "x", subjectTo: { ring: "x^2 + y^2 >= 1" } });
  expect(ring.prose).toContain('Not established: constraint "ring"');
  expect(ring.prose).toContain("Expect a local optimum.");
  const open = await check({ variables, minimize: "x - log(y)" });
  expect(open.prose).toContain("finite bounds on x would help");
  expect(open.prose).toContain("Undefined there: the objective.");
});

test("gives the same as JSON, with a conflict that needs no solving", async () => {
  const model = {
    variables: { x: { min: 0, max: 1 }, y: { min: 2, max: 2 }, z: {} },
    maximize: "-abs(z)",
    subjectTo: { reach: "x + y >= 4", tie: "z == x^2" },
  };
  expect(JSON.parse((await check(model, "--json")).stdout)).toMatchObject({
    sense: "maximize",
    variables: { total: 3, free: 1, fixed: 1 },
    constraints: { total: 2, equalities: 1, linear: 1, nonzeros: 4 },
    kinked: true,
    start: { undefined: [], violated: ["reach"] },
    convexity: { convex: false },
    conflict: ["reach"],
  });
});

test("names the class, or the term that is in the way", async () => {
  const variables = { x: { min: 0 }, y: { min: 0 } };
  const report = async (minimize) => (await check({ variables, minimize })).prose;
  expect(await report("x + y")).toContain("Class linear");
  expect(await report("x*y + 1/x + 1/y")).toContain("Class geometric");
  expect(await report("(x - y)/(1 + x + y)")).toContain("convex with ratios multiplied out");
  expect(await report("x + sin(y)")).toContain("because of the term sin(y)");
});
