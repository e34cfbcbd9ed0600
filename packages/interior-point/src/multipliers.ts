import { floats } from "@inset/core/internal";
import { maxNorm } from "@inset/linalg/internal";
import type { Direction } from "./direction.js";
import type { State } from "./state.js";
import type { Context } from "./stepper.js";

/** How far each z may stray from weight/distance. */
const SPREAD = 1e10;
/** Multipliers above this are not trusted as estimates. */
const LARGEST_ESTIMATE = 1e3;
/** Multipliers this many times the gradient have run away. */
const RUNAWAY = 1e8;

/** Least-squares multipliers y, or none if they are too large to trust. */
export function estimateMultipliers({ state, system }: Context, room: Direction): void {
  state.multipliers.fill(0);
  if (state.m === 0) return;
  state.refreshResiduals();
  system.factorProjection(floats(state.hessian.length));
  system.respond(room, state.imbalance, state.multipliers);
  if (!(maxNorm(room.multipliers) <= LARGEST_ESTIMATE)) return;
  for (let i = 0; i < state.m; i++) state.multipliers[i] = -room.multipliers[i];
}

/** Estimates both z and y afresh from the position. */
export function resetMultipliers(context: Context, room: Direction): void {
  const { sideMultipliers, weight, position } = context.state;
  for (let k = 0; k < sideMultipliers.length; k++) {
    sideMultipliers[k] = Math.min(LARGEST_ESTIMATE, weight / position.distances[k]);
  }
  estimateMultipliers(context, room);
}

/** Keeps Newton's model of the barrier within a fixed factor of its true curvature. */
export function keepNearCentre({ sideMultipliers, position, weight }: State): void {
  for (let k = 0; k < sideMultipliers.length; k++) {
    const central = weight / position.distances[k];
    const atLeast = Math.max(sideMultipliers[k], central / SPREAD);
    sideMultipliers[k] = Math.min(atLeast, central * SPREAD);
  }
}

/** Shifted steps can feed the multipliers, which then call for more shift. */
export function haveRunAway({ state, system }: Context): boolean {
  const limit = RUNAWAY * Math.max(1, maxNorm(state.gradient));
  return system.convexified && maxNorm(state.multipliers) > limit;
}
