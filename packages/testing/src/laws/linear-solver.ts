import {
  checkOptions,
  type Factorization,
  type LinearSolver,
  type SparsePattern,
} from "@inset/core";
import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { distance, norm, sum, uniform, vector } from "../numbers.js";
import { demand, demandEqual, type LawOptions, lawKeys, lawsOf } from "./law.js";

/** A symmetric system whose diagonal dominates, so that every order of pivots is stable. */
interface System {
  /** Of the diagonal, which are also those of the eigenvalues. */
  readonly signs: readonly number[];
  /** A square matrix by rows, of which the part below the diagonal is used. */
  readonly entries: Float64Array;
  readonly solution: Float64Array;
}

function systems(): fc.Arbitrary<System> {
  const entry = fc.oneof({ arbitrary: fc.constant(0), weight: 3 }, uniform(-1, 1));
  return fc.integer({ min: 1, max: 16 }).chain((size) =>
    fc.record({
      signs: fc.array(fc.constantFrom(1, -1), { minLength: size, maxLength: size }),
      entries: vector(entry, size * size),
      solution: vector(uniform(-1, 1), size),
    }),
  );
}

function matrixOf({ signs, entries }: System, scale: number): Matrix {
  const size = signs.length;
  const rows = signs.map((sign, i) => {
    const row = signs.map((_, j) => entries[Math.max(i, j) * size + Math.min(i, j)]);
    return row.with(i, sign * (1 + sum(row.map(Math.abs))));
  });
  return new Matrix(rows).mul(scale);
}

function lowerTriangle(matrix: Matrix): { pattern: SparsePattern; values: Float64Array } {
  const rowStarts = new Int32Array(matrix.rows + 1);
  const [columns, values]: number[][] = [[], []];
  for (let i = 0; i < matrix.rows; i++) {
    for (let j = 0; j <= i; j++) {
      if (matrix.get(i, j) === 0) continue;
      columns.push(j);
      values.push(matrix.get(i, j));
    }
    rowStarts[i + 1] = columns.length;
  }
  return {
    pattern: { rowStarts, columns: Int32Array.from(columns) },
    values: Float64Array.from(values),
  };
}

function factor(factorization: Factorization, matrix: Matrix, { signs }: System) {
  const pivoting = { signs: Int8Array.from(signs), quasiDefinite: false };
  return factorization.factor(lowerTriangle(matrix).values, pivoting, () => {});
}

function checkSolve(factorization: Factorization, matrix: Matrix, { solution }: System): void {
  const product = matrix.mmul(Matrix.columnVector([...solution]));
  const answer = Float64Array.from(product.getColumn(0));
  factorization.solve(answer);
  demand(
    distance(answer, solution) <= 1e-10 * norm(solution),
    ["its answer", answer],
    ["must be near the solution", solution],
  );
}

/** Throws unless the solver solves sparse symmetric systems, counts their inertia, and refactors. */
export function assertLinearSolverLaws(solver: LinearSolver, options: LawOptions = {}): void {
  checkOptions("assertLinearSolverLaws", options, lawKeys);
  const law = lawsOf(solver, options);
  const analyze = (matrix: Matrix) => solver.analyze(lowerTriangle(matrix).pattern, () => {});

  law("it solves a system, and again with the same factors", systems(), (system) => {
    const matrix = matrixOf(system, 1);
    const factorization = analyze(matrix);
    factor(factorization, matrix, system);
    const other = { ...system, solution: system.solution.toReversed() };
    checkSolve(factorization, matrix, system);
    checkSolve(factorization, matrix, other);
  });
  law("it counts the true inertia, whatever signs were expected", systems(), (system) => {
    const matrix = matrixOf(system, -1);
    const { positive, negative, zero } = factor(analyze(matrix), matrix, system);
    const expected = system.signs.filter((sign) => sign < 0).length;
    demandEqual(
      ["its counts of positive, negative and zero", Float64Array.of(positive, negative, zero)],
      ["the true ones", Float64Array.of(expected, matrix.rows - expected, 0)],
    );
  });
  law("it factors new values on the same pattern", systems(), (system) => {
    const [first, second] = [matrixOf(system, 1), matrixOf(system, 3)];
    const factorization = analyze(first);
    factor(factorization, first, system);
    factor(factorization, second, system);
    checkSolve(factorization, second, system);
  });
}
