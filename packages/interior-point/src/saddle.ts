import { floats } from "@inset/core/internal";
import { dot, maxNorm, scatter } from "@inset/linalg/internal";
import type { Context } from "./context.js";
import { Direction } from "./direction.js";
import type { PrimalDualIterate } from "./iterate.js";
import type { PrimalPoint } from "./primal-point.js";

/** Newton's method stops short of an inflection, where the curvature is about the root of the gap. */
const FLAT = { gaps: 1e4, roots: 30 };
/** Probes shrink from the size of x down to `shortest`, or to a share of it if δ was not needed. */
const PROBE = { shrink: 4, shortest: 1e-4, shareIfConvex: 0.02, toBoundary: 0.9 };
/** A step that is this share of the last, and of its variable, shows linear convergence. */
const CREEP = { ofLast: 0.2, ofVariable: 1e-7 };
/** With δ in use, the eigenvalues on either side of 0 lie close together and need more rounds. */
const INVERSE_ITERATION = { rounds: 2, roundsWithDelta: 40, settled: 1.1 };
/** Projections must halve the violation each round, until this share of it or `floor` is left. */
const RETURN = { rounds: 8, share: 1e-4, floor: 1e-9 };

/** The function whose saddle is to be left. */
export interface Landscape {
  value(point: PrimalPoint): number;
  /** The least fall that is worth a move. */
  readonly enough: number;
  /** Whether a move must return to the constraints, and not merely start along them. */
  readonly followsConstraints: boolean;
}

/**
 * At a stationary point, tries both ways along the direction of least curvature, and moves if the
 * function really falls. Otherwise it says what that curvature is. The system must be factored at
 * the point.
 */
export function leaveSaddle(context: Context, landscape: Landscape): "left" | "positive" | "flat" {
  const { iterate, system } = context;
  const direction = new Direction(iterate);
  const curvature = findFlattest(context, direction);
  const size = Math.max(1, maxNorm(iterate.point.x));
  const flat = Math.max(FLAT.gaps * landscape.enough, FLAT.roots * Math.sqrt(landscape.enough));
  if (!(curvature * size ** 2 < flat)) return "positive";
  const here = landscape.value(iterate.point);
  const correction = new Direction(iterate);
  for (let length = size; length > PROBE.shortest; length /= PROBE.shrink) {
    for (const sign of [1, -1]) {
      const step =
        sign * Math.min(length, PROBE.toBoundary * iterate.point.stepToBoundary(direction.w, sign));
      if (!iterate.trial.moveTo(iterate.point.w, direction.w, step)) continue;
      if (!(landscape.value(iterate.trial) < here - landscape.enough)) continue;
      if (landscape.followsConstraints && !returnToConstraints(context, correction)) continue;
      if (landscape.value(iterate.trial) < here - landscape.enough && iterate.acceptTrial())
        return "left";
    }
    if (!system.convexified && length < PROBE.shareIfConvex * size) break;
  }
  return "flat";
}

/**
 * Whether some variable's next step is not much shorter than its last. Newton's method slows down
 * like that where the curvature vanishes, however steep the function is otherwise.
 */
export function isCreeping(
  { point: { x }, trial: previous }: PrimalDualIterate,
  next: Direction,
): boolean {
  for (let j = 0; j < x.length; j++) {
    const least =
      CREEP.ofLast * Math.abs(x[j] - previous.x[j]) +
      CREEP.ofVariable * Math.max(1, Math.abs(x[j]));
    if (Math.abs(next.w[j]) > least) return true;
  }
  return false;
}

/** Inverse iteration. Leaves a direction whose largest entry of x is 1, and returns its curvature. */
function findFlattest({ iterate, system }: Context, direction: Direction): number {
  const { n, m } = iterate;
  const force = floats(n + m);
  const noResiduals = floats(m);
  const x = direction.w.subarray(0, n);
  scatter(force.subarray(0, n));
  let curvature = Infinity;
  const rounds = INVERSE_ITERATION[system.convexified ? "roundsWithDelta" : "rounds"];
  for (let round = 0; round < rounds; round++) {
    system.respond(direction, force, noResiduals);
    const size = maxNorm(x);
    if (!(size > 0 && size < Infinity)) return Infinity;
    const previous = curvature;
    curvature = (dot(x, force) - system.regularization * dot(x, x)) / size ** 2;
    for (let j = 0; j < n + m; j++) direction.w[j] /= size;
    force.set(x);
    if (curvature < 0 && curvature > INVERSE_ITERATION.settled * previous) break;
  }
  return curvature;
}

/** Pulls the trial back onto the constraints with the Jacobian of the point, and says if it got there. */
function returnToConstraints({ iterate, system }: Context, correction: Direction): boolean {
  const noForce = floats(iterate.n + iterate.m);
  const first = iterate.violation(iterate.trial);
  for (let round = 0, violation = first; violation > RETURN.share * first + RETURN.floor; round++) {
    system.respond(correction, noForce, iterate.trial.residuals);
    if (round === RETURN.rounds || !iterate.trial.moveTo(iterate.trial.w, correction.w, 1))
      return false;
    const next = iterate.violation(iterate.trial);
    if (next > violation / 2) return false;
    violation = next;
  }
  return true;
}
