import { sparseLdl } from "@inset/solver";
import type { Entry } from "./quadratic-program.js";

/** Scaled to a unit diagonal, a matrix may have eigenvalues this far below 0, from rounded data. */
const ROUNDING = 1e-8;

/** Whether the symmetric matrix with this lower triangle is positive semidefinite, by its inertia. */
export function isSemidefinite(entries: readonly Entry[], size: number): boolean {
  const roots = new Float64Array(size);
  for (const { row, column, value } of entries) if (row === column) roots[row] = Math.sqrt(value);
  if (entries.some(({ row, column }) => !(roots[row] > 0 && roots[column] > 0))) return false;
  const scaled = entries
    .filter(({ row, column }) => row !== column)
    .map(({ row, column, value }) => ({ row, column, value: value / roots[row] / roots[column] }))
    .concat(Array.from(roots, (_, row) => ({ row, column: row, value: 1 + ROUNDING })))
    .sort((a, b) => a.row - b.row || a.column - b.column);
  const rowStarts = new Int32Array(size + 1);
  for (const [k, { row }] of scaled.entries()) rowStarts[row + 1] = k + 1;
  const columns = Int32Array.from(scaled, ({ column }) => column);
  const values = Float64Array.from(scaled, ({ value }) => value);
  const pivoting = { signs: new Int8Array(size).fill(1), quasiDefinite: false };
  const factorization = sparseLdl().analyze({ rowStarts, columns }, () => {});
  return factorization.factor(values, pivoting, () => {}).positive === size;
}
