import type { Box, Convergence, PrimalDual, Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import { scatter } from "@inset/linalg/internal";
import { lagrangianGradient } from "./lagrangian-gradient.js";

/** Up to this many variables, each is moved alone. That costs two evaluations or more for each. */
const MOST_COORDINATES = { vouched: 10, doubtful: 200 };
/** The variables whose slopes promise most, of which only these few need be tried. */
const STEEPEST = 10;
/** Steps, as shares of a variable's size: a first one, and the range that is searched closely. */
const STEP = { first: 1e-4, closeFrom: 0.1, closeTo: 30, convex: 1e20 };
const GROWTH = { close: 1.5, wide: 8 };
const BISECTIONS = 6;
/** A slope below this share of the terms that it sums is as near to 0 as a method can bring it. */
const BALANCED = 1e-6;

/** A point that shows an estimated gap to be too small. */
export interface BetterPoint {
  /** It lies within the variable bounds. */
  readonly x: Float64Array;
  /** How much lower it is. */
  readonly fall: number;
}

/** What is known of an answer that no bound has confirmed. */
export interface Doubt {
  readonly epsilon: number;
  readonly convex: boolean;
  /** Whether a bound was found, which leaves a gap wider than ε. */
  readonly looseBound: boolean;
}

/**
 * Tests an unproved answer by values alone, since derivatives mislead at a kink, at the edge of a
 * domain, on a plateau and in extreme units. It walks from the answer along lines on which nothing
 * rises, and returns a point that is lower by more than ε.
 */
export function findBetterPoint(
  problem: Problem<unknown>,
  answer: PrimalDual & Convergence,
  { epsilon, convex, looseBound }: Doubt,
): BetterPoint | undefined {
  const { x, multipliers, curvature } = answer;
  const sound = problem.hasSoundDerivatives?.(x) ?? true;
  const vouched = sound && !problem.kinked && (convex || curvature === "positive");
  const walk = walker(problem.variables, x, epsilon);
  const { gradient, terms } = lagrangianGradient(problem, answer);
  const downhill = steepest(problem.variables, x, gradient, terms).map((j) =>
    along(x, j, -Math.sign(gradient[j])),
  );
  const lines = [...downhill, ...directions(x, MOST_COORDINATES[vouched ? "vouched" : "doubtful"])];
  const lower = walk(feasibleObjective(problem, x), lines, convex ? STEP.convex : STEP.closeTo);
  if (lower || !convex) return lower;

  // The answer to a convex problem minimises the Lagrangian, in which no constraint bars the way.
  const lagrangian = lagrangianFrom(problem, x, multipliers, terms);
  return (
    walk(lagrangian, sound ? [] : lines, 1) ??
    walk(lagrangian, looseBound ? downhill : [], STEP.convex)
  );
}

type Measure = (point: Float64Array) => number;

/** f where no constraint is further from holding than at x, and Infinity elsewhere. */
function feasibleObjective(problem: Problem<unknown>, x: Float64Array): Measure {
  const { lower, upper } = problem.constraints;
  const here = floats(lower.length);
  const rows = floats(lower.length);
  problem.evaluate(x, here);
  return (point) => {
    const objective = problem.evaluate(point, rows);
    const holds = (value: number, i: number) =>
      value >= Math.min(lower[i], here[i]) && value <= Math.max(upper[i], here[i]);
    return Number.isFinite(objective) && rows.every(holds) ? objective : Infinity;
  };
}

/** f + yᵀc, less the fall that the inexactness of y could explain. */
function lagrangianFrom(
  problem: Problem<unknown>,
  x: Float64Array,
  multipliers: Float64Array,
  terms: Float64Array,
): Measure {
  const here = floats(multipliers.length);
  const rows = floats(multipliers.length);
  problem.evaluate(x, here);
  return (point) => {
    let value = problem.evaluate(point, rows);
    for (let i = 0; i < rows.length; i++) value += multipliers[i] * (rows[i] - here[i]);
    for (let j = 0; j < x.length; j++) value += BALANCED * terms[j] * Math.abs(point[j] - x[j]);
    return Number.isFinite(value) ? value : Infinity;
  };
}

function along(x: Float64Array, j: number, sign: number): Float64Array {
  const direction = floats(x.length);
  direction[j] = sign;
  return direction;
}

/** All variables together, evenly and unevenly, and then each alone if there are few enough. */
function* directions(x: Float64Array, mostCoordinates: number): Generator<Float64Array> {
  const uneven = floats(x.length);
  scatter(uneven);
  for (const sign of [1, -1]) {
    yield floats(x.length).fill(sign);
    yield uneven.map((share) => sign * share);
    for (let j = 0; j < x.length && x.length <= mostCoordinates; j++) yield along(x, j, sign);
  }
}

/** The unbalanced variables along which the Lagrangian's tangent falls furthest within the box. */
function steepest(box: Box, x: Float64Array, gradient: Float64Array, terms: Float64Array) {
  const falls = gradient.map((slope, j) => {
    const distance = slope > 0 ? x[j] - box.lower[j] : box.upper[j] - x[j];
    const balanced = !(Math.abs(slope) > BALANCED * terms[j]);
    return balanced ? 0 : Math.abs(slope) * Math.min(distance, STEP.convex);
  });
  const unbalanced = [...falls.keys()].filter((j) => falls[j] > 0);
  return unbalanced.sort((a, b) => falls[b] - falls[a]).slice(0, STEEPEST);
}

/** Returns a walk from x with growing steps, which ends where the measure rises by ε. */
function walker({ lower, upper }: Box, x: Float64Array, epsilon: number) {
  const sizes = x.map((value, j) => Math.min(Math.max(1, Math.abs(value)), upper[j] - lower[j]));
  const point = floats(x.length);
  function walk(measure: Measure, start: number, direction: Float64Array, longest: number) {
    let best: BetterPoint = { x, fall: 0 };
    /** Says whether the walk can go on from this step. */
    function visit(step: number): boolean {
      let moves = false;
      for (let j = 0; j < x.length; j++) {
        const value = Math.min(upper[j], Math.max(lower[j], x[j] + step * direction[j] * sizes[j]));
        moves ||= value !== point[j];
        point[j] = value;
      }
      const fall = moves ? start - measure(point) : -Infinity;
      if (fall > best.fall) best = { x: point.slice(), fall };
      return fall >= best.fall - epsilon;
    }
    point.set(x);
    let [level, step] = [0, STEP.first];
    for (; step <= longest && visit(step); step *= growthAt(step)) level = step;
    // One long step can leap from a plateau right over the valley beside it.
    for (let round = 0; round < BISECTIONS && level >= STEP.closeFrom && step <= longest; round++) {
      const middle = (level + step) / 2;
      if (visit(middle)) level = middle;
      else step = middle;
    }
    return best.fall > epsilon + 4 * Number.EPSILON * Math.abs(start) ? best : undefined;
  }
  return (measure: Measure, lines: readonly Float64Array[], longest: number) => {
    const start = measure(x);
    let found: BetterPoint | undefined;
    for (const direction of lines) found ??= walk(measure, start, direction, longest);
    return found;
  };
}

function growthAt(step: number): number {
  return step >= STEP.closeFrom && step < STEP.closeTo ? GROWTH.close : GROWTH.wide;
}
