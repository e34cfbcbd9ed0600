import type { Analysis, Assumption, LevelSet, PrimalDual, Problem, Proof } from "@inset/core";
import { floats } from "@inset/core/internal";
import { DualBound } from "./dual-bound.js";
import {
  type Conflict,
  conflictByDuality,
  conflictByPropagation,
  heaviest,
} from "./infeasibility.js";
import { clampedTo, type Linearization, linearize } from "./linearization.js";
import { newtonSteps } from "./newton-steps.js";
import { ProbeBudget } from "./secants.js";
import { convexityAssumption, flaw, type Shape, usableMultipliers } from "./shape.js";

/** Rows below these shares of the heaviest are left out in turn: an idle row can only add noise. */
const SHARES = [1e-6, 0];
/** Two estimates of a multiplier that differ by less than this share have the same cause. */
const AGREEMENT = 1e-3;
const CLASSES = { quasiconvex: "is quasiconvex", geometric: "is a geometric program" };

/** A restated level set that is shown to be convex. */
interface ConvexLevelSet extends LevelSet {
  readonly level: number;
  readonly analysis: Analysis;
  readonly shape: Shape;
  /** Names the restatement. */
  readonly assumption: Assumption;
}

/** The convex restatements of the feasible points with f ≤ level. */
export function* convexLevelSets(
  { analysis: original }: Problem<unknown>,
  { domain, curvatures }: Shape,
  level: number,
): Generator<ConvexLevelSet> {
  for (const set of original?.levelSets?.(level, domain, curvatures) ?? []) {
    const { analysis, variables } = set.problem;
    if (!analysis) continue;
    const shape = { domain: variables, curvatures: analysis.curvatures(variables) };
    if (flaw(set.problem, shape.curvatures)) continue;
    const subject = level < Infinity ? "The problem" : "The system of constraints";
    const fact = `${subject} ${CLASSES[set.kind]}: it is convex with ${set.steps.join(" and ")}`;
    yield {
      ...set,
      level,
      analysis,
      shape,
      assumption: convexityAssumption(fact, analysis, shape),
    };
  }
}

/** Proves f > level, by showing that a restatement of the points with f ≤ level has none. */
export function boundByLevelSet(
  problem: Problem<unknown>,
  set: ConvexLevelSet,
  point: PrimalDual,
  tolerance: number,
): Proof | undefined {
  const budget = new ProbeBudget();
  const proof = { kind: "duality", bound: set.level, assumptions: [set.assumption] } as const;
  for (const trial of trials(problem, point, set, tolerance))
    if (isRefutedAt(set, trial, budget)) return proof;
  return set.analysis.propagate?.(0).kind === "conflict" ? proof : undefined;
}

/** Proves infeasibility on a restatement of the rows. */
export function conflictByLevelSet(
  problem: Problem<unknown>,
  set: ConvexLevelSet,
  point: PrimalDual,
): Conflict | undefined {
  let conflict = conflictByPropagation(set.analysis);
  for (const trial of conflict ? [] : trials(problem, point, set, Infinity)) {
    conflict = conflictByDuality(set.problem, set.analysis, trial);
    if (conflict) break;
  }
  if (!conflict) return undefined;
  const distinct = (rows: Iterable<number>) => [...new Set(rows)].sort((a, b) => a - b);
  const rows = distinct(conflict.rows.map((row) => set.sources[row]));
  return {
    rows: set.standAlone?.(rows) === false ? distinct(set.sources) : rows,
    assumptions: [set.assumption, ...conflict.assumptions],
  };
}

/**
 * Points at which a weighted sum of a level set's rows may be least. The answer is near one, but
 * only to the order of the tolerance, which is all the room that the proof has.
 */
function trials(
  problem: Problem<unknown>,
  point: PrimalDual,
  set: ConvexLevelSet,
  tolerance: number,
): Iterable<PrimalDual> {
  const { x, multipliers: all } = carriedOver(problem, point, set);
  const { lower, upper } = set.problem.constraints;
  const values = floats(all.length);
  set.problem.evaluate(x, values);
  const excess = (row: number) => all[row] * (values[row] - (all[row] > 0 ? upper : lower)[row]);
  // Of the pieces of a `max`, one that is far from tight has no part in the multiplier.
  const multipliers = all.map((y, row) => (excess(row) >= -tolerance ? y : 0));
  let anchor = -1;
  multipliers.forEach((y, row) => {
    if (y !== 0 && (anchor < 0 || excess(row) > excess(anchor))) anchor = row;
  });
  return anchor < 0 ? [] : newtonSteps(set.problem, { x, multipliers }, anchor);
}

/** A point of the original problem in the terms of a level set, with a weight for each row. */
function carriedOver(
  problem: Problem<unknown>,
  point: PrimalDual,
  set: ConvexLevelSet,
): PrimalDual {
  const isLogarithmic = set.kind === "geometric";
  const { domain } = set.shape;
  const x = clampedTo(domain, isLogarithmic ? point.x.map(logarithm) : point.x);
  const outer = linearize(problem, point.x);
  const inner = linearize(set.problem, x);
  const objective = point.multipliers.length;
  const slopes = floats(x.length);
  const multipliers = Float64Array.from(set.sources, (source, row) => {
    const y = source < objective ? point.multipliers[source] : Number(set.level < Infinity);
    if (y === 0) return 0;
    // Where a row is tight, its gradient is a multiple of its twin's.
    const eachSlope = (visit: (j: number, slope: number) => void) =>
      source < objective
        ? eachEntry(problem, outer, source, visit)
        : outer.gradient.forEach((slope, j) => void visit(j, slope));
    eachSlope((j, slope) => {
      slopes[j] = isLogarithmic ? slope * point.x[j] : slope;
    });
    let [along, length] = [0, 0];
    eachEntry(set.problem, inner, row, (j, slope) => {
      if (domain.lower[j] === domain.upper[j]) return;
      along += slope * slopes[j];
      length += slope * slope;
    });
    eachSlope((j) => {
      slopes[j] = 0;
    });
    const byGradients = along / length;
    if (source < objective) return y * byGradients;
    // The objective's gradient may vanish. Its excess over the level does not, but has few digits.
    const excess = inner.rows[row] - set.problem.constraints.upper[row];
    const byExcess = (outer.objective - set.level) / excess;
    return Math.abs(byGradients / byExcess - 1) < AGREEMENT ? byGradients : byExcess;
  });
  return { x, multipliers: usableMultipliers(set.problem, set.shape.curvatures, multipliers) };
}

function logarithm(value: number): number {
  return Math.log(Math.max(value, Number.MIN_VALUE));
}

function eachEntry(
  { jacobian: { rowStarts, columns } }: Problem<unknown>,
  { jacobian }: Linearization,
  row: number,
  visit: (j: number, slope: number) => void,
): void {
  for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) visit(columns[k], jacobian[k]);
}

/** Whether a weighted sum of the rows' excesses is positive everywhere. */
function isRefutedAt(
  { problem, analysis, shape }: ConvexLevelSet,
  point: PrimalDual,
  budget: ProbeBudget,
): boolean {
  const at = linearize(problem, clampedTo(shape.domain, point.x));
  const usable = usableMultipliers(problem, shape.curvatures, point.multipliers);
  for (const multipliers of heaviest(problem, at, usable, SHARES)) {
    // The objective is 0, so no point can have a positive bound.
    const lagrangian = { objectiveWeight: 1, multipliers };
    const dual = new DualBound({ problem, analysis, shape, at, lagrangian, budget });
    if (dual.raiseTo(Number.MIN_VALUE) > 0) return true;
  }
  return false;
}
