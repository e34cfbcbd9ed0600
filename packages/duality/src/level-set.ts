import type { Analysis, Assumption, LevelSet, PrimalDual, Problem, Proof } from "@inset/core";
import { floats } from "@inset/core/internal";
import { DualBound } from "./dual-bound.js";
import { type Conflict, conflictByDuality, conflictByPropagation, heaviest } from "./infeasibility.js";
import { clampedTo, type Linearization, linearize } from "./linearization.js";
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
    yield { ...set, level, analysis, shape, assumption: convexityAssumption(fact, analysis, shape) };
  }
}

/** Proves f > level, by showing that a restatement of the points with f ≤ level has none. */
export function boundByLevelSet(
  problem: Problem<unknown>,
  set: ConvexLevelSet,
  point: PrimalDual,
  tolerance: number,
): Proof | undefined {
  if (!isEmpty(set, carriedOver(problem, point, set), tolerance)) return undefined;
  return { kind: "duality", bound: set.level, assumptions: [set.assumption] };
}

/** Proves infeasibility on a restatement of the rows. */
export function conflictByLevelSet(
  problem: Problem<unknown>,
  set: ConvexLevelSet,
  point: PrimalDual,
): Conflict | undefined {
  const conflict =
    conflictByDuality(set.problem, set.analysis, carriedOver(problem, point, set)) ??
    conflictByPropagation(set.analysis);
  if (!conflict) return undefined;
  const distinct = (rows: Iterable<number>) => [...new Set(rows)].sort((a, b) => a - b);
  const rows = distinct(conflict.rows.map((row) => set.sources[row]));
  return {
    rows: set.standAlone?.(rows) === false ? distinct(set.sources) : rows,
    assumptions: [set.assumption, ...conflict.assumptions],
  };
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

/** Whether a weighted sum of the rows' excesses, or propagation, shows that they leave no point. */
function isEmpty(set: ConvexLevelSet, point: PrimalDual, tolerance: number): boolean {
  const { problem, analysis, shape } = set;
  const at = linearize(problem, point.x);
  // Of the pieces of a `max`, one that is far from tight has no part in the multiplier.
  const tight = point.multipliers.map((y, row) => {
    const limit = problem.constraints[y > 0 ? "upper" : "lower"][row];
    return y * (limit - at.rows[row]) <= tolerance ? y : 0;
  });
  for (const multipliers of heaviest(problem, at, tight, SHARES)) {
    // The objective is 0, so no point can have a positive bound.
    const lagrangian = { objectiveWeight: 1, multipliers };
    const dual = new DualBound({ problem, analysis, shape, at, lagrangian });
    if (dual.raiseTo(Number.MIN_VALUE) > 0) return true;
  }
  return analysis.propagate?.(0).kind === "conflict";
}
