import type { PrimalDual, Problem } from "@inset/core";
import { maxNorm } from "@inset/linalg/internal";
import { lagrangianGradient } from "./lagrangian-gradient.js";
import type { LineWalk, Measure } from "./line-walk.js";

/** Exact gradients are sampled so close that only a kink shows, and differences beyond their step. */
const RADIUS = { exact: 1e-9, differenced: 1e-3 };
const ROUNDS = 40;
/** At a kink the trapezoid rule is half off. Within this share of the change, it holds. */
const SMOOTH = 0.1;
/** At this share of the radius a smooth slope has hardly changed, and one with a kink already has. */
const INNER = { radius: 0.01, change: 0.05 };

/** The Lagrangian around an answer. */
interface Surroundings {
  readonly walk: LineWalk;
  readonly lagrangian: Measure;
  /** Its gradient at the answer. */
  readonly gradient: Float64Array;
}

/**
 * Gradient sampling. At the tip of a cone few directions fall, and the gradients around it turn
 * towards them. Gives the lowest direction, or none if the Lagrangian proves to be smooth.
 */
export function sampledDirection(
  problem: Problem<unknown>,
  { x, multipliers }: PrimalDual,
  { walk, lagrangian, gradient }: Surroundings,
): { direction: Float64Array; isExact: boolean } | undefined {
  const { lower, upper } = problem.variables;
  const direction = x.map((value, j) => (value - lower[j] <= upper[j] - value ? 1 : -1));
  const isExact = problem.hasSoundDerivatives?.(walk.at(direction, RADIUS.exact)) === true;
  const radius = RADIUS[isExact ? "exact" : "differenced"];
  const gradientAt = (step: number) =>
    lagrangianGradient(problem, { x: walk.at(direction, step), multipliers }).gradient;

  function obeysTrapezoid(slopes: Float64Array): boolean {
    const point = walk.at(direction, radius);
    const change = lagrangian(point) - lagrangian(x);
    const trapezoid = point.reduce(
      (sum, at, j) => sum + ((at - x[j]) * (slopes[j] + gradient[j])) / 2,
      0,
    );
    return Math.abs(change - trapezoid) <= SMOOTH * Math.abs(change);
  }

  const outer = gradientAt(radius);
  const seemsSmooth = !isExact && obeysTrapezoid(outer);
  // A steep variable that has no part in the kink would drown the others.
  const isKinked = gradientAt(INNER.radius * radius).map((slope, j) =>
    Math.abs(slope - gradient[j]) <= INNER.change * Math.abs(outer[j] - gradient[j]) ? 0 : 1,
  );
  for (let j = 0; j < x.length; j++) direction[j] *= isKinked[j];
  if (seemsSmooth && (!isKinked.includes(1) || obeysTrapezoid(gradientAt(radius))))
    return undefined;

  let best = { direction: direction.slice(), value: Infinity };
  for (let round = 0; round < ROUNDS; round++) {
    const slopes = gradientAt(radius).map((slope, j) => isKinked[j] && slope * walk.sizes[j]);
    // The tip's value is lost in rounding at so small a radius, but a cone has f = ∇f·d.
    const value = slopes.reduce((sum, slope, j) => sum + slope * direction[j], 0);
    if (value < best.value) best = { direction: direction.slice(), value };
    const length = 1 / (Math.sqrt(2 + round) * maxNorm(slopes));
    if (!Number.isFinite(length)) break;
    for (let j = 0; j < x.length; j++) {
      const turned = direction[j] - length * slopes[j];
      // On a bound the derivatives are unsound again, so a variable only approaches it.
      const leaves = x[j] === (turned > 0 ? upper[j] : lower[j]);
      direction[j] = leaves || turned === 0 ? direction[j] / 2 : turned;
    }
    const longest = maxNorm(direction);
    for (let j = 0; j < x.length; j++) direction[j] /= longest;
  }
  return { direction: best.direction, isExact };
}
