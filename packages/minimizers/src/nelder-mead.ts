import { checkOptions, type Goal, type Minimizer, type Minimum, type Objective } from "@inset/core";
import { audit, auditedError } from "./audit.js";
import { FAR } from "./descend.js";
import { requireIterations } from "./options.js";
import { Simplex } from "./simplex.js";
import { sizeOf } from "./vectors.js";

/** Options of {@link nelderMead}. */
export interface NelderMeadOptions {
  /** The most steps in one minimisation. Default 50000. */
  readonly maxIterations?: number;
}

/**
 * The Nelder-Mead simplex method with restarts, for up to about ten variables. Its steps use values
 * alone. A collapsed simplex says nothing about the error, so that is measured by a run of
 * `levelBundle` from the final point, which does use gradients.
 */
export function nelderMead(options: NelderMeadOptions = {}): Minimizer {
  checkOptions("nelderMead", options, { maxIterations: "optional" });
  const { maxIterations = 50_000 } = options;
  requireIterations("nelderMead", maxIterations);
  return {
    name: "Nelder-Mead",
    needs: "kinked",
    minimize: (objective, start, goal) => restart(objective, start, goal, maxIterations),
  };
}

/** Restarts in a row that may gain nothing. */
const PATIENCE = 12;
/** Gains below this share of the tolerance do not count. */
const NEGLIGIBLE = 1e-3;

function* restart(
  objective: Objective,
  start: Float64Array,
  goal: Goal,
  maxIterations: number,
): Generator<Float64Array, Minimum> {
  const simplex = new Simplex(objective, start);
  const negligible = () =>
    NEGLIGIBLE * goal.tolerance + 4 * Number.EPSILON * Math.abs(simplex.best.value);
  let reference: Minimum | undefined;
  let iterations = 0;
  for (let round = 0, idle = 0; ; round++) {
    const before = simplex.best.value;
    // A simplex that failed at one size may fit a narrow valley at another.
    simplex.unfold(sizeOf(simplex.best.x) / 10 ** (1 + (idle % 6)), round);
    for (; iterations < maxIterations && isOpen(simplex, negligible()); iterations++) {
      simplex.step();
      yield simplex.best.x;
    }
    const { x, value } = simplex.best;
    idle = before - value > negligible() ? 0 : idle + 1;
    const limited = iterations >= maxIterations;
    if (idle === 0 && !limited && sizeOf(x) < FAR) continue;
    if (!reference || reference.error === Infinity || value < reference.value - reference.error) {
      reference = yield* audit(objective, x, goal);
    }
    if (reference.status === "unbounded" || value === Infinity) return reference;
    const error = Math.max(0, auditedError(value, reference));
    const ending = { x, value, error, proved: reference.proved };
    if (error <= goal.tolerance) return { ...ending, status: "converged" };
    if (limited) return { ...ending, status: "iteration-limit" };
    if (idle >= PATIENCE || sizeOf(x) >= FAR) return { ...ending, status: "stalled" };
  }
}

/** Whether the vertices still differ, in value and in place. */
function isOpen({ best, spread, width }: Simplex, negligible: number): boolean {
  const size = sizeOf(best.x);
  return spread > negligible && width > 4 * Number.EPSILON * size && size < FAR;
}
