import { checkOptions, InputError, requireNumber, type Sigma } from "@inset/core";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { type ModulusOptions, stronglyConvex } from "./moduli.js";

/** A square matrix, as its rows or as a matrix of ml-matrix. */
export type SquareMatrix =
  | readonly ArrayLike<number>[]
  | {
      /** Gives the rows. */
      to2DArray(): number[][];
    };

/** Options of {@link quadraticModulus}. */
export interface QuadraticModulusOptions extends ModulusOptions {
  /** The matrix Aᵢ of every inequality xᵀAᵢx/2 + bᵢᵀx + cᵢ ≤ 0, over all the variables. */
  readonly hessians: readonly SquareMatrix[];
}

/** σ(t) = μt²/2, where μ is the least eigenvalue of any Aᵢ, less its rounding error. */
export function quadraticModulus(options: QuadraticModulusOptions): Sigma {
  checkOptions("quadraticModulus", options, { hessians: "required", depth: "optional" });
  const { hessians, depth } = options;
  const path = "quadraticModulus.hessians";
  if (!Array.isArray(hessians) || hessians.length === 0) {
    throw new InputError("must be a list of at least one matrix", { path });
  }
  const matrices = hessians.map((hessian, i) => readMatrix(hessian, `${path}[${i}]`));
  if (matrices.some((matrix) => matrix.rows !== matrices[0].rows)) {
    throw new InputError("must all have one size, with a row for every variable", { path });
  }
  const modulus = matrices.reduce(
    (least, matrix, i) => Math.min(least, leastEigenvalue(matrix, `${path}[${i}]`)),
    Infinity,
  );
  return stronglyConvex({ modulus, depth });
}

function leastEigenvalue(matrix: Matrix, path: string): number {
  // A quadratic form sees only the symmetric part. Scaling keeps the squares within range.
  const scale = Math.max(matrix.max(), -matrix.min()) || 1;
  const symmetric = matrix.div(scale).add(matrix.transpose()).div(2);
  const { realEigenvalues } = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
  const least = Math.min(...realEigenvalues);
  const error = 8 * symmetric.rows * Number.EPSILON * Math.max(1, symmetric.norm("frobenius"));
  if (least > error) return (least - error) * scale;
  throw new InputError(
    `must be positive definite beyond rounding, but its least eigenvalue is ${least * scale}; ` +
      "for constraints that are only convex, use linearSigma or slaterSigma",
    { path },
  );
}

function readMatrix(hessian: SquareMatrix, path: string): Matrix {
  const rows = hessian instanceof Object && "to2DArray" in hessian ? hessian.to2DArray() : hessian;
  if (!Array.isArray(rows) || !rows.length || rows.some((row) => row?.length !== rows.length)) {
    throw new InputError("must be a square matrix", { path });
  }
  return new Matrix(
    rows.map((row, i) =>
      Array.from(row, (entry, j) => requireNumber(`${path}[${i}][${j}]`, entry)),
    ),
  );
}
