import { floats } from "@inset/core/internal";
import { addScaled, dot, norm } from "@inset/linalg/internal";

/** A dense matrix, as its columns. */
export type Columns = readonly Float64Array[];

/** Jacobi's method converges quadratically, in ten sweeps as a rule. */
const MOST_SWEEPS = 40;
/** Columns whose cosine is below this are orthogonal to rounding. */
const ORTHOGONAL = 1e-15;

export function zeros(height: number, width: number): Columns {
  return Array.from({ length: width }, () => floats(height));
}

/** Writes the product of a matrix and a vector into `out`. */
export function multiply(matrix: Columns, vector: Float64Array, out: Float64Array): Float64Array {
  out.fill(0);
  for (let j = 0; j < matrix.length; j++) addScaled(out, vector[j], matrix[j]);
  return out;
}

/**
 * A = QR by modified Gram-Schmidt. A is overwritten by Q. With Qᵀb formed as by `project`, this is
 * as stable for least squares as Householder's method (Björck, 1967).
 */
export function orthogonalize(matrix: Columns, triangle: Columns): void {
  for (let j = 0; j < matrix.length; j++) {
    const column = matrix[j];
    project(matrix, column, triangle[j].fill(0), j);
    const length = norm(column);
    triangle[j][j] = length;
    if (length > 0) for (let i = 0; i < column.length; i++) column[i] /= length;
  }
}

/** Moves a vector's parts along the first `count` orthonormal columns into `parts`. */
export function project(
  basis: Columns,
  vector: Float64Array,
  parts: Float64Array,
  count = basis.length,
): void {
  for (let k = 0; k < count; k++) {
    parts[k] = dot(basis[k], vector);
    addScaled(vector, -parts[k], basis[k]);
  }
}

/**
 * A = UΣVᵀ by one-sided Jacobi rotations, which find even tiny singular values accurately.
 * A is overwritten by UΣ, and `right` by V.
 */
export function diagonalize(matrix: Columns, right: Columns): void {
  for (let j = 0; j < right.length; j++) right[j].fill(0)[j] = 1;
  // In a wide or singular matrix, some columns shrink for ever.
  const negligible = ORTHOGONAL ** 4 * matrix.reduce((sum, column) => sum + dot(column, column), 0);
  for (let sweep = 0, rotated = true; rotated && sweep < MOST_SWEEPS; sweep++) {
    rotated = false;
    for (let j = 1; j < matrix.length; j++) {
      for (let k = 0; k < j; k++) {
        const first = dot(matrix[k], matrix[k]);
        const second = dot(matrix[j], matrix[j]);
        const overlap = dot(matrix[k], matrix[j]);
        if (Math.min(first, second) <= negligible) continue;
        if (!(Math.abs(overlap) > ORTHOGONAL * Math.sqrt(first * second))) continue;
        const cotangent = (second - first) / (2 * overlap);
        const tangent =
          (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent * cotangent));
        rotate(matrix[k], matrix[j], tangent);
        rotate(right[k], right[j], tangent);
        rotated = true;
      }
    }
  }
}

function rotate(first: Float64Array, second: Float64Array, tangent: number): void {
  const cosine = 1 / Math.sqrt(1 + tangent * tangent);
  for (let i = 0; i < first.length; i++) {
    const kept = first[i];
    first[i] = cosine * (kept - tangent * second[i]);
    second[i] = cosine * (second[i] + tangent * kept);
  }
}
