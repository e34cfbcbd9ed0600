import { expect, test } from "vitest";
import { halton, uniformSequence } from "../src/halton.js";
import { spreadStarts } from "../src/spread-starts.js";

const take = (points, count) => Array.from({ length: count }, () => [...points.next().value]);

test("the sequence leaves no wide gap along an axis, nor an empty cell in a plane", () => {
  const points = take(halton(12, uniformSequence(3)), 200);
  for (let j = 0; j < 12; j++) {
    const tenths = new Array(10).fill(0);
    for (const point of points) tenths[Math.floor(10 * point[j])]++;
    expect(Math.min(...tenths)).toBeGreaterThanOrEqual(15);
  }
  const cells = points.map((point) =>
    point
      .slice(10)
      .map((u) => Math.floor(4 * u))
      .join(),
  );
  expect(new Set(cells).size).toBe(16);
});

test("the starts are finite and within any bounds", () => {
  const { MAX_VALUE, MIN_VALUE } = Number;
  const lower = Float64Array.of(-Infinity, 0, -Infinity, 2, -MAX_VALUE, MIN_VALUE);
  const upper = Float64Array.of(Infinity, Infinity, -7, 2, MAX_VALUE, 1);
  const centre = Float64Array.of(1e307, 0, -7, 2, 0, 1);
  const sizes = centre.map((value) => Math.abs(value) || 1);
  for (const x of take(spreadStarts({ lower, upper }, { centre, sizes }), 100)) {
    expect(x.every((v, j) => Number.isFinite(v) && v >= lower[j] && v <= upper[j])).toBe(true);
  }
});
