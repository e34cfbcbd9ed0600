import { floats } from "@inset/core/internal";
import { maxNorm } from "@inset/linalg/internal";
import type { Context } from "./context.js";
import type { Direction } from "./direction.js";

/** How far each z may stray from the central path: κ_Σ in Wächter and Biegler (2006). */
const SPREAD = 1e10;
/** Multipliers above this are not trusted as estimates: their λ_max. */
const LARGEST_ESTIMATE = 1e3;
/** Multipliers this many times the gradient have run away. */
const RUNAWAY = 1e8;

/** Least-squares multipliers y, or none if they are too large to trust. */
export function estimateMultipliers({ iterate, system }: Context, scratch: Direction): void {
  iterate.multipliers.fill(0);
  if (iterate.m === 0) return;
  iterate.refreshResiduals();
  system.factorProjection(floats(iterate.hessian.length));
  system.respond(scratch, iterate.dualResiduals, iterate.multipliers);
  if (!(maxNorm(scratch.multipliers) <= LARGEST_ESTIMATE)) return;
  for (let i = 0; i < iterate.m; i++) iterate.multipliers[i] = -scratch.multipliers[i];
}

/** Estimates both z and y afresh from the point. */
export function resetMultipliers(context: Context, scratch: Direction): void {
  const { boundMultipliers, point } = context.iterate;
  const { psi } = point.barrierDerivatives;
  for (let k = 0; k < boundMultipliers.length; k++) {
    boundMultipliers[k] = Math.min(LARGEST_ESTIMATE, context.parameter.tau / psi[k]);
  }
  estimateMultipliers(context, scratch);
}

/** Keeps Newton's model of the barrier within a fixed factor of its true curvature. */
export function keepNearCentre({ iterate, parameter: { tau } }: Context): void {
  const { boundMultipliers, point } = iterate;
  const { psi } = point.barrierDerivatives;
  for (let k = 0; k < boundMultipliers.length; k++) {
    const central = tau / psi[k];
    boundMultipliers[k] = Math.min(
      Math.max(boundMultipliers[k], central / SPREAD),
      central * SPREAD,
    );
  }
}

/** Regularised steps can feed the multipliers, which then call for a larger δ. */
export function haveRunAway({ iterate, system }: Context): boolean {
  const limit = RUNAWAY * Math.max(1, maxNorm(iterate.gradient));
  return system.regularization > 0 && maxNorm(iterate.multipliers) > limit;
}
