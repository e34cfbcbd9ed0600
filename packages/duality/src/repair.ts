import type { Box, Lagrangian, Problem } from "@inset/core";
import { type Ball, CONSTANT, Elimination, type Equation, lessProduct } from "./elimination.js";
import { isInSpan, type SparseVector } from "./exact-span.js";
import type { Linearization } from "./linearization.js";
import { leastChange, leastValue, type Minorant, tangent } from "./minorant.js";
import type { Plane, Secant, Secants } from "./secants.js";

/** A fall below this share of the allowance is not worth repairing. */
const NEGLIGIBLE_FALL = 0.01;
/** An interior point stops within this share of a variable's size from an active bound. */
const SHORT_WAY = 1e-5;
/** A multiplier keeps its sign, and that of a curved constraint over half its curvature. */
const MOST_CHANGE = { affine: 0.99, curved: 0.4 };
/** Other tangents take this weight at most. With a curved row's change, half the curvature stays. */
const MOST_TANGENT_WEIGHT = 0.1;
/** Each of a secant's tangents gets this many times the weight that is expected to pass between them. */
const RESERVE = 1.5;
const MAX_ROUNDS = 8;
/** An inequality with less than this share in a variable's slope is not moved to cancel it. */
const NEGLIGIBLE = 1e-5;

/** A minorant that falls too far along some variables, with what it was made from. */
export interface Shortfall {
  readonly problem: Problem<unknown>;
  readonly at: Linearization;
  readonly lagrangian: Lagrangian;
  readonly minorant: Minorant;
  readonly box: Box;
  /** The fall that can be afforded. */
  readonly allowance: number;
  isAffine(row: number): boolean;
  /** Tangents at other points, which may be mixed in. */
  readonly secants?: Secants;
}

/**
 * A lower bound from nearby multipliers. Along an unbounded variable with no curvature any slope
 * is fatal, however small, and no multipliers in floating point need cancel it. So this proves that
 * real ones do, and encloses them.
 */
export function boundAfterRepair(shortfall: Shortfall): number {
  const { problem, at, box } = shortfall;
  const { objectiveWeight } = shortfall.lagrangian;
  const multipliers = shortfall.lagrangian.multipliers.slice();
  // No multiplier of a curved row changes by more than half.
  const moduli = shortfall.minorant.moduli.map((modulus) => modulus * (modulus > 0 ? 0.5 : 2));
  const current = { ...shortfall, lagrangian: { objectiveWeight, multipliers } };
  const troubled = new Set<number>();
  let minorant: Minorant = { ...shortfall.minorant, moduli };
  let shifted = minorant;
  let dropped: number[] = [];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const known = troubled.size;
    for (let j = 0; j < moduli.length; j++) {
      if (isTroubled(shortfall, shifted, j)) troubled.add(j);
    }
    if (troubled.size === known && dropped.length === 0) break;
    const secants = shortfall.secants?.along(troubled, current.lagrangian) ?? [];
    const { mixed, shifts, cancelled } = cancelWithSecants(
      { ...current, minorant },
      troubled,
      secants,
    );
    dropped = [...shifts]
      .filter(([row, shift]) => !mayShift(current, row, shift))
      .map(([row]) => row);
    if (!dropped.every(shortfall.isAffine)) break;
    if (dropped.length === 0) {
      if (!mixed) break;
      shifted = applyShifts({ ...current, minorant: mixed }, shifts);
      for (const j of cancelled) {
        shifted.slopes[j] = 0;
        shifted.slopeErrors[j] = 0;
      }
      continue;
    }
    for (const row of dropped) multipliers[row] = 0;
    minorant = { ...tangent(problem, at, current.lagrangian), moduli };
    shifted = minorant;
  }
  return leastValue(shifted, box);
}

/** A small fall on the short way to a bound is the price of an interior point, not a fault. */
function isTroubled({ box, allowance }: Shortfall, minorant: Minorant, j: number): boolean {
  const fall = -leastChange(minorant, box, j);
  if (fall <= NEGLIGIBLE_FALL * allowance) return false;
  const overShortWay =
    SHORT_WAY * Math.abs(minorant.slopes[j]) * Math.max(1, Math.abs(minorant.x[j]));
  return !(fall <= Math.min(allowance, overShortWay));
}

