import type { Minimizer, Outcome } from "@inset/core";
import type { InsetRun } from "@inset/kit/internal";

/** The depth tried first: deep enough for a barrier to be moderate there. */
const FIRST_DEPTH = 0.1;
/** A slack of this many rounding errors gives the barrier three correct digits. */
const CLEAR_ROUNDINGS = 1e3;
const NO_INTERIOR =
  "no point was found strictly inside the inequalities, which a barrier needs; the default method needs none";

/**
 * Moves the run to a point with g < 0, or returns its outcome if there is none. Aiming at ever
 * shallower inset sets lowers maxᵢ fᵢ as far as is needed, with a function that is smooth enough
 * for any minimizer.
 */
export function* enterInterior(
  run: InsetRun,
  minimizer: Minimizer,
): Generator<Float64Array, Outcome | undefined> {
  const start = run.point.x;
  for (let depth = FIRST_DEPTH; depth > Number.EPSILON && !isClearlyInside(run); depth /= 10) {
    run.point = yield* run.descend(start, depth, minimizer);
  }
  return run.largest(run.point) < 0 ? undefined : yield* run.giveUp(minimizer, NO_INTERIOR);
}

/** Within rounding of the boundary, a barrier's derivatives are noise. */
function isClearlyInside({ inequalities, point: { rows, rounding } }: InsetRun): boolean {
  const values = new Float64Array(inequalities.count);
  inequalities.evaluate(rows, values);
  return values.every((value, i) => value < -CLEAR_ROUNDINGS * rounding[inequalities.rows[i]]);
}
