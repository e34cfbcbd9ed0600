import { floats } from "@inset/core/internal";
import { addScaled } from "@inset/linalg/internal";
import type { Direction } from "./direction.js";
import type { Context } from "./stepper.js";

const LEAST_CLEARANCE = 1e-2;
/** A limit this far away only stands for infinity. */
const REMOTE = 1e9;

/** Mehrotra's start: least-squares estimates of w and z, moved well inside their limits. */
export function startFromLeastSquares({ state, system }: Context, direction: Direction): boolean {
  const { n, m, position, sideMultipliers } = state;
  const { count, owners, signs, limits, widths } = state.sides;
  const { w } = position;
  const force = floats(n + m);
  state.refresh();
  system.factorProjection(state.hessian);
  system.respond(direction, force, position.residuals);
  addScaled(w, 1, direction.w);

  let overshoot = LEAST_CLEARANCE;
  let total = 0;
  for (let k = 0; k < count; k++) {
    const distance = signs[k] * (w[owners[k]] - limits[k]);
    overshoot = Math.max(overshoot, -distance);
    if (distance < REMOTE) total += Math.abs(distance);
  }
  const clearance = overshoot + (0.5 * total) / count;
  for (let k = 0; k < count; k++) {
    const least = Math.min(clearance, widths[k] / 4);
    if (signs[k] * (w[owners[k]] - limits[k]) < least) w[owners[k]] = limits[k] + signs[k] * least;
  }
  if (!position.evaluate() || !state.differentiate()) return false;

  for (let j = 0; j < n; j++) force[j] = -state.gradient[j];
  system.respond(direction, force, floats(m));
  state.multipliers.set(direction.multipliers);
  let lift = LEAST_CLEARANCE;
  for (let k = 0; k < count; k++) lift = Math.max(lift, Math.abs(direction.w[owners[k]]));
  for (let k = 0; k < count; k++) {
    // A far limit gets a small multiplier, or its product would dwarf all the others.
    const share = Math.min(1, (100 * clearance) / position.distances[k]);
    sideMultipliers[k] = (Math.max(0, -signs[k] * direction.w[owners[k]]) + lift) * share;
  }
  return true;
}
