import type { EvaluatedPoint, InsetRun } from "@inset/certify";
import type { Minimizer, Outcome } from "@inset/core";

const NO_INTERIOR =
  "no point was found strictly inside the inequalities, which a barrier needs; the default method needs none";

/**
 * A point with g < 0, or the outcome of a run that has none. Aiming at ever shallower inset sets
 * lowers maxᵢ fᵢ as far as is needed, with a function that is smooth enough for any minimizer.
 */
export function* interiorStart(
  run: InsetRun,
  minimizer: Minimizer,
): Generator<Float64Array, EvaluatedPoint | Outcome> {
  let point = run.auxiliary.at(run.auxiliary.task.start);
  for (let depth = 0.1; depth > Number.EPSILON; depth /= 10) {
    if (isClearlyInside(run, point)) return point;
    point = yield* run.descend(run.auxiliary.task.start, depth, minimizer);
  }
  return run.largest(point) < 0 ? point : yield* run.giveUp(point.x, minimizer, NO_INTERIOR);
}

/** Within rounding of the boundary, a barrier's derivatives are noise. */
function isClearlyInside({ inequalities }: InsetRun, { rows, rounding }: EvaluatedPoint): boolean {
  const values = new Float64Array(inequalities.count);
  inequalities.evaluate(rows, values);
  return values.every((value, i) => value < -1e3 * rounding[inequalities.rows[i]]);
}
