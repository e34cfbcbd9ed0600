import {
  inversePowerSum,
  inverseSum,
  log1pBarrier,
  logBarrier,
  maxBarrier,
  normBarrier,
} from "@inset/barriers";
import { assertBarrierLaws } from "@inset/testing";
import { describe, expect, test } from "vitest";

describe.each([
  { barrier: inverseSum(), value: 7, slope: 1, level: 16 },
  { barrier: inversePowerSum(), value: 25, slope: 8, level: 64 },
  { barrier: inversePowerSum({ exponent: 0.5 }), value: 2 + Math.sqrt(3), slope: 0.25, level: 8 },
  { barrier: log1pBarrier(), value: Math.log(20), slope: 0.2, level: Math.log(625) },
  { barrier: logBarrier(), value: Math.log(12), slope: 0.25, level: Math.log(256) },
  { barrier: normBarrier({ order: 1 }), value: 7, slope: 1, level: 16 },
  { barrier: normBarrier(), value: 5, slope: 0.8, level: 8 },
  {
    barrier: normBarrier({ order: 4 }),
    value: 337 ** 0.25,
    slope: 64 / 337 ** 0.75,
    level: 4 * Math.SQRT2,
  },
  { barrier: maxBarrier(), value: 4, slope: 1, level: 4 },
])("$barrier.name", ({ barrier, value, slope, level }) => {
  const differentiate = (point) => {
    const [gradient, diagonal, direction] = [point.slice(), point.slice(), point.slice()];
    const derivatives = { gradient, diagonal, direction, coupling: 0 };
    barrier.differentiate(point, derivatives);
    return derivatives;
  };

  test("obeys the laws", () => assertBarrierLaws(barrier));

  test("has the right value and slope at (3, 4)", () => {
    expect(barrier.value(Float64Array.of(3, 4))).toBeCloseTo(value, 13);
    expect(differentiate(Float64Array.of(3, 4)).gradient[1]).toBeCloseTo(slope, 13);
  });

  test("has Lemma 1's level for four inequalities and p = 1/4, and 0 for none", () => {
    expect(barrier.level(0.25, 4)).toBeCloseTo(level, 13);
    expect(barrier.level(0.25, 0)).toBe(0);
    expect(barrier.value(new Float64Array())).toBe(0);
  });

  test.each([1e-150, 1e150])("neither overflows nor underflows at %d", (t) => {
    const point = Float64Array.of(t, t);
    const { gradient, diagonal, coupling } = differentiate(point);
    expect(barrier.value(point) / barrier.level(1 / t, 2)).toBeCloseTo(1, 13);
    expect(gradient[0]).toBeGreaterThan(0);
    expect([...gradient, ...diagonal, coupling].every(Number.isFinite)).toBe(true);
  });
});

test("refuses parameters for which b would not be a convex barrier", () => {
  expect(() => inversePowerSum({ exponent: 0 })).toThrow("inversePowerSum.exponent: must be");
  expect(() => normBarrier({ order: 0.5 })).toThrow("normBarrier.order: must be");
});
