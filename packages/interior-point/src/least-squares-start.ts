import { floats } from "@inset/core/internal";
import { addScaled } from "@inset/linalg/internal";
import type { Context } from "./context.js";
import type { Direction } from "./direction.js";

/** Keeps d and z positive where the estimates happen to be feasible. */
const LEAST_CLEARANCE = 1e-2;
/** A bound beyond this many clearances gets a small z, or its z·d would dwarf all the others. */
const FAR = 100;
/** A bound this far away only stands for infinity. */
const REMOTE = 1e9;

/** Mehrotra's start: least-squares estimates of w and z, moved well inside their bounds. */
export function startFromLeastSquares({ iterate, system }: Context, direction: Direction): boolean {
  const { n, m, point, boundMultipliers } = iterate;
  const { count, owners, signs, values, widths } = iterate.bounds;
  const { w } = point;
  const force = floats(n + m);
  iterate.refresh();
  system.factorProjection(iterate.hessian);
  system.respond(direction, force, point.residuals);
  addScaled(w, 1, direction.w);

  let overshoot = LEAST_CLEARANCE;
  let total = 0;
  for (let k = 0; k < count; k++) {
    const distance = signs[k] * (w[owners[k]] - values[k]);
    overshoot = Math.max(overshoot, -distance);
    if (distance < REMOTE) total += Math.abs(distance);
  }
  const clearance = overshoot + (0.5 * total) / count;
  for (let k = 0; k < count; k++) {
    const least = Math.min(clearance, widths[k] / 4);
    if (signs[k] * (w[owners[k]] - values[k]) < least) w[owners[k]] = values[k] + signs[k] * least;
  }
  if (!point.evaluate() || !iterate.differentiate()) return false;

  for (let j = 0; j < n; j++) force[j] = -iterate.gradient[j];
  system.respond(direction, force, floats(m));
  iterate.multipliers.set(direction.multipliers);
  let lift = LEAST_CLEARANCE;
  for (let k = 0; k < count; k++) lift = Math.max(lift, Math.abs(direction.w[owners[k]]));
  for (let k = 0; k < count; k++) {
    const share = Math.min(1, (FAR * clearance) / point.distances[k]);
    boundMultipliers[k] = (Math.max(0, -signs[k] * direction.w[owners[k]]) + lift) * share;
  }
  return true;
}
