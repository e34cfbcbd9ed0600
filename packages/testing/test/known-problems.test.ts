import { InputError, type Problem } from "@inset/core";
import { model } from "@inset/model";
import { type KnownProblem, knownProblems, type ProblemOptions } from "@inset/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { along, distance, norm } from "../src/numbers.js";

const VARIED: ProblemOptions = {
  rows: ["linear", "quadratic", "ellipsoid", "log-sum-exp", "quartic", "quasiconvex"],
  bounds: ["none", "some", "all"],
  maxEqualities: 2,
  spread: 4,
};

const sample = (options: ProblemOptions, numRuns = 200) =>
  fc.sample(knownProblems(options), { numRuns, seed: 1 });

function valuesAt(problem: Problem, x: Float64Array) {
  const { lower, upper } = problem.constraints;
  const rows = new Float64Array(lower.length);
  const objective = problem.evaluate(x, rows);
  const excess = rows.map((value, i) => Math.max(lower[i] - value, value - upper[i]));
  return { objective, rows, excess, isEquality: (i: number) => lower[i] === upper[i] };
}

function lagrangianGradient(problem: Problem, x: Float64Array, multipliers: Float64Array) {
  const [gradient, jacobian] = [x.map(() => 0), new Float64Array(problem.jacobian.columns.length)];
  problem.differentiate(x, gradient, jacobian);
  jacobian.forEach((entry, k) => {
    gradient[k % x.length] += multipliers[Math.floor(k / x.length)] * entry;
  });
  return gradient;
}

