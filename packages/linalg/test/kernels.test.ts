import fc from "fast-check";
import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { DenseFactorization } from "../src/dense.js";
import { eliminationTree, permute } from "../src/elimination-tree.js";
import { minimumDegreeOrder } from "../src/ordering/minimum-degree.js";
import { Pacer } from "../src/pacer.js";
import { SimplicialFactorization, simplicialStructure } from "../src/simplicial.js";
import { SupernodalFactorization } from "../src/supernodal/factorization.js";
import { portableEngine } from "../src/supernodal/portable-kernels.js";
import { simdEngine } from "../src/supernodal/simd-kernels.js";
import { supernodalStructure } from "../src/supernodal/structure.js";
import {
  clique,
  distance,
  dominantMatrix,
  entriesOf,
  grid,
  multiply,
  noCheckpoint,
  path,
  patternOf,
  randomNumbers,
  randomPattern,
  range,
  toDense,
} from "./matrices.js";

const pacer = new Pacer(noCheckpoint);

function analyze(pattern) {
  const order = minimumDegreeOrder(pattern, pacer);
  const matrix = permute(pattern, order, pacer);
  return { order, matrix, tree: eliminationTree(matrix, pacer) };
}

function simplicial(pattern) {
  const { matrix, tree } = analyze(pattern);
  return new SimplicialFactorization(simplicialStructure(matrix, tree, pacer));
}

const supernodal = (engine) => (pattern) =>
  new SupernodalFactorization(supernodalStructure(pattern, analyze(pattern), pacer), engine);
const simd = supernodal(simdEngine);
const portable = supernodal(portableEngine);
const dense = (pattern) => new DenseFactorization(pattern);

describe.each(Object.entries({ dense, simplicial, simd, portable }))(
  "the %s kernel",
  (_, create) => {
    function factor(pattern, values, { signs, quasiDefinite = false }) {
      const factors = create(pattern);
      const pivoting = { signs: Int8Array.from(signs), quasiDefinite };
      const inertia = factors.factor(Float64Array.from(values), pivoting, noCheckpoint);
      const solveFor = (rhs) => {
        const vector = Float64Array.from(rhs);
        factors.solve(vector);
        return vector;
      };
      return { inertia, solveFor };
    }

    test("finds the solution and the inertia that ml-matrix does", () => {
      const sizes = fc.integer({ min: 1, max: 70 });
      const property = fc.property(sizes, fc.nat(8), fc.nat(), (size, density, seed) => {
        const random = randomNumbers(seed);
        const pattern = randomPattern(size, density * size, random);
        const { values } = dominantMatrix(pattern, random);
        const { inertia, solveFor } = factor(pattern, values, { signs: range(size).fill(1) });
        const matrix = toDense(pattern, values);
        const eigenvalues = new EigenvalueDecomposition(matrix).realEigenvalues;
        const positive = eigenvalues.filter((value) => value > 0).length;
        expect(inertia).toEqual({ positive, negative: size - positive, zero: 0 });
        const rhs = range(size).map(random);
        const expected = solve(matrix, Matrix.columnVector(rhs)).to1DArray();
        expect(distance(solveFor(rhs), expected)).toBeLessThan(1e-12);
      });
      fc.assert(property, { seed: 1, numRuns: 60 });
    });

    test.each([
      ["a grid", patternOf(400, grid(20))],
      ["a clique of several panels", patternOf(131, clique(131))],
      ["a random graph", randomPattern(350, 1800, randomNumbers(2))],
      ["a path with a dense row", patternOf(300, [...path(300), ...range(300).map((i) => [7, i])])],
    ])("solves %s, with rows scaled over forty orders of magnitude", (_, pattern) => {
      const random = randomNumbers(3);
      const { values, signs } = dominantMatrix(pattern, random);
      const scales = Array.from(signs, () => 10 ** (20 * random() - 10));
      const expected = scales.map(random);
      const rhs = multiply(pattern, values, expected).map((value, i) => value * scales[i]);
      for (const [i, j, k] of entriesOf(pattern)) values[k] *= scales[i] * scales[j];
      const { inertia, solveFor } = factor(pattern, values, { signs, quasiDefinite: true });
      expect(inertia.zero).toBe(0);
      expect(
        distance(
          solveFor(rhs).map((x, i) => x * scales[i]),
          expected,
        ),
      ).toBeLessThan(1e-12);
    });

    test("counts a pivot of the other sign as lost only in a quasi-definite matrix", () => {
      const [pattern, values, signs] = [patternOf(3, []), [2, -4, -8], [1, 1, -1]];
      expect(factor(pattern, values, { signs }).inertia).toEqual({
        positive: 1,
        negative: 2,
        zero: 0,
      });
      const { inertia, solveFor } = factor(pattern, values, { signs, quasiDefinite: true });
      expect(inertia).toEqual({ positive: 1, negative: 1, zero: 1 });
      expect([...solveFor([1, 1, 1]).map(Math.sign)]).toEqual(signs);
    });

    test.each([0, NaN, Infinity, -Infinity])(
      "replaces a pivot of %d, with the given sign",
      (pivot) => {
        const { inertia, solveFor } = factor(patternOf(2, []), [pivot, pivot], { signs: [1, -1] });
        expect(inertia).toEqual({ positive: 0, negative: 0, zero: 2 });
        const [first, second] = solveFor([1, 1]);
        expect(first > 0 && first < Infinity).toBe(true);
        expect(second).toBe(-first);
      },
    );

    test.each([1e-10, 1, 1e20])("loses the pivots that cancel, at a scale of %d", (scale) => {
      const pattern = patternOf(9, clique(9));
      const rankOne = [...entriesOf(pattern)].map(([i, j]) => scale / (i + 3) / (j + 3));
      const { inertia, solveFor } = factor(pattern, rankOne, { signs: range(9).fill(1) });
      expect(inertia).toEqual({ positive: 1, negative: 0, zero: 8 });
      const rhs = multiply(pattern, rankOne, range(9));
      expect(distance(multiply(pattern, rankOne, solveFor(rhs)), rhs)).toBeLessThan(1e-12 * scale);
    });

    test("keeps nothing from an earlier factorisation or solve, even of NaN", () => {
      const pattern = patternOf(100, grid(10));
      const { values, signs } = dominantMatrix(pattern, randomNumbers(4));
      const factors = create(pattern);
      const vector = multiply(pattern, values, range(100));
      factors.factor(values.slice().fill(NaN), { signs, quasiDefinite: true }, noCheckpoint);
      factors.solve(vector.slice());
      factors.factor(values, { signs, quasiDefinite: true }, noCheckpoint);
      factors.solve(vector);
      expect(distance(vector, range(100))).toBeLessThan(1e-11);
    });
  },
);
