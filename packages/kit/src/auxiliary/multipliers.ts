import type { Box } from "@inset/core";
import type { EvaluatedPoint } from "./auxiliary-function.js";

/** The 1-norm. */
export function sumOfSizes(vector: Float64Array): number {
  return vector.reduce((sum, entry) => sum + Math.abs(entry), 0);
}

/** yᵢ·(cᵢ − limitᵢ) for each row: to first order, what moving it to its limit would add to f. */
export function slackCosts(
  { lower, upper }: Box,
  { rows, multipliers }: EvaluatedPoint,
): Float64Array {
  return multipliers.map((y, row) =>
    y === 0 ? 0 : y * (rows[row] - (y > 0 ? upper[row] : lower[row])),
  );
}
