import { floats } from "@inset/core/internal";
import { dot, maxNorm } from "@inset/linalg/internal";
import type { Context } from "./context.js";
import { NOISE, type PrimalDualIterate } from "./iterate.js";
import type { Stepper } from "./stepper.js";

/** The constraints must hold to this share of their size, well inside the promise for equalities. */
export const RESIDUAL = 1e-9;
/** A constraint's size is 1, or this share of its terms if that is more. */
const SHARE_OF_TERMS = 1e-3;
/** Points that miss their targets by at most this factor are kept, in case no better one comes. */
const NEAR = 1e3;
/** The distance to the solution is taken to be at most this many Newton steps. */
const STEPS_AHEAD = { usual: 4, calm: 100 };
/**
 * A run of more than so many steps that each promise this share of ε, at a small dual residual. A
 * limited-memory Hessian needs longer to find a flat direction.
 */
const CALM = { steps: 2, stepsIfLimitedMemory: 12, promise: 1e-3, dualResidual: 1e-4 };

/** How near an iterate is to a solution of the inset problem. */
export interface GapEstimate {
  /** Of f − f*, with the cost of the margins. */
  readonly gap: number;
  /** The factor by which the gap or a residual misses its target, or 1 if both meet it. */
  readonly miss: number;
}

/** The largest residual of a constraint, relative to its size. */
export function relativeResidual({ point, primalNoise, m }: PrimalDualIterate): number {
  let worst = 0;
  for (let i = 0; i < m; i++) {
    const size = Math.max(1, (SHARE_OF_TERMS * primalNoise[i]) / NOISE);
    worst = Math.max(worst, Math.abs(point.residuals[i]) / size);
  }
  return worst;
}

/** Estimates the gap at each iterate in turn. */
export class GapEstimator {
  readonly #context: Context;
  readonly #stepper: Stepper;
  /** Undamped Newton steps in a row that promised next to nothing. */
  #calmSteps = 0;

  constructor(context: Context, stepper: Stepper) {
    this.#context = context;
    this.#stepper = stepper;
  }

  /** Takes in the next iterate. There is no estimate while it is far from a solution. */
  observe(epsilon: number, residual: number): GapEstimate | undefined {
    const { iterate, margins } = this.#context;
    const cost = margins.cost();
    // Margins that cost more than ε must not keep the run from ending.
    const target = cost < epsilon ? epsilon : cost + epsilon;
    const primal = primalGap(iterate) + cost;
    const missOf = (gap: number) =>
      Math.max(1, (gap - cost) / (target - cost), residual / RESIDUAL);
    if (!(missOf(primal) <= NEAR)) return undefined;
    const gap = primal + this.#dualGap(epsilon);
    return missOf(gap) <= NEAR ? { gap, miss: missOf(gap) } : undefined;
  }

  /** What the dual residual is worth over the size of the point, and over the Newton step. */
  #dualGap(epsilon: number): number {
    const { iterate, system, task } = this.#context;
    const { dualResiduals, dualNoise, point } = iterate;
    const step = this.#stepper.newtonStep();
    let overSize = 0;
    let overStep = 0;
    for (let j = 0; j < dualResiduals.length; j++) {
      const excess = Math.max(0, Math.abs(dualResiduals[j]) - 2 * dualNoise[j]);
      overSize += excess * Math.max(1, Math.abs(point.w[j]));
      overStep += excess * Math.abs(step.w[j]);
    }
    overStep = Math.max(overStep, Math.abs(dot(dualResiduals, step.w)));
    if (!(overStep <= CALM.promise * epsilon)) this.#calmSteps = 0;
    else if (system.regularization === 0 && step.inaccuracy <= 1) this.#calmSteps++;
    // Where rounding or a huge variable keeps the first measure up, a run of calm steps decides.
    const steps = iterate.limitedMemory ? CALM.stepsIfLimitedMemory : CALM.steps;
    // The error of a black box's slopes depends on the units, so no residual is too large for it.
    const isSmall = task.noise !== undefined || maxNorm(dualResiduals) <= CALM.dualResidual;
    const isCalm = this.#calmSteps > steps && isSmall;
    const overCalm = isCalm
      ? Math.max(STEPS_AHEAD.calm * overStep, coordinateGain(iterate))
      : Infinity;
    return Math.min(overCalm, overSize + STEPS_AHEAD.usual * overStep);
  }
}

/** What the barrier and the residuals of the constraints are worth in the objective. */
function primalGap(iterate: PrimalDualIterate): number {
  const { multipliers, primalNoise, point } = iterate;
  let unsigned = 0;
  for (let i = 0; i < iterate.m; i++) {
    unsigned +=
      Math.abs(multipliers[i]) * Math.max(0, Math.abs(point.residuals[i]) - primalNoise[i]);
  }
  // Twice, because y understates the cost of a constraint that has no true multiplier.
  return iterate.complementarity() + 2 * unsigned + Math.abs(dot(multipliers, point.residuals));
}

/**
 * The most that one entry of w gains by moving alone, by up to its own size. Unlike the Newton
 * step, this is not held back by regularisation, which hides the slope of a huge variable.
 */
function coordinateGain(iterate: PrimalDualIterate): number {
  const { dualResiduals, dualNoise, point, bounds, boundMultipliers, hessian } = iterate;
  const { rowStarts, columns } = iterate.secondDerivatives.pattern;
  const curvatures = floats(dualResiduals.length);
  for (let j = 0; j < iterate.n; j++) {
    const last = rowStarts[j + 1] - 1;
    if (last >= rowStarts[j] && columns[last] === j) curvatures[j] = Math.abs(hessian[last]);
  }
  for (let k = 0; k < bounds.count; k++) {
    curvatures[bounds.owners[k]] += boundMultipliers[k] / point.barrierDerivatives.subtangents[k];
  }
  let most = 0;
  for (let j = 0; j < dualResiduals.length; j++) {
    const excess = Math.abs(dualResiduals[j]) - 2 * dualNoise[j];
    if (excess <= 0) continue;
    most = Math.max(most, excess * Math.min(Math.abs(point.w[j]), excess / curvatures[j]));
  }
  return most;
}
