import { branchAndBound, intervalBound, linearRelaxation, widestSide } from "@inset/global";
import { fromCallbacks, InputError, model, solve } from "@inset/solver";
import { expect, test } from "vitest";
import { randomNumbers, SCALE } from "./random.js";

const method = branchAndBound();
const within = (min, max, start) => ({ min, max, start });
const camel = model({
  variables: { x: within(-3, 3, 1.7), y: within(-2, 2, 0.6) },
  minimize: "4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4",
});
const CAMEL = -1.0316284534898774;

function expectProved(result, optimum, sign = 1) {
  expect(result.status).toBe("solved");
  expect(result.certificate.kind).toBe("branch-and-bound");
  expect(sign * result.certificate.bound).toBeLessThanOrEqual(sign * optimum);
  expect(Math.abs(result.objective - result.certificate.bound)).toBeLessThanOrEqual(result.epsilon);
}

test("it proves the optimum that a local run misses, with any parts", () => {
  expect(solve(camel).objective).toBeGreaterThan(0);
  expectProved(solve(camel, { method }), CAMEL);
  const parts = {
    bounds: linearRelaxation({ tighteningDepth: 0 }),
    branching: widestSide(),
    method: "penalty",
  };
  expectProved(solve(camel, { method: branchAndBound(parts) }), CAMEL);
  expectProved(
    solve(camel, { method: branchAndBound({ bounds: intervalBound() }), epsilon: 0.1 }),
    CAMEL,
  );
});

test("it maximises Haverly's pooling problem, and gives multipliers", () => {
  const flow = { min: 0 };
  const pooling = model({
    variables: { a: flow, b: flow, px: flow, py: flow, cx: flow, cy: flow, q: within(1, 3, 3) },
    maximize: "9*(px + cx) + 15*(py + cy) - 6*a - 16*b - 10*(cx + cy)",
    subjectTo: {
      pool: "a + b == px + py",
      sulphur: "3*a + b == q*(px + py)",
      qualityX: "q*px + 2*cx <= 2.5*(px + cx)",
      qualityY: "q*py + 2*cy <= 1.5*(py + cy)",
      demandX: "px + cx <= 100",
      demandY: "py + cy <= 200",
    },
  });
  const result = solve(pooling, { method });
  expectProved(result, 400, -1);
  expect(Math.abs(result.multipliers.demandY)).toBeCloseTo(2, 3);
});

test("the objective may bound a variable, and a convex problem needs no box", () => {
  expectProved(
    solve(model({ variables: { x: { start: 7 } }, minimize: "x^2/10 - 3*cos(x) + sin(x)^2" }), {
      method,
    }),
    -3,
  );
  const convex = solve(
    model({ variables: { x: {}, y: {} }, minimize: "(x - y)^2 + (x + y - 1)^2 + 1" }),
    { method },
  );
  expect([convex.status, convex.certificate.kind]).toEqual(["solved", "duality"]);
});

test("it proves infeasibility, and finds a feasible point that a local run misses", () => {
  const rings = (radius) =>
    model({
      variables: { x: within(-2, 2, -1), y: within(-2, 2, -1) },
      minimize: "x",
      subjectTo: [`x^2 + y^2 == ${radius}^2`, "x*y + 0.2*x >= 1"],
    });
  const empty = solve(rings(1.25), { method });
  expect([empty.status, empty.certificate.kind]).toEqual(["infeasible", "infeasibility"]);
  expect(solve(rings(1.3), { method })).toMatchObject({
    status: "solved",
    certificate: { kind: "branch-and-bound" },
  });
});

test.each([0.008, 0.008000000001])(
  "equalities that conflict by rounding, as with %d, do not make a local minimum look global",
  (cube) => {
    const problem = model({
      variables: { x: within(0, 1, 0.099), y: within(0, 1, 0.001), z: within(0, 1, 0.299) },
      minimize: "-x - exp(-1e5*(x - 0.02)^2)",
      subjectTo: ["x + y == 0.1", "y + z == 0.3", `(z - x)^3 == ${cube}`],
    });
    expectProved(solve(problem, { method }), -1.0200025);
  },
);

test("rows that leave no interior still get the global point and a bound", () => {
  const problem = model({
    variables: { x: within(-2, 2, 1), y: within(-2, 2, 1) },
    minimize: "x^3 + 2*y^3",
    subjectTo: ["x^2 + y^2 <= 1.1", "x^2 + y^2 >= 1.1"],
  });
  const { objective, certificate } = solve(problem, { method });
  expect(objective).toBeCloseTo(-2 * 1.1 ** 1.5, 6);
  expect(certificate.bound).toBeCloseTo(objective, 6);
});

