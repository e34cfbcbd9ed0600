import type { Box } from "./box.js";

/** The paper's fᵢ = signs[i]·(c[rows[i]] − limits[i]) ≤ 0. A range gives two, an equality none. */
export interface Inequalities {
  /** The paper's m. */
  readonly count: number;
  /** The row of each inequality, in ascending order. */
  readonly rows: Int32Array;
  /** 1 for an upper limit, −1 for a lower one. */
  readonly signs: Int8Array;
  /** The limit of each inequality. */
  readonly limits: Float64Array;
  /** Writes each fᵢ from the rows' values c(x), and returns g = maxᵢ fᵢ (−Infinity for none). */
  evaluate(rowValues: Float64Array, values: Float64Array): number;
}

/** Lists the finite limits of rows. Variable bounds are left to the minimizer, with no margin. */
export function listInequalities({ lower, upper }: Box): Inequalities {
  const sides: { row: number; sign: number; limit: number }[] = [];
  for (let row = 0; row < lower.length; row++) {
    if (lower[row] === upper[row]) continue;
    if (lower[row] > -Infinity) sides.push({ row, sign: -1, limit: lower[row] });
    if (upper[row] < Infinity) sides.push({ row, sign: 1, limit: upper[row] });
  }
  const rows = Int32Array.from(sides, (side) => side.row);
  const signs = Int8Array.from(sides, (side) => side.sign);
  const limits = Float64Array.from(sides, (side) => side.limit);
  return {
    count: rows.length,
    rows,
    signs,
    limits,
    evaluate(rowValues, values) {
      let largest = -Infinity;
      for (let i = 0; i < rows.length; i++) {
        values[i] = signs[i] * (rowValues[rows[i]] - limits[i]);
        largest = Math.max(largest, values[i]);
      }
      return largest;
    },
  };
}
