import type { Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import { addScaled, dot } from "@inset/linalg/internal";
import { zeros } from "./columns.js";
import type { GaussNewtonModel } from "./gauss-newton-model.js";

/** A probe changes the residuals by this share of their length, and so f by its square. */
const PROBE = 1e-4;
/** Curvature below this share of the model's cannot be told from the error of the probes. */
const FLAT = 1e-2;

/**
 * The fall that Newton's method predicts, or nothing unless f curves up in all free directions.
 * JᵀJ cannot reveal a saddle, so the true Hessian is measured, by values of f along axes in which
 * JᵀJ is the identity. There it is well conditioned, however badly J is.
 */
export function newtonDecrement(
  problem: Problem<unknown>,
  model: GaussNewtonModel,
  { x, objective }: { readonly x: Float64Array; readonly objective: number },
): number | undefined {
  const axes = model.axes();
  if (axes.length < model.freeCount) return undefined;
  const { lower, upper } = problem.variables;
  const length = PROBE * Math.sqrt(objective);
  const [point, rows] = [floats(x.length), floats(0)];
  const along = (j: number, k: number, distance: number) => {
    point.set(x);
    addScaled(point, distance, axes[j]);
    if (k !== j) addScaled(point, distance, axes[k]);
    const inside = point.every((value, i) => value >= lower[i] && value <= upper[i]);
    return inside ? problem.evaluate(point, rows) - objective : NaN;
  };
  const bend = (j: number, k: number) =>
    (along(j, k, length) + along(j, k, -length)) / (2 * length ** 2);

  // Cholesky's factor of half the Hessian grows by rows, and with it L⁻¹ of half the gradient.
  const diagonal = axes.map((_, j) => bend(j, j));
  const factor = zeros(axes.length, axes.length);
  const solved = floats(axes.length);
  for (const [j, row] of factor.entries()) {
    for (let k = 0; k < j; k++) {
      const entry = (bend(j, k) - diagonal[j] - diagonal[k]) / 2;
      row[k] = (entry - dot(row, factor[k])) / factor[k][k];
    }
    const pivot = diagonal[j] - dot(row, row);
    if (!(pivot > FLAT && pivot < Infinity)) return undefined;
    row[j] = Math.sqrt(pivot);
    solved[j] = (dot(model.slopes, axes[j]) - dot(row, solved)) / row[j];
  }
  return dot(solved, solved);
}