test.each([
  [
    "the caller",
    method,
    { onProgress: ({ search }) => (search?.nodes >= 20 ? "stop" : undefined) },
  ],
  ["MB allowed", branchAndBound({ megabytes: 0.001 }), {}],
])("stopped by %s, it has a valid bound", (cause, method, options) => {
  const result = solve(camel, { method, ...options });
  expect(result.status).toBe("stopped");
  expect(result.message).toContain(cause);
  expect(result.certificate.bound).toBeLessThan(CAMEL);
});

test("an ε below rounding ends the search, and is not claimed", () => {
  const { status, certificate } = solve(camel, { method, epsilon: 1e-18 });
  expect(status).toBe("almost-solved");
  expect(certificate.bound).toBeLessThan(CAMEL);
});

test("the discarded boxes tile the first", () => {
  let area = 0;
  const onDiscard = ({ lower, upper }) => {
    area += (upper[0] - lower[0]) * (upper[1] - lower[1]);
  };
  const { counts } = solve(camel, { method, onDiscard });
  expect(area).toBeCloseTo(24, 9);
  expect(counts.nodes).toBe(solve(camel, { method }).counts.nodes);
});

test("it says what it cannot take", () => {
  const unbounded = model({
    variables: { x: { min: 0 }, y: within(0, 1) },
    minimize: "sin(x) + y",
  });
  const callback = fromCallbacks({ start: [0], minimize: ([x]) => Math.sin(x) });
  expect(() => solve(unbounded, { method })).toThrow("Give x a max");
  expect(() => solve(callback, { method })).toThrow("needs the problem's formulas");
  for (const options of [
    { bounds: [] },
    { bounds: intervalBound },
    { branching: 1 },
    { megabytes: 0 },
  ]) {
    expect(() => branchAndBound(options)).toThrow(InputError);
  }
});

test("on random models, the bound never passes a dense search's best", () => {
  const random = randomNumbers(11);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const number = () => (4 * random() - 2).toFixed(2);
  const formula = (depth) => {
    if (depth === 0) return pick(["x", "y", `(x + ${number()})`, `(${number()}*x + y)`, "z"]);
    const [a, b] = [formula(depth - 1), formula(Math.floor(random() * depth))];
    // biome-ignore format: a table
    return pick([
      `(${a} * ${b})`, `(${a} * ${b})`, `(${a} + ${number()}*${b})`, `(${a} / (1 + ${b}^2))`, `(${a}^3)`,
      `sin(2*${a})`, `exp(${a}/3)`, `abs(${a})`, `max(${a}, ${b})`, `log(0.1 + ${a}^2)`, `tanh(${a})`,
      `sqrt(${a} + 1)`, `(z * log(z / (3 + ${a}^2)))`, `(z^0.7 * ${a})`,
    ]);
  };
  let solved = 0;
  for (let run = 0; run < 25 * SCALE; run++) {
    const minimize = `${formula(2)} + ${formula(2)} + ${number()}*x*y`;
    const subjectTo = ["x + y + 2*z == 4.5", ...(run % 2 ? [`${formula(2)} <= ${number()}`] : [])];
    const problem = model({
      variables: { x: within(-2, 2), y: within(-1, 2), z: within(0.1, 4) },
      minimize,
      subjectTo,
    });
    const rows = new Float64Array(subjectTo.length);
    let least = Infinity;
    for (let i = 0; i <= 60; i++) {
      for (let j = 0; j <= 60; j++) {
        const [x, y] = [-2 + i / 15, -1 + j / 20];
        const value = problem.evaluate(Float64Array.of(x, y, (4.5 - x - y) / 2), rows);
        if (value < least && (rows.length === 1 || rows[1] < problem.constraints.upper[1]))
          least = value;
      }
    }
    const { status, certificate } = solve(problem, { method, epsilon: 1e-5, maxIterations: 1000 });
    const text = `${minimize} with ${subjectTo}`;
    if (status === "infeasible") expect(least, text).toBe(Infinity);
    else expect(certificate.bound ?? -Infinity, text).toBeLessThanOrEqual(least + 1e-12);
    if (status === "solved" || status === "infeasible") solved++;
  }
  expect(solved).toBeGreaterThanOrEqual(23 * SCALE);
});