function isFree({ problem: { constraints }, isAffine }: Shortfall, row: number): boolean {
  return constraints.lower[row] === constraints.upper[row] && isAffine(row);
}

function mayShift(shortfall: Shortfall, row: number, { center, radius }: Ball): boolean {
  const y = shortfall.lagrangian.multipliers[row];
  if (isFree(shortfall, row)) return true;
  if (shortfall.isAffine(row))
    return Math.sign(y) * center - radius > -MOST_CHANGE.affine * Math.abs(y);
  return Math.abs(center) + radius < MOST_CHANGE.curved * Math.abs(y);
}

/**
 * Weight passes between the two tangents of each secant, so both must be given some beforehand. A
 * first solution tells how much. `mixed` is the resulting mean of tangents, if it is a true mean.
 */
function cancelWithSecants(
  shortfall: Shortfall,
  variables: ReadonlySet<number>,
  secants: readonly Secant[],
) {
  const first = cancelSlopes(shortfall, variables, secants);
  if (first.tilts.size === 0) return { ...first, mixed: shortfall.minorant };
  const size = ({ center, radius }: Ball) => Math.abs(center) + radius;
  const reserves = new Map(
    [...first.tilts].map(([secant, tilt]) => [secant, RESERVE * size(tilt)]),
  );
  let minorant = shortfall.minorant;
  let weight = 0;
  for (const [{ sag }, reserve] of reserves) {
    minorant = plus(minorant, { center: reserve, radius: 0 }, sag);
    weight += 2 * reserve;
  }
  const second = cancelSlopes({ ...shortfall, minorant }, variables, secants);
  let isMean = weight < MOST_TANGENT_WEIGHT;
  for (const [secant, tilt] of second.tilts) {
    isMean &&= size(tilt) < (reserves.get(secant) ?? 0);
    minorant = plus(minorant, tilt, secant.tilt);
  }
  return { ...second, mixed: isMean ? minorant : undefined };
}

function plus(minorant: Minorant, weight: Ball, plane: Plane): Minorant {
  const negated = { center: -weight.center, radius: weight.radius };
  const slopes = plane.slopes.map((slope, j) =>
    lessProduct({ center: minorant.slopes[j], radius: minorant.slopeErrors[j] }, negated, slope),
  );
  const value = lessProduct({ center: minorant.value, radius: 0 }, negated, plane.value);
  return {
    ...minorant,
    value: value.center - 2 * value.radius,
    slopes: Float64Array.from(slopes, ({ center }) => center),
    slopeErrors: Float64Array.from(slopes, ({ radius }) => radius),
  };
}

/** Finds changes to the multipliers, and tilts, that make the slopes along the variables exactly 0. */
function cancelSlopes(
  shortfall: Shortfall,
  variables: ReadonlySet<number>,
  secants: readonly Secant[],
) {
  const { minorant, lagrangian } = shortfall;
  const columns = columnsOf(shortfall, variables);
  const movable = movableRows(shortfall, columns);
  const largest = lagrangian.multipliers.reduce((most, y) => Math.max(most, Math.abs(y)), 0);
  // The tilts are numbered after the rows.
  const rowCount = lagrangian.multipliers.length;
  const elimination = new Elimination((row) => {
    if (row >= rowCount) return MOST_TANGENT_WEIGHT;
    return isFree(shortfall, row) ? largest || 1 : Math.abs(lagrangian.multipliers[row]);
  });
  const cancelled: number[] = [];
  // Short equations go first: a dense pivot row would fill the others in, and widen their errors.
  for (const [j, column] of [...columns].sort(([, a], [, b]) => a.size - b.size)) {
    const equation: Equation = new Map([...column].filter(([row]) => movable.has(row)));
    for (const [k, { tilt }] of secants.entries()) {
      if (Math.abs(tilt.slopes[j].center) + tilt.slopes[j].radius !== 0)
        equation.set(rowCount + k, tilt.slopes[j]);
    }
    equation.set(CONSTANT, { center: minorant.slopes[j], radius: minorant.slopeErrors[j] });
    const { accepted, sources } = elimination.add(j, equation);
    // Exact relations between slopes at x need not hold at other points.
    const follows = () => sources && secants.length === 0 && followsExactly(columns, j, sources);
    if (accepted || follows()) cancelled.push(j);
  }
  const solution = [...elimination.solve()];
  const tilts = solution.filter(([unknown]) => unknown >= rowCount);
  return {
    shifts: new Map(solution.filter(([unknown]) => unknown < rowCount)),
    tilts: new Map(tilts.map(([unknown, tilt]) => [secants[unknown - rowCount], tilt])),
    cancelled,
  };
}

