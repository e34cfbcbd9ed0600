import type { Analysis, Assumption, PrimalDual, Problem } from "@inset/core";
import { DualBound } from "./dual-bound.js";
import { clampedTo, type Linearization, linearize, roundingAssumptions } from "./linearization.js";
import { convexityAssumption, usableMultipliers } from "./shape.js";

/** Rows below these shares of the heaviest are left out in turn, so that few are named. */
const SHARES = [1e-3, 1e-7, 0];
/** Without a proof, rows below this share of the heaviest are not named. */
const NOISE = 1e-6;
/** A conflict by less than this share of the rows' values is put down to rounded data. */
const LEAST_VIOLATION = 1e-11;

/** A proof that no point is feasible. */
export interface Conflict {
  /** The rows that cannot hold together within the variable bounds. */
  readonly rows: number[];
  /** What the proof rests on. */
  readonly assumptions: readonly Assumption[];
}

export function conflictByPropagation(analysis: Analysis): Conflict | undefined {
  const propagation = analysis.propagate?.(Infinity);
  if (propagation?.kind !== "conflict") return undefined;
  const statement = "Propagating the bounds through these constraints leaves no point.";
  return { rows: [...propagation.rows], assumptions: [{ statement, basis: analysis.basis }] };
}

/** A weighted sum of the rows' excesses that is positive everywhere. */
export function conflictByDuality(
  problem: Problem<unknown>,
  analysis: Analysis,
  point: PrimalDual,
): Conflict | undefined {
  // A narrower domain would rest on rows that the proof does not name.
  const shape = { domain: problem.variables, curvatures: analysis.curvatures(problem.variables) };
  const at = linearize(problem, clampedTo(shape.domain, point.x));
  const usable = usableMultipliers(problem, shape.curvatures, point.multipliers);
  for (const multipliers of heaviest(problem, at, usable, SHARES)) {
    const rows = [...multipliers.keys()].filter((row) => multipliers[row] !== 0);
    const lagrangian = { objectiveWeight: 0, multipliers };
    const dual = new DualBound({ problem, analysis, shape, at, lagrangian });
    const size = rows.reduce((sum, row) => sum + Math.abs(multipliers[row] * at.rows[row]), 0);
    const target = Math.max(LEAST_VIOLATION * size, Number.MIN_VALUE);
    if (!(dual.raiseTo(target) >= target)) continue;
    const fact = "A weighted sum of these constraints is convex, and violated everywhere";
    const assumptions = [
      convexityAssumption(fact, analysis, shape),
      ...roundingAssumptions(problem),
    ];
    return { rows, assumptions };
  }
  return undefined;
}

/** The multipliers without those below each share of the heaviest, wherever that leaves more. */
export function* heaviest(
  problem: Problem<unknown>,
  at: Linearization,
  all: Float64Array,
  shares: readonly number[],
): Generator<Float64Array> {
  const weights = all.map((y, row) => y && Math.abs(y) * steepness(problem, at, row));
  const most = weights.reduce((most, weight) => Math.max(most, weight), 0);
  let tried = 0;
  for (const share of shares) {
    const multipliers = all.map((y, row) => (weights[row] < share * most ? 0 : y));
    const count = multipliers.reduce((count, y) => count + Number(y !== 0), 0);
    if (count > tried) yield multipliers;
    tried = count;
  }
}

/** The rows that are violated, or whose multipliers are more than noise in the units of each. */
export function suspectedRows(problem: Problem<unknown>, { x, multipliers }: PrimalDual): number[] {
  const at = linearize(problem, x);
  const { lower, upper } = problem.constraints;
  const weights = multipliers.map((y, row) => y && Math.abs(y) * steepness(problem, at, row));
  const least = NOISE * weights.reduce((most, weight) => Math.max(most, weight || 0), 0);
  const isIdle = (row: number) =>
    weights[row] <= least && at.rows[row] >= lower[row] && at.rows[row] <= upper[row];
  return [...weights.keys()].filter((row) => !isIdle(row));
}

/** The most that a row changes when one variable moves by its own size. */
function steepness({ jacobian }: Problem<unknown>, at: Linearization, row: number): number {
  let most = 0;
  for (let k = jacobian.rowStarts[row]; k < jacobian.rowStarts[row + 1]; k++) {
    most = Math.max(
      most,
      Math.abs(at.jacobian[k]) * Math.max(1, Math.abs(at.x[jacobian.columns[k]])),
    );
  }
  return most;
}
