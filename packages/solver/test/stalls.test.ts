import { interiorPoint, model, solve, withRestarts } from "@inset/solver";
import { afterEach, describe, expect, test, vi } from "vitest";

const range = (count) => [...Array(count).keys()];

/** Goddard's rocket, as in Dolan and Moré's COPS. The drag at rest has no interior. */
function rocket(steps) {
  const variables = { dt: { min: 0, start: 1 / steps } };
  const subjectTo = ["h0 == 1", "v0 == 0", "m0 == 1", `m${steps} == 0.6`];
  for (const i of range(steps + 1)) {
    const t = i / steps;
    Object.assign(variables, {
      [`h${i}`]: { min: 1, start: 1 },
      [`v${i}`]: { min: 0, start: t * (1 - t) },
      [`m${i}`]: { min: 0.6, max: 1, start: 1 - 0.4 * t },
      [`T${i}`]: { min: 0, max: 3.5, start: 1.75 },
      [`D${i}`]: { min: 0 },
    });
    subjectTo.push(`D${i} == 310*v${i}^2*exp(-500*(h${i} - 1))`);
    if (i === 0) continue;
    const trapezium = (rate) => `0.5*dt*(${rate(i)} + ${rate(i - 1)})`;
    subjectTo.push(
      `h${i} == h${i - 1} + ${trapezium((k) => `v${k}`)}`,
      `v${i} == v${i - 1} + ${trapezium((k) => `(T${k} - D${k})/m${k} - 1/h${k}^2`)}`,
      `m${i} == m${i - 1} - ${trapezium((k) => `2*T${k}`)}`,
    );
  }
  return model({ variables, maximize: `h${steps}`, subjectTo });
}

describe("few iterations are spent", () => {
  test("on a singular arc beside a huge multiplier", () => {
    const result = solve(rocket(100), { maxIterations: 200 });
    expect(result.status, result.message).toBe("solved");
    expect(result.objective).toBeCloseTo(1.012832, 6);
  });

  test("in a spiral valley, which a long step would leave", () => {
    const r = "sqrt(x^2 + y^2)";
    const spiral = model({
      variables: { x: { start: 1.41831 }, y: { start: -4.79462 }, u: { start: 1 } },
      minimize: "u",
      subjectTo: [`x - ${r}*cos(${r})`, `y - ${r}*sin(${r})`].map(
        (offset) => `(${offset})^2 + 0.005*(x^2 + y^2) <= u`,
      ),
    });
    const result = solve(spiral, { maxIterations: 300 });
    expect(result.status, result.message).toBe("solved");
    expect(result.objective).toBeCloseTo(0, 7);
  });

  test("on restarts of a large problem whose curvature is unknown", () => {
    const waves = model({
      variables: Object.fromEntries(range(201).map((j) => [`x${j}`, { start: 3 }])),
      minimize: range(201)
        .map((j) => `cos(x${j})`)
        .join(" + "),
    });
    const method = withRestarts(interiorPoint({ hessian: "limited-memory" }));
    const result = solve({ ...waves, analysis: undefined }, { method });
    expect(result.status).toBe("solved");
    expect(result.attempts).toHaveLength(2);
  });
});

describe("when time runs out", () => {
  afterEach(() => vi.restoreAllMocks());

  /** The clock jumps past the limit at the first iterate of the second attempt. */
  function solveUntil(problem, method = undefined) {
    let now = 0;
    vi.spyOn(performance, "now").mockImplementation(() => now);
    const onProgress = (progress) => {
      if (progress.trace.attempt === 1) now = 2000;
    };
    return solve(problem, { method, timeLimit: 1, trace: true, onProgress });
  }
  const opaque = (minimize) => ({
    ...model({ variables: { x: { min: -1, max: 1 } }, minimize }),
    analysis: undefined,
  });

  test("in a restart, the answer stands as unconfirmed", () => {
    const result = solveUntil(opaque("x^4"));
    expect(result.status).toBe("almost-solved");
    expect(result.message).toContain("time ran out");
    expect(result.objective).toBeCloseTo(0, 8);
  });

  test("in a restart that has found a lower point, the answer falls", () => {
    const stationary = {
      name: "stays at 0, and descends from elsewhere",
      *run(_, { start }) {
        const multipliers = new Float64Array();
        const x = Float64Array.of(start[0] === 0 ? 0 : -1);
        yield { x, multipliers, weight: 0, margin: 0 };
        return { kind: "converged", x, multipliers, gap: 0 };
      },
    };
    const result = solveUntil(opaque("x^21"), withRestarts(stationary));
    expect(result).toMatchObject({ status: "stopped", objective: -1 });
  });

  test("in a refinement, the first answer stands", () => {
    const result = solveUntil(
      model({ variables: { x: { start: 5 }, u: {} }, minimize: "u", subjectTo: ["x^2 <= u"] }),
    );
    expect(result.attempts[1].reason).toMatch(/^refinement/);
    expect(result.status).toBe("solved");
    expect(result.objective).toBeLessThanOrEqual(result.epsilon);
  });
});
