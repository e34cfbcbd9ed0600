import { InertiaCorrection } from "@inset/linalg/internal";
import { expect, test } from "vitest";

const range = { least: 0, first: 1e-4, most: 1e10 };
function search(correction, needed) {
  const tried = [];
  const delta = correction.find(range, (value) => tried.push(value) && value >= needed);
  expect(delta).toBe(tried.at(-1));
  return tried;
}

test("leaves a matrix with the right inertia alone", () => {
  expect(search(new InertiaCorrection(), 0)).toEqual([0]);
});

test("grows fast at first, and then starts just below the last δ", () => {
  const correction = new InertiaCorrection();
  expect(search(correction, 0.5)).toEqual([0, 1e-4, 1e-2, 1]);
  expect(search(correction, 0.5)).toEqual([0, 1 / 3, 8 / 3]);
});

test("gives up at the end of its range", () => {
  expect(search(new InertiaCorrection(), Infinity).at(-1)).toBe(1e10);
});
