import { floats } from "@inset/core/internal";
import { dot, maxNorm, scatter } from "@inset/linalg/internal";
import { Direction } from "./direction.js";
import type { Position } from "./position.js";
import type { State } from "./state.js";
import type { Context } from "./stepper.js";

/** The function whose saddle is to be left. */
export interface Landscape {
  value(position: Position): number;
  /** The least fall that is worth a move. */
  readonly enough: number;
  /** Whether a move must return to the rows, and not merely start along them. */
  readonly followsRows: boolean;
}

/**
 * At a stationary point, tries both ways along the direction of least curvature, and moves if the
 * function really falls. Otherwise it says what that curvature is. The system must be factored at
 * the point.
 */
export function leaveSaddle(context: Context, landscape: Landscape): "left" | "positive" | "flat" {
  const { state, system } = context;
  const direction = new Direction(state);
  const curvature = findFlattest(context, direction);
  const size = Math.max(1, maxNorm(state.position.x));
  // Newton's method stops short of an inflection, where the curvature is about the root of the gap.
  const flat = Math.max(1e4 * landscape.enough, 30 * Math.sqrt(landscape.enough));
  if (!(curvature * size ** 2 < flat)) return "positive";
  const here = landscape.value(state.position);
  const correction = new Direction(state);
  for (let length = size; length > 1e-4; length /= 4) {
    for (const sign of [1, -1]) {
      const step = sign * Math.min(length, 0.9 * reach(context, direction.w, sign));
      if (!state.trial.moveTo(state.position.w, direction.w, step)) continue;
      if (!(landscape.value(state.trial) < here - landscape.enough)) continue;
      if (landscape.followsRows && !returnToRows(context, correction)) continue;
      if (landscape.value(state.trial) < here - landscape.enough && state.acceptTrial())
        return "left";
    }
    if (!system.convexified && length < size / 50) break;
  }
  return "flat";
}

/**
 * Whether some variable's next step is not much shorter than its last. Newton's method slows down
 * like that where the curvature vanishes, however steep the function is otherwise.
 */
export function isCreeping({ position: { x }, trial: previous }: State, next: Direction): boolean {
  for (let j = 0; j < x.length; j++) {
    const least = 0.2 * Math.abs(x[j] - previous.x[j]) + 1e-7 * Math.max(1, Math.abs(x[j]));
    if (Math.abs(next.w[j]) > least) return true;
  }
  return false;
}

/** Inverse iteration. Leaves a direction whose largest entry of x is 1, and returns its curvature. */
function findFlattest({ state, system }: Context, direction: Direction): number {
  const { n, m } = state;
  const force = floats(n + m);
  const noResiduals = floats(m);
  const x = direction.w.subarray(0, n);
  scatter(force.subarray(0, n));
  let curvature = Infinity;
  // With a shift in use, the eigenvalues on either side of 0 lie close together.
  const rounds = system.convexified ? 40 : 2;
  for (let round = 0; round < rounds; round++) {
    system.respond(direction, force, noResiduals);
    const size = maxNorm(x);
    if (!(size > 0 && size < Infinity)) return Infinity;
    const previous = curvature;
    curvature = (dot(x, force) - system.shift * dot(x, x)) / size ** 2;
    for (let j = 0; j < n + m; j++) direction.w[j] /= size;
    force.set(x);
    if (curvature < 0 && curvature > 1.1 * previous) break;
  }
  return curvature;
}

/** How far the position can go along ±step before it meets a limit. */
function reach({ state: { sides, position } }: Context, step: Float64Array, sign: number): number {
  let rate = 0;
  for (let k = 0; k < sides.count; k++) {
    rate = Math.max(rate, (-sign * sides.signs[k] * step[sides.owners[k]]) / position.distances[k]);
  }
  return 1 / rate;
}

/** Pulls the trial back onto the rows with the Jacobian of the position, and says if it got there. */
function returnToRows({ state, system }: Context, correction: Direction): boolean {
  const noForce = floats(state.n + state.m);
  const first = state.violation(state.trial);
  for (let round = 0, violation = first; violation > 1e-4 * first + 1e-9; round++) {
    system.respond(correction, noForce, state.trial.residuals);
    if (round === 8 || !state.trial.moveTo(state.trial.w, correction.w, 1)) return false;
    const next = state.violation(state.trial);
    if (next > 0.5 * violation) return false;
    violation = next;
  }
  return true;
}
