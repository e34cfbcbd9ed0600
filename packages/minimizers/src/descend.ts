import type { Goal, Minimum } from "@inset/core";
import type { Cursor } from "./cursor.js";
import { provedGap } from "./gap.js";
import { sizeOf } from "./vectors.js";

/** An error below this share of the lowest so far counts as progress. */
const PROGRESS = 0.9;
/** A step that adds less than this share to the whole fall has levelled off. */
const LEVELLED = 1e-3;
/** A bound beyond this stands for none. */
const NO_BOUND = 1e300;

/** What a method knows of the error δ at the current point. */
export interface Assessment {
  /** An estimate that errs on the large side. */
  readonly estimate: number;
  /** A proved bound, from a method that knows a better one than the gradient gives. */
  readonly bound?: number;
}

/** One run of a method, which moves a cursor. */
export interface Descent {
  /** How many steps in a row may improve neither the value nor the error. */
  readonly patience: number;
  /** Studies the current point. It is called once before each `step`. */
  assess(): Assessment;
  /** Takes a step, or returns false when the method has nothing left to try. */
  step(): boolean;
  /** At a point that looks final, moves downhill if it is a saddle or a maximum. */
  escape?(): boolean;
}

/** When a run ends. */
export interface Limits extends Pick<Goal, "tolerance"> {
  readonly maxIterations: number;
}

/** A proved bound within this factor of the tolerance is worth further steps. */
const PROOF_IN_SIGHT = 1e4;
/** A point this many times as far out as the start, or a value this low, is taken to be on its way to infinity. */
export const FAR = 1e20;
const LOW = -1e150;

/** Nothing is known of the error. */
export const UNKNOWN = { estimate: Infinity, bound: Infinity };

/** The loop that all the minimizers share: assess, test, step. */
export function* descend(
  cursor: Cursor,
  descent: Descent,
  { tolerance, maxIterations }: Limits,
): Generator<Float64Array, Minimum> {
  const end = (status: Minimum["status"], known: Required<Assessment>) =>
    conclude(cursor, status, known, tolerance);
  const first = cursor.here.value;
  if (first === Infinity) return end("stalled", UNKNOWN);
  const far = FAR * sizeOf(cursor.here.x);
  const convex = cursor.objective.modulus !== undefined;
  const isStuck = watchProgress(cursor, descent.patience);
  for (let iteration = 0; ; iteration++) {
    const { value, gradient } = cursor.here;
    const gradientBound = provedGap(cursor, gradient);
    if (gradientBound <= tolerance) return end("converged", { ...UNKNOWN, bound: gradientBound });
    const { estimate, bound = Infinity } = descent.assess();
    const known = { estimate, bound: Math.min(bound, gradientBound) };
    const proofInSight = known.bound <= PROOF_IN_SIGHT * tolerance;
    const done = bound <= tolerance || (estimate <= tolerance && !proofInSight);
    if (!done && iteration >= maxIterations) return end("iteration-limit", known);
    if (done || isStuck(estimate) || !descent.step()) {
      if (convex || !descent.escape?.()) return end("stalled", known);
      if (iteration >= maxIterations) return end("iteration-limit", UNKNOWN);
    }
    if (diverges(cursor, { first, previous: value, far })) return end("unbounded", UNKNOWN);
    yield cursor.here.x;
  }
}

/** Returns a test, to call once in each iteration, for too long a time without progress. */
function watchProgress(cursor: Cursor, patience: number): (error: number) => boolean {
  let lowestValue = Infinity;
  let lowestError = Infinity;
  let idle = 0;
  return (error) => {
    const fell = cursor.here.value < lowestValue - cursor.rounding;
    if (fell) lowestValue = cursor.here.value;
    if (fell || error < PROGRESS * lowestError) {
      lowestError = error;
      idle = 0;
    }
    return idle++ > patience;
  };
}

/** Whether the value falls without limit. One that levels off far away, as 1/x does, does not. */
function diverges(
  { here, objective }: Cursor,
  { first, previous, far }: Record<"first" | "previous" | "far", number>,
): boolean {
  const { x, value } = here;
  if (value >= LOW && (sizeOf(x) < far || previous - value <= LEVELLED * (first - value)))
    return false;
  const { lower, upper } = objective.box;
  const least = value < LOW ? 0 : far;
  return x.some(
    (at, j) => Math.abs(at) >= least && Math.abs(at < 0 ? lower[j] : upper[j]) > NO_BOUND,
  );
}

/** Reports the proved bound where it is good enough or the better of the two. */
function conclude(
  { here }: Cursor,
  status: Minimum["status"],
  { estimate, bound }: Required<Assessment>,
  tolerance: number,
): Minimum {
  const proved = bound < Infinity && bound <= Math.max(estimate, tolerance);
  const error = proved ? bound : estimate;
  const { x, value } = here;
  return { status: error <= tolerance ? "converged" : status, x, value, error, proved };
}
