import { model } from "@inset/solver";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { caveats, judge, performanceProfiles, summarize } from "../src/index.js";
import { measure } from "../src/running/measure.js";
import { recordsOf } from "./support.js";

describe("measuring a point", () => {
  const problem = model({
    variables: { x: { min: 0 }, y: {} },
    maximize: "sqrt(x) + log(y)",
    subjectTo: ["x + y <= 10", "x == 0.5"],
  });

  test("gives the user's objective, and violations relative to their limits", () => {
    expect(measure(problem, [16, 1])).toEqual({ objective: 4, inequality: 0.7, equality: 15.5 });
  });

  test("counts a broken bound, but evaluates within it", () => {
    expect(measure(problem, [-0.25, 1])).toEqual({ objective: 0, inequality: 0.25, equality: 0.5 });
  });

  test.each([[[1]], [[1, Number.NaN]], [[1, -1]], [[Infinity, 1]]])("finds no point in %j", (x) => {
    expect(measure(problem, x)).toBeUndefined();
  });
});

describe("judging", () => {
  test.each([
    [{ objective: 9e-4 }, true, true, undefined],
    [{ inequality: 1e-300 }, true, false, undefined],
    [{ equality: 1e-7 }, true, true, undefined],
    [{ status: "failed" }, true, true, undefined],
    [{ status: "stopped", objective: 2e-3 }, false, false, undefined],
    [{ objective: 2e-3 }, false, false, "solved, but not within ε"],
    [{ objective: -2e-3, sense: "maximize" }, false, false, "solved, but not within ε"],
    [{ objective: -1, equality: 1e-5 }, false, false, "solved, but infeasible"],
    [{ point: undefined }, false, false, "solved, but infeasible"],
    [{ bound: 1e-6 }, false, false, "a bound beyond the optimum"],
    [{ bound: 1e-6, sense: "maximize" }, true, true, undefined],
    [{ status: "infeasible" }, false, false, "infeasible, but a feasible point is known"],
    [{ status: "unbounded" }, false, false, "unbounded, but there is an optimum"],
  ])("%j", (run, reached, exact, falseClaim) => {
    expect(judge(recordsOf([run]))[0]).toMatchObject({ reached, exact, falseClaim });
  });

  test("a local optimum of a nonconvex problem is missed, but not false", () => {
    const [run] = judge(recordsOf([{ objective: 101 }], { optimum: 100 }));
    expect(run).toMatchObject({ gap: 0.01, reached: false, falseClaim: undefined });
  });

  test("with no reference, only a feasible point sets the standard", () => {
    const runs = [
      { solver: "cheat", objective: 1, inequality: 1e-7 },
      { solver: "good", objective: 2 },
      { solver: "poor", objective: 3 },
    ];
    expect(judge(recordsOf(runs, {})).map(({ gap }) => gap)).toEqual([-0.5, 0, 0.5]);
    expect(caveats(recordsOf(runs.slice(0, 1), {}))[0]).toMatch(/nothing counts on: p/);
  });

  test("a point on the way to infinity sets no standard", () => {
    const runs = [{ solver: "near" }, { solver: "far", objective: -1e20, status: "unbounded" }];
    expect(judge(recordsOf(runs, {})).map(({ gap }) => gap)).toEqual([undefined, undefined]);
  });

  test("the summary counts each kind of run, and the caveats tell what is missing", () => {
    const records = recordsOf([
      { problem: "a", seconds: 1, bound: 0, evaluations: 3, gradients: 1 },
      { problem: "b", seconds: 2, inequality: 1e-9, evaluations: 6, gradients: 2 },
      { problem: "c", seconds: 9, objective: 1 },
      { problem: "d", status: "hung", point: undefined },
      { problem: "e", status: "declined", point: undefined },
    ]);
    expect(Object.values(summarize(records)[0])).toEqual(["s", 4, 2, 1, 1, 1, 1, 1500, 6]);
    expect(caveats(records)).toEqual([]);
    expect(caveats({ ...records, runs: records.runs.slice(1) })).toEqual([
      "Only 4 of the 5 runs are recorded.",
    ]);
  });
});

describe("performance profiles", () => {
  /** A row of costs for each problem. A negative cost is that of a run that missed. */
  function profilesOf(costs: number[][]) {
    const runs = costs.flatMap((row, problem) =>
      row.map((cost, solver) => ({
        problem: `p${problem}`,
        solver: `s${solver}`,
        seconds: Math.abs(cost),
        objective: cost < 0 ? 1 : 0,
      })),
    );
    return performanceProfiles(judge(recordsOf(runs)), (run) => run.seconds);
  }

  test("a worked example, with a tie, a quick failure and a problem that nobody solves", () => {
    const profiles = profilesOf([
      [1, 2],
      [6, 2],
      [4, 4],
      [-1, 5],
      [-1, -1],
    ]);
    expect(profiles.get("s0")).toEqual([
      { ratio: 1, share: 0.4 },
      { ratio: 3, share: 0.6 },
    ]);
    expect(profiles.get("s1")).toEqual([
      { ratio: 1, share: 0.6 },
      { ratio: 2, share: 0.8 },
    ]);
  });

  test("agree with the definition at every ratio", () => {
    const row = fc.array(fc.integer({ min: -2, max: 6 }), { minLength: 3, maxLength: 3 });
    const property = fc.property(fc.array(row, { minLength: 1 }), (costs) => {
      for (const [name, steps] of profilesOf(costs)) {
        for (const ratio of [1, 1.5, 2, 4, 8]) {
          const within = costs.filter((rivals) => {
            const own = rivals[Number(name[1])];
            return own >= 0 && rivals.every((other) => other < 0 || own <= ratio * other);
          });
          const share = steps.findLast((step) => step.ratio <= ratio)?.share ?? 0;
          expect(share).toBe(within.length / costs.length);
        }
      }
    });
    fc.assert(property, { seed: 1 });
  });

  test("each ε is an instance, and a solver with no such cost is left out", () => {
    const runs = [
      { solver: "a", evaluations: 5 },
      { solver: "a", evaluations: 5, epsilon: 1e-9, objective: 1e-4 },
      { solver: "external" },
    ];
    const profiles = performanceProfiles(judge(recordsOf(runs)), (run) => run.evaluations);
    expect([...profiles]).toEqual([["a", [{ ratio: 1, share: 0.5 }]]]);
  });
});
