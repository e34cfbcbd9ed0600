import { sparseLdl } from "@inset/linalg";
import { assertLinearSolverLaws } from "@inset/testing";
import { describe, expect, test, vi } from "vitest";
import {
  clique,
  distance,
  dominantMatrix,
  multiply,
  noCheckpoint,
  path,
  patternOf,
  randomNumbers,
  randomPattern,
} from "./matrices.js";

function system(pattern, seed) {
  const random = randomNumbers(seed);
  const { values, signs } = dominantMatrix(pattern, random);
  const factors = sparseLdl().analyze(pattern, noCheckpoint);
  const expected = Float64Array.from(signs, random);
  return {
    factor: (checkpoint = noCheckpoint) =>
      factors.factor(values, { signs, quasiDefinite: true }, checkpoint),
    error() {
      const vector = multiply(pattern, values, expected);
      factors.solve(vector);
      return distance(vector, expected);
    },
  };
}

test("obeys the laws of a linear solver", () => assertLinearSolverLaws(sparseLdl()));

test.each([
  ["empty", patternOf(0, [])],
  ["tiny", patternOf(6, clique(6))],
  ["diagonal", patternOf(100, [])],
  ["banded", patternOf(100, path(100))],
  ["full", patternOf(100, clique(100))],
])("two factorisations of one %s pattern keep their own numbers", (_, pattern) => {
  const systems = [system(pattern, 1), system(pattern, 2)];
  for (const { factor } of systems) expect(factor().zero).toBe(0);
  for (const { error } of systems) expect(error()).toBeLessThan(1e-13);
});

test.each([
  ["is empty", [0, 1, 1], [0]],
  ["lacks its diagonal", [0, 1, 2], [0, 0]],
  ["goes past its diagonal", [0, 1, 3, 4], [0, 1, 2, 2]],
])("a row that %s is refused", (_, rowStarts, columns) => {
  const pattern = { rowStarts: Int32Array.from(rowStarts), columns: Int32Array.from(columns) };
  expect(() => sparseLdl().analyze(pattern, noCheckpoint)).toThrow("Row 1 of a lower triangle");
});

describe.each([
  ["light fill", () => patternOf(200_000, path(200_000))],
  ["heavy fill", () => randomPattern(3000, 12_000, randomNumbers(1))],
])("with %s", (_, createPattern) => {
  const stop = () => {
    throw new Error("Stopped");
  };

  test("a checkpoint can stop analysis and factorisation, and both can be run again", () => {
    const pattern = createPattern();
    expect(() => sparseLdl().analyze(pattern, stop)).toThrow("Stopped");
    const { factor, error } = system(pattern, 1);
    expect(() => factor(stop)).toThrow("Stopped");
    factor();
    expect(error()).toBeLessThan(1e-12);
  });

  test("a pattern is analysed only once", () => {
    const pattern = createPattern();
    const checkpoint = vi.fn();
    sparseLdl().analyze(pattern, checkpoint);
    expect(checkpoint).toHaveBeenCalled();
    expect(() => sparseLdl().analyze(pattern, stop)).not.toThrow();
  });
});
