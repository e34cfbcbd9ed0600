import type { BetterPoint, Box, Convergence, PrimalDual, Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import { scatter } from "@inset/linalg/internal";
import { sampledDirection } from "./gradient-sampling.js";
import { HORIZON } from "./horizon.js";
import { lagrangianGradient } from "./lagrangian-gradient.js";
import { CLOSE, LineWalk, type Measure } from "./line-walk.js";

/** Up to this many variables, each is moved alone. That costs two evaluations or more for each. */
const MOST_COORDINATES = { vouched: 10, unvouched: 200 };
/** The variables whose slopes promise most, of which only these few need be tried. */
const STEEPEST = 10;
/** The first step, as a share of a variable's size. A kink can hide a valley of any width. */
const FIRST_STEP = { smooth: 1e-4, kinked: 1e-13 };
/** A slope below this share of the terms that it sums is as near to 0 as a method can bring it. */
const BALANCED = 1e-6;
/** The share of ε by which the tip of a cone must fall to count as falling. */
const TIP_FALL = 1e-3;

/** What is known of an answer that no bound has confirmed. */
export interface Knowledge {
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
  { epsilon, convex, looseBound }: Knowledge,
): BetterPoint | undefined {
  const { x, curvature } = answer;
  const sound = problem.hasSoundDerivatives?.(x) ?? true;
  const vouched = sound && !problem.kinked && (convex || curvature === "positive");
  const walk = new LineWalk(problem.variables, x, epsilon);
  const { gradient, terms } = lagrangianGradient(problem, answer);
  const lagrangian = lagrangianFrom(problem, answer, terms);
  const downhill = steepest(problem.variables, x, gradient, terms).map((j) =>
    along(x, j, -Math.sign(gradient[j])),
  );
  const lines = [
    ...downhill,
    ...directions(x, MOST_COORDINATES[vouched ? "vouched" : "unvouched"]),
  ];
  const sampled = sound
    ? undefined
    : sampledDirection(problem, answer, { walk, lagrangian, gradient });
  if (sampled) lines.unshift(sampled.direction);
  const from = FIRST_STEP[sampled ? "kinked" : "smooth"];
  const lower = walk.search(feasibleObjective(problem, x), lines, { from, to: HORIZON });
  if (lower || !convex || answer.roughMultipliers) return lower;

  if (sampled?.isExact) {
    // A tip that falls at all is not stationary, and then nothing shows how far off the optimum is.
    const close = new LineWalk(problem.variables, x, TIP_FALL * epsilon);
    const beside = close.search(lagrangian, [sampled.direction], { from, to: 1 });
    if (beside) return { x: beside.x, fall: Infinity };
  }
  // The answer to a convex problem minimises the Lagrangian, in which no constraint bars the way.
  // Close by, its fall shows only poor multipliers, unless there is a kink.
  // Along an endless line, any error in them makes it fall.
  const { lower: least, upper: most } = problem.variables;
  const endsAtBound = (line: Float64Array) =>
    line.every((share, j) => share === 0 || Number.isFinite(share > 0 ? most[j] : least[j]));
  return (
    walk.search(lagrangian, sampled ? lines : [], { from, to: 1 }) ??
    walk.search(lagrangian, looseBound ? downhill.filter(endsAtBound) : [], {
      from: CLOSE.to,
      to: HORIZON,
    })
  );
}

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
  { x, multipliers }: PrimalDual,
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
    return balanced ? 0 : Math.abs(slope) * Math.min(distance, HORIZON);
  });
  const unbalanced = [...falls.keys()].filter((j) => falls[j] > 0);
  return unbalanced.sort((a, b) => falls[b] - falls[a]).slice(0, STEEPEST);
}
