import { type BarrierUpdate, type PathState, requireNumber } from "@inset/core";
import { floats } from "@inset/core/internal";
import type { Context } from "./context.js";
import { Direction } from "./direction.js";
import type { PrimalDualIterate } from "./iterate.js";

/** Residuals within this many rounding errors count as 0. */
const ROUNDINGS = { residual: 10, distance: 4 };
/** Larger multipliers scale the error down: s_max in Wächter and Biegler (2006), equation 5. */
const LARGE_MULTIPLIER = 100;
/** The predictor only chooses μ, so two digits will do. Without bounds it is the step itself. */
const PREDICTOR_FORCING = { bounded: 1e-2, unbounded: 1e-10 };

/** What a stepper knows and the iterate does not. */
interface Circumstances extends Pick<PathState, "centred" | "corrected"> {
  /** The affine-scaling step at the iterate. */
  predictor(): Direction;
}

/** Shows the iterate to a barrier update, and sets the barrier parameter as that says. */
export class CentralPath {
  readonly #context: Context;
  readonly #name: string;
  readonly #next: (path: PathState) => number;
  #affine: { direction: Direction; targets: Float64Array } | undefined;

  constructor(context: Context, update: BarrierUpdate) {
    this.#context = context;
    this.#name = `the μ of ${update.name}`;
    this.#next = update.prepare();
  }

  /** Says whether the barrier problem has changed. */
  update({ centred, corrected, predictor }: Circumstances): boolean {
    const { iterate, parameter } = this.#context;
    const { count } = iterate.bounds;
    const { mu, least } = parameter;
    const complementarity = iterate.complementarity() / count;
    // With no bounds there is no barrier, and an iterate that has overflowed is about to be given up.
    if (!Number.isFinite(complementarity + mu)) {
      parameter.mu = least;
      return false;
    }
    const next = this.#next({
      parameter: mu,
      least,
      complementarity,
      centred,
      corrected,
      centrality: () => centrality(iterate),
      error: (value) => barrierError(iterate, value / iterate.point.muOverTau),
      predict: () => {
        const predicted = averageAfter(iterate, predictor());
        return Number.isFinite(predicted) ? predicted : complementarity;
      },
    });
    if (next === mu) return false;
    parameter.mu = Math.max(least, requireNumber(this.#name, next, { atLeast: 0 }));
    return true;
  }

  /** The pure Newton step, which aims every z·d at 0. The system must be factored. */
  affineScaling(): Direction {
    const { iterate, system, parameter } = this.#context;
    const { count } = iterate.bounds;
    this.#affine ??= { direction: new Direction(iterate), targets: floats(count) };
    const { direction, targets } = this.#affine;
    const forcing = PREDICTOR_FORCING[count > 0 ? "bounded" : "unbounded"];
    system.solve(direction, iterate.point.residuals, parameter.aim(forcing, targets));
    return direction;
  }
}

function centrality({ point, boundMultipliers }: PrimalDualIterate): number {
  const products = point.barrierDerivatives.psi.map((psi, k) => psi * boundMultipliers[k]);
  const least = products.reduce((a, b) => Math.min(a, b));
  return (least * products.length) / products.reduce((a, b) => a + b) || 0;
}

/** The average z·d after as much of a step as the bounds allow. */
function averageAfter(
  { bounds, point, boundMultipliers }: PrimalDualIterate,
  step: Direction,
): number {
  const { count, owners, signs } = bounds;
  const [primal, dual] = [Math.min(1, step.primalLimit), Math.min(1, step.dualLimit)];
  let sum = 0;
  for (let k = 0; k < count; k++) {
    const distance = point.distances[k] + primal * signs[k] * step.w[owners[k]];
    sum += distance * (boundMultipliers[k] + dual * step.boundMultipliers[k]);
  }
  return Math.max(0, sum / count);
}

/** The largest residual of the barrier problem, allowing for rounding and for large multipliers. */
function barrierError(iterate: PrimalDualIterate, tau: number): number {
  const { dualResiduals, dualNoise, primalNoise, multipliers, boundMultipliers, bounds, m } =
    iterate;
  const { residuals, distances, w, barrierDerivatives } = iterate.point;
  let dual = 0;
  let primal = 0;
  let total = 0;
  for (let j = 0; j < dualResiduals.length; j++) {
    dual = Math.max(dual, Math.abs(dualResiduals[j]) - ROUNDINGS.residual * dualNoise[j]);
  }
  for (let i = 0; i < m; i++) {
    primal = Math.max(primal, Math.abs(residuals[i]) - ROUNDINGS.residual * primalNoise[i]);
    total += Math.abs(multipliers[i]);
  }
  for (let k = 0; k < bounds.count; k++) {
    const z = boundMultipliers[k];
    const noise = ROUNDINGS.distance * Number.EPSILON * Math.abs(w[bounds.owners[k]]) * z;
    dual = Math.max(dual, distances[k] * Math.abs(z - tau / barrierDerivatives.psi[k]) - noise);
    total += z;
  }
  return Math.max(primal, dual / Math.max(1, total / (LARGE_MULTIPLIER * (m + bounds.count))));
}
