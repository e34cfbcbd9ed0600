import { fromCallbacks, solve } from "@inset/solver";
import { expect, test } from "vitest";

const valley = ([a, b]) => 100 * (b - a * a) ** 2 + (1 - a) ** 2 + 1;
const bump = (t) => Math.exp(-((t / 3) ** 2));
const misfit = (times, residual) => times.reduce((sum, t) => sum + residual(t) ** 2, 1);

function run(specification, options = {}) {
  let calls = 0;
  const minimize = (x) => {
    calls++;
    return specification.minimize(x);
  };
  return { ...solve(fromCallbacks({ ...specification, minimize }), options), calls };
}

test.each([
  [
    "a large offset",
    [1.7e9 + 3, 1],
    ([at, a]) => misfit([0, 3, 6, 9], (t) => a * bump(1.7e9 + t - at) - 2 * bump(t - 5)),
  ],
  [
    "a tiny rate",
    [1e-8, 1],
    ([k, a]) => misfit([1, 2, 3], (t) => a * Math.exp(-k * t * 1e7) - 2 * Math.exp(-0.3 * t)),
  ],
  ["huge units from 0", [0, 0], ([a, b]) => (a / 1e8 - 3) ** 2 + (b / 1e9 + a / 1e8 - 1) ** 2 + 1],
  ["a kink", [5, 5], ([a, b]) => Math.max(3 - a, 4 * (a - 3)) + (b - 1) ** 2 + 1],
])("differences suit %s", (_, start, minimize) => {
  const { status, objective, calls } = run({ start, minimize });
  expect(status).toBe("solved");
  expect(objective).toBeCloseTo(1, 6);
  expect(calls).toBeLessThan(10_000);
});

test("a rounded objective ends at its noise, also beside a curved constraint", () => {
  const specification = {
    start: [-1.2, 1],
    minimize: (x) => Math.round(1e4 * valley(x)) / 1e4,
    subjectTo: [{ value: ([a, b]) => a * a + b * b, max: 9 }],
  };
  const { status, message, x, certificate, calls } = run(specification);
  expect(status).toBe("almost-solved");
  expect(message).toContain("below the objective's noise");
  expect(valley(x) - 1).toBeLessThanOrEqual(certificate.gap);
  expect(certificate.gap).toBeLessThan(1e-3);
  expect(calls).toBeLessThan(5000);
  expect(run(specification, { epsilon: 1e-2 }).status).toBe("solved");
});

test("declared noise is the floor of the gap", () => {
  const { status, certificate } = run({ start: [0, 0], minimize: valley, noise: 1e-5 });
  expect(status).toBe("almost-solved");
  expect(certificate.gap).toBeCloseTo(6e-5, 10);
});

test.each([
  [{ step: 0.25 }, 0.25],
  [{ scale: [100] }, 6e-4],
])("%o sets the step", (option, step) => {
  const seen = [];
  const minimize = ([x]) => {
    seen.push(x);
    return x;
  };
  const problem = fromCallbacks({ start: [1], minimize, noise: 0, ...option });
  problem.differentiate(Float64Array.of(1), new Float64Array(1), new Float64Array(0));
  expect(seen).toEqual([1, expect.closeTo(1 + step, 12), expect.closeTo(1 - step, 12)]);
});

test.each([
  [{ step: 0 }, /step/],
  [{ scale: [1, -1] }, /scale\[1\]/],
  [{ scale: [1] }, /2 entries/],
  [{ noise: -1 }, /noise/],
  [{ minimize: () => Promise.reject(new Error("late")) }, /async callbacks are not supported/],
])("%o is refused", (option, message) => {
  expect(() => solve(fromCallbacks({ start: [0, 0], minimize: valley, ...option }))).toThrow(
    message,
  );
});

test("a callback's error is kept as the cause", () => {
  const cause = new RangeError("no licence");
  const minimize = () => {
    throw cause;
  };
  expect(() => run({ start: [0], minimize })).toThrow(expect.objectContaining({ cause }));
});

test("a run that a rounded constraint keeps from settling is ended", () => {
  const { message, objective, calls } = run({
    start: [0.1, 0.2],
    min: 0,
    max: 3,
    minimize: ([a, b]) => (a - 2) ** 2 + (b - 1) ** 2,
    subjectTo: [{ value: ([a, b]) => Math.round(1e4 * (a * a + b * b)) / 1e4, max: 1 }],
  });
  expect(message).toContain("below the functions' noise");
  expect(objective).toBeCloseTo((Math.sqrt(5) - 1) ** 2, 3);
  expect(calls).toBeLessThan(5000);
});