describe("known problems", () => {
  const problems = sample(VARIED);

  test("the optimum satisfies the optimality conditions", () => {
    for (const { problem, optimum } of problems) {
      const { objective, excess } = valuesAt(problem, optimum.x);
      expect(objective).toBe(optimum.value);
      optimum.multipliers.forEach((multiplier, i) => {
        expect(excess[i]).toBeLessThanOrEqual(0);
        if (multiplier === 0) return;
        expect(Math.abs(excess[i])).toBe(0);
        expect(Math.abs(problem.constraints[multiplier > 0 ? "upper" : "lower"][i])).toBe(0);
      });
      lagrangianGradient(problem, optimum.x, optimum.multipliers).forEach((slope, j) => {
        if (Math.abs(slope) < 1e-11) return;
        expect(optimum.x[j]).toBe(problem.variables[slope > 0 ? "lower" : "upper"][j]);
      });
    }
  });

  test("the optimum is of the kind that it says", () => {
    const kinds = new Set();
    for (const { problem, optimum } of problems) {
      const { excess, isEquality } = valuesAt(problem, optimum.x);
      const active = optimum.multipliers.filter((_, i) => excess[i] === 0 && !isEquality(i));
      const kind =
        active.length === 0 ? "interior" : active.includes(0) ? "degenerate" : "boundary";
      expect(kind).toBe(optimum.kind);
      kinds.add(kind);
    }
    expect(kinds.size).toBe(3);
  });

  test("the Slater point is strictly inside, and on the equalities", () => {
    for (const { problem, slaterPoint } of problems) {
      const { excess, isEquality } = valuesAt(problem, slaterPoint);
      const { lower, upper } = problem.variables;
      expect(excess.every((value, i) => (isEquality(i) ? value === 0 : value < 0))).toBe(true);
      expect(slaterPoint.every((value, j) => lower[j] < value && value < upper[j])).toBe(true);
    }
  });

  test("the text states the same problem", () => {
    for (const { problem, definition } of problems) {
      const read = model(definition);
      const [stated, known] = [read, problem].map((each) => {
        const { objective, excess } = valuesAt(each, problem.variables.start);
        return [objective, ...excess];
      });
      expect(stated).toEqual(known.map((value) => expect.closeTo(value, 8)));
      for (const member of ["lower", "upper", "start"]) {
        expect([...read.variables[member]]).toEqual([...problem.variables[member]]);
      }
    }
  });

  test("the derivatives agree with differences", () => {
    for (const { problem, optimum } of problems) {
      const x = problem.variables.start;
      const step = along(x, optimum.x, -1);
      const weights = problem.constraints.lower.map((_, i) => i + 1);
      const [ahead, behind] = [along(x, step, 1e-5), along(x, step, -1e-5)];
      const lagrangian = (point) => {
        const { objective, rows } = valuesAt(problem, point);
        return rows.reduce((total, value, i) => total + weights[i] * value, objective);
      };
      const slope = (point) =>
        lagrangianGradient(problem, point, weights).reduce((total, d, j) => total + d * step[j], 0);
      const expectSlope = (of, claimed) =>
        expect(Math.abs((of(ahead) - of(behind)) / 2e-5 - claimed)).toBeLessThan(
          1e-5 * (1 + Math.abs(claimed)),
        );
      const entries = new Float64Array((x.length * (x.length + 1)) / 2);
      problem.hessian?.().evaluate(x, 1, weights, entries);
      const squares = [...step].flatMap((d, i) => [
        ...step.subarray(0, i).map((e) => 2 * d * e),
        d * d,
      ]);
      expectSlope(lagrangian, slope(x));
      expectSlope(
        slope,
        entries.reduce((total, entry, k) => total + entry * squares[k], 0),
      );
    }
  });

  test("no feasible point beats the optimum, or breaks L or R", () => {
    let feasible = 0;
    for (const known of sample({ ...VARIED, maxEqualities: 0, bounded: true })) {
      const { problem, optimum, slaterPoint, constants } = known;
      for (const x of feasiblePoints(known)) {
        const rise = valuesAt(problem, x).objective - optimum.value;
        expect(rise).toBeGreaterThanOrEqual(-1e-12);
        expect(rise).toBeLessThanOrEqual(
          constants.lipschitz * distance(x, optimum.x) * (1 + 1e-12),
        );
        expect(distance(x, slaterPoint)).toBeLessThanOrEqual(constants.radius);
        feasible++;
      }
    }
    expect(feasible).toBeGreaterThan(500);
  });

  test("a quasiconvex row is not convex", () => {
    for (const { problem, optimum, convex } of sample({ rows: ["quasiconvex"] }, 20)) {
      const away = optimum.x.map(() => 100);
      const [near, middle, far] = [1, 2, 3].map(
        (t) => valuesAt(problem, along(optimum.x, away, t)).excess[0],
      );
      expect(middle).toBeGreaterThan((near + far) / 2);
      expect(convex).toBe(false);
    }
  });

  test("restating moves the answer with the problem", () => {
    const [known] = problems.filter(
      ({ optimum }) => optimum.x.length === 2 && optimum.multipliers.length === 2,
    );
    const { optimum, problem } = known.restate({
      objective: 8,
      rows: [2, 4],
      variables: [16, 0.5],
      rowOrder: [1, 0],
      variableOrder: [1, 0],
    });
    const { x, multipliers, value } = known.optimum;
    expect([...optimum.x]).toEqual([x[1] / 2, 16 * x[0]]);
    expect([...optimum.multipliers]).toEqual([2 * multipliers[1], 4 * multipliers[0]]);
    expect(valuesAt(problem, optimum.x).objective).toBe(8 * value);
    expect(
      norm(
        along(
          valuesAt(problem, problem.variables.start).rows,
          valuesAt(known.problem, known.problem.variables.start)
            .rows.map((c, i) => c * [2, 4][i])
            .reverse(),
          -1,
        ),
      ),
    ).toBeLessThan(1e-9);
  });

  test.each([{ rows: [] }, { optima: ["edge"] }, { maxVariables: 0 }, { spread: 0.5 }])(
    "%j is refused",
    (options) => {
      expect(() => knownProblems(options)).toThrow(InputError);
      expect(() => knownProblems(options)).toThrow(Object.keys(options)[0]);
    },
  );
});

/** Those that are feasible of some points on the line from the Slater point through the start. */
function feasiblePoints({ problem, slaterPoint }: KnownProblem) {
  const { lower, upper, start } = problem.variables;
  return [-2, -1, -0.3, -0.1, -0.01, 0.01, 0.1, 0.3, 1, 2]
    .map((length) => along(slaterPoint, along(start, slaterPoint, -1), length))
    .filter((x) => x.every((value, j) => lower[j] <= value && value <= upper[j]))
    .filter((x) => valuesAt(problem, x).excess.every((value) => value <= 0));
}