/** The derivatives along each variable of the objective and of the rows that can have weight. */
function columnsOf(shortfall: Shortfall, variables: ReadonlySet<number>): Map<number, Equation> {
  const { problem, at, lagrangian } = shortfall;
  const { rowStarts, columns } = problem.jacobian;
  const found = new Map<number, Equation>();
  for (const j of variables) {
    const slope = { center: at.gradient[j], radius: at.errors.gradient[j] };
    found.set(j, new Map(lagrangian.objectiveWeight === 0 ? [] : [[CONSTANT, slope]]));
  }
  lagrangian.multipliers.forEach((y, row) => {
    // A proof of infeasibility must not draw in rows that it does not name.
    if (y === 0 && (lagrangian.objectiveWeight === 0 || !isFree(shortfall, row))) return;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      found.get(columns[entry])?.set(row, jacobianEntry(at, entry));
    }
  });
  return found;
}

function jacobianEntry({ jacobian, errors }: Linearization, entry: number): Ball {
  return { center: jacobian[entry], radius: errors.jacobian[entry] };
}

function movableRows(shortfall: Shortfall, columns: Map<number, Equation>): Set<number> {
  const { multipliers, objectiveWeight } = shortfall.lagrangian;
  const movable = new Set<number>();
  for (const column of columns.values()) {
    const share = (row: number, { center }: Ball) =>
      Math.abs(center * (row === CONSTANT ? objectiveWeight : multipliers[row]));
    let total = 0;
    for (const [row, slope] of column) total += share(row, slope);
    for (const [row, slope] of column) {
      if (row === CONSTANT) continue;
      if (isFree(shortfall, row) || share(row, slope) > NEGLIGIBLE * total) movable.add(row);
    }
  }
  return movable;
}

/** Whether a variable's slope vanishes with those of others, whatever the multipliers. */
function followsExactly(columns: Map<number, Equation>, j: number, sources: number[]): boolean {
  const vectors: SparseVector[] = [];
  for (const variable of [j, ...sources]) {
    const entries = [...(columns.get(variable) ?? [])];
    const isExact = entries.every(
      ([, { center, radius }]) => radius === 0 && Number.isFinite(center),
    );
    if (!isExact) return false;
    vectors.push(new Map(entries.map(([row, { center }]) => [row, center])));
  }
  return isInSpan(vectors[0], vectors.slice(1));
}

function applyShifts(shortfall: Shortfall, shifts: Map<number, Ball>): Minorant {
  const { problem, at, minorant, lagrangian } = shortfall;
  const { rowStarts, columns } = problem.jacobian;
  const slopes = minorant.slopes.slice();
  const slopeErrors = minorant.slopeErrors.slice();
  let value: Ball = { center: minorant.value, radius: 0 };
  for (const [row, shift] of shifts) {
    const negated = { center: -shift.center, radius: shift.radius };
    const limit = problem.constraints[lagrangian.multipliers[row] > 0 ? "upper" : "lower"][row];
    const excess = at.rows[row] - limit;
    const radius = at.errors.rows[row] + Number.EPSILON * Math.abs(excess);
    value = lessProduct(value, negated, { center: excess, radius });
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const j = columns[entry];
      const before = { center: slopes[j], radius: slopeErrors[j] };
      const after = lessProduct(before, negated, jacobianEntry(at, entry));
      slopes[j] = after.center;
      slopeErrors[j] = after.radius;
    }
  }
  return { ...minorant, value: value.center - 2 * value.radius, slopes, slopeErrors };
}
