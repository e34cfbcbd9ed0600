import fc from "fast-check";
import { expect, test } from "vitest";
import { eliminationTree, permute } from "../src/elimination-tree.js";
import { cheapestOrder } from "../src/ordering/cheapest-order.js";
import { minimumDegreeOrder } from "../src/ordering/minimum-degree.js";
import { Pacer } from "../src/pacer.js";
import {
  grid,
  noCheckpoint,
  path,
  patternOf,
  randomNumbers,
  randomPattern,
  range,
} from "./matrices.js";

const pacer = new Pacer(noCheckpoint);

function factorEntries(pattern, order = minimumDegreeOrder(pattern, pacer)) {
  return eliminationTree(permute(pattern, order, pacer), pacer).entries;
}

test("every order is a permutation", () => {
  const property = fc.property(fc.nat(400), fc.nat(12), fc.nat(), (size, density, seed) => {
    const pattern = randomPattern(size, density * size, randomNumbers(seed));
    expect([...minimumDegreeOrder(pattern, pacer).sort()]).toEqual(range(size));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test.each([
  ["a path", 500, path(500)],
  ["a binary tree", 511, range(510).map((i) => [i >> 1, i + 1])],
  ["a small arrow", 50, range(49).map((i) => [0, i + 1])],
  ["an arrow whose shaft is set aside as dense", 2000, range(1999).map((i) => [0, i + 1])],
  ["a band", 500, [...path(500), ...range(498).map((i) => [i, i + 2])]],
])("%s has no fill", (_, size, edges) => {
  expect(factorEntries(patternOf(size, edges))).toBe(edges.length);
});

test("a grid has under a third of the entries that its natural order gives", () => {
  const pattern = patternOf(3600, grid(60));
  expect(factorEntries(pattern)).toBeLessThan(
    factorEntries(pattern, Int32Array.from(range(3600))) / 3,
  );
});

/** The pattern of [D Bᵀ; B 0], with `perColumn` entries at random in each column of B. */
function saddlePattern(columns, rows, perColumn, random) {
  const entries = (j) => range(perColumn).map(() => [j, columns + Math.floor(random() * rows)]);
  return patternOf(columns + rows, range(columns).flatMap(entries));
}

test("an order that starts with a diagonal block is a permutation, dense rows and all", () => {
  const sizes = fc.integer({ min: 1, max: 100 });
  const sharings = fc.constantFrom(0, 0.5, 1);
  const property = fc.property(
    sizes,
    sizes,
    fc.nat(7),
    sharings,
    (leading, rows, root, sharing) => {
      const pattern = saddlePattern(leading, rows, root ** 3, randomNumbers(rows));
      const order = minimumDegreeOrder(pattern, pacer, { sharing, leading });
      expect([...order.sort()]).toEqual(range(leading + rows));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test("a costly factor gets a cheaper order than the first, and a cheap one keeps the first", () => {
  const costly = saddlePattern(3000, 1500, 3, randomNumbers(1));
  const first = permute(costly, minimumDegreeOrder(costly, pacer), pacer);
  const { matrix, tree } = cheapestOrder(costly, pacer);
  expect(tree.operations).toBeLessThan(eliminationTree(first, pacer).operations);
  expect(tree).toEqual(eliminationTree(matrix, pacer));

  const cheap = patternOf(900, grid(30));
  expect(cheapestOrder(cheap, pacer).matrix.order).toEqual(minimumDegreeOrder(cheap, pacer));
});

test("a factor too large to store is refused while it is only being counted", () => {
  const arrow = patternOf(
    24_000,
    range(24_000).map((i) => [0, i]),
  );
  expect(() => factorEntries(arrow, Int32Array.from(range(24_000)))).toThrow(
    new RangeError(
      "A matrix of order 24000 fills in too much to factor: it needs over 268435456 entries (2 GiB).",
    ),
  );
});
