import { InputError } from "@inset/core";
import {
  exponentialPenalty,
  huberPenalty,
  maxPenalty,
  normPenalty,
  powerSum,
} from "@inset/penalties";
import { assertPenaltyLaws } from "@inset/testing";
import { describe, expect, test } from "vitest";

const at = (...entries) => Float64Array.from(entries);

function derivatives(penalty, point) {
  const stale = () => point.map(() => 7);
  const room = { gradient: stale(), diagonal: stale(), direction: stale(), coupling: 7 };
  penalty.differentiate(point, room);
  return room;
}

const all = [
  ...[1, 1.5, 2, 2.5, 4].map((exponent) => powerSum({ exponent })),
  ...[1, 1.5, 2, 3].flatMap((order) =>
    [1, 1.5, 2, 3].map((exponent) => normPenalty({ order, exponent })),
  ),
  maxPenalty(),
  maxPenalty({ exponent: 2 }),
  huberPenalty(),
  huberPenalty({ threshold: 0.01 }),
  exponentialPenalty(),
  exponentialPenalty({ rate: 0.1 }),
];

describe.each(all)("$name", (penalty) => {
  test("obeys the laws", () => assertPenaltyLaws(penalty));

  test("has the largest safe level: its value where one row is violated by the margin", () => {
    expect(penalty.safeLevel(0.3, 3) / penalty.value(at(-1, 0.3, 0))).toBeCloseTo(1, 14);
  });

  test("passes NaN on, and is 0 without inequalities", () => {
    expect(penalty.value(at(1, Number.NaN))).toBeNaN();
    expect(penalty.value(at(-1, Number.NaN))).toBeNaN();
    expect(penalty.value(at(Infinity, 1))).toBe(Infinity);
    expect(penalty.value(at())).toBe(0);
  });
});

test.each([
  [powerSum({ exponent: 1 }), 7, [1, 0, 1], "kinked"],
  [powerSum(), 25, [6, 0, 8], "twice-differentiable"],
  [powerSum({ exponent: 1.5 }), Math.sqrt(27) + 8, [1.5 * Math.sqrt(3), 0, 3], "differentiable"],
  [powerSum({ exponent: 3, weights: [2, 5, 0.5] }), 86, [54, 0, 24], "twice-differentiable"],
  [normPenalty({ exponent: 1 }), 5, [0.6, 0, 0.8], "kinked"],
  [normPenalty({ order: 1 }), 49, [14, 0, 14], "kinked"],
  [normPenalty({ exponent: 3 }), 125, [45, 0, 60], "twice-differentiable"],
  [maxPenalty({ exponent: 2 }), 16, [0, 0, 8], "kinked"],
  [huberPenalty({ threshold: 3.5 }), 12.375, [3, 0, 3.5], "twice-differentiable"],
  [
    exponentialPenalty({ rate: Math.LN2 }),
    22 - 7 * Math.LN2,
    [7 * Math.LN2, 0, 15 * Math.LN2],
    "twice-differentiable",
  ],
])("$0.name at (3, −2, 4)", (penalty, value, gradient, smoothness) => {
  const point = at(3, -2, 4);
  expect(penalty.value(point)).toBeCloseTo(value, 12);
  expect([...derivatives(penalty, point).gradient]).toEqual(
    gradient.map((slope) => expect.closeTo(slope, 12)),
  );
  expect(penalty.smoothness).toBe(smoothness);
});

test("the lightest weight sets the safe level", () => {
  const penalty = powerSum({ weights: [4, 0.25, 1] });
  expect(penalty.safeLevel(2, 3)).toBe(1);
  assertPenaltyLaws(penalty, { count: 3 });
});

test.each([1e-150, 1e150])("a norm of order 8 keeps its digits at %d", (scale) => {
  const [penalty, point] = [normPenalty({ order: 8, exponent: 1 }), at(scale, scale)];
  const { gradient, diagonal, coupling } = derivatives(penalty, point);
  expect(penalty.value(point) / scale).toBeCloseTo(2 ** (1 / 8), 14);
  expect(gradient[0]).toBeCloseTo(2 ** (-7 / 8), 14);
  expect(diagonal[0] * scale).toBeCloseTo(7 * 2 ** (-7 / 8), 13);
  expect(coupling * scale).toBeCloseTo(-7 * 2 ** (-1 / 8), 13);
});

test.each([1e-150, 1e-20, 1e-6])("Huber and the exponential keep their digits at %d", (y) => {
  expect(huberPenalty().value(at(y))).toBe((y * y) / 2);
  const series = ((y * y) / 2) * (1 + y / 3 + (y * y) / 12);
  expect(exponentialPenalty().value(at(y)) / series).toBeCloseTo(1, 14);
});

test("the exponential's series meets its closed form", () => {
  expect(exponentialPenalty().value(at(1 - 2 ** -53))).toBeCloseTo(Math.E - 2, 14);
});

test("a level that overflows stays finite, since every point lies below Infinity", () => {
  expect(exponentialPenalty().safeLevel(1000, 1)).toBe(Number.MAX_VALUE);
  expect(powerSum({ exponent: 3 }).safeLevel(1e150, 1)).toBe(Number.MAX_VALUE);
});

test.each([
  ["powerSum.exponent", () => powerSum({ exponent: 0.5 })],
  ["powerSum.weights[1]", () => powerSum({ weights: [1, 0] })],
  ["powerSum.weights", () => powerSum({ weights: [] })],
  ["powerSum.weights", () => powerSum({ weights: [1, 2] }).safeLevel(1, 3)],
  ["powerSum.weights", () => powerSum({ weights: [1, 2] }).value(at(1))],
  ["normPenalty.order", () => normPenalty({ order: Infinity })],
  ["maxPenalty.exponent", () => maxPenalty({ exponent: Number.NaN })],
  ["huberPenalty.threshold", () => huberPenalty({ threshold: 0 })],
  ["exponentialPenalty.rate", () => exponentialPenalty({ rate: -1 })],
])("refuses a bad %s", (path, make) => {
  expect(make).toThrow(InputError);
  expect(make).toThrow(`${path}: `);
});
