import { floats } from "@inset/core/internal";
import { dot, maxNorm } from "@inset/linalg/internal";
import { NOISE, type State } from "./state.js";
import type { Context, Stepper } from "./stepper.js";

/** The largest residual of a row, relative to 1 or, for a very large row, to part of its size. */
export function relativeResidual({ position, rowNoise, m }: State): number {
  let worst = 0;
  for (let i = 0; i < m; i++) {
    const size = rowNoise[i] / NOISE;
    worst = Math.max(worst, Math.abs(position.residuals[i]) / Math.max(1, 1e-3 * size));
  }
  return worst;
}

/** What the barrier and the residuals of the rows are worth in the objective. */
export function primalGap(state: State): number {
  const { multipliers, rowNoise, position } = state;
  let unsigned = 0;
  for (let i = 0; i < state.m; i++) {
    unsigned +=
      Math.abs(multipliers[i]) * Math.max(0, Math.abs(position.residuals[i]) - rowNoise[i]);
  }
  // Twice, because the multipliers understate the cost of a row that has no true multiplier.
  return state.complementarity() + 2 * unsigned + Math.abs(dot(multipliers, position.residuals));
}

/** Estimates what the imbalance of the gradient is worth over the distance to the solution. */
export class DualGap {
  readonly #context: Context;
  readonly #stepper: Stepper;
  /** Undamped Newton steps in a row that promised next to nothing. */
  #calmSteps = 0;

  constructor(context: Context, stepper: Stepper) {
    this.#context = context;
    this.#stepper = stepper;
  }

  /** The distance is unknown, so both the size of the point and the Newton step stand in for it. */
  estimate(epsilon: number): number {
    const { state, system } = this.#context;
    const { imbalance, slopeNoise, position } = state;
    const step = this.#stepper.outlook();
    let overSize = 0;
    let overStep = 0;
    for (let j = 0; j < imbalance.length; j++) {
      const excess = Math.max(0, Math.abs(imbalance[j]) - 2 * slopeNoise[j]);
      overSize += excess * Math.max(1, Math.abs(position.w[j]));
      overStep += excess * Math.abs(step.w[j]);
    }
    overStep = Math.max(overStep, Math.abs(dot(imbalance, step.w)));
    if (!(1e3 * overStep <= epsilon)) this.#calmSteps = 0;
    else if (system.shift === 0 && step.inaccuracy <= 1) this.#calmSteps++;
    // Where rounding or a huge variable keeps the first measure up, a run of calm steps decides.
    const calm = this.#calmSteps > 2 && maxNorm(imbalance) <= 1e-4;
    const overCalm = calm ? Math.max(100 * overStep, coordinateGain(state)) : Infinity;
    return Math.min(overCalm, overSize + 4 * overStep);
  }
}

/**
 * The most that one entry of w gains by moving alone, by up to its own size. Unlike the Newton
 * step, this is not held back by regularisation, which hides the slope of a huge variable.
 */
function coordinateGain(state: State): number {
  const { imbalance, slopeNoise, position, sides, sideMultipliers, hessian } = state;
  const { rowStarts, columns } = state.secondDerivatives.pattern;
  const curvatures = floats(imbalance.length);
  for (let j = 0; j < state.n; j++) {
    const last = rowStarts[j + 1] - 1;
    if (last >= rowStarts[j] && columns[last] === j) curvatures[j] = Math.abs(hessian[last]);
  }
  for (let k = 0; k < sides.count; k++) {
    curvatures[sides.owners[k]] += sideMultipliers[k] / position.distances[k];
  }
  let most = 0;
  for (let j = 0; j < imbalance.length; j++) {
    const excess = Math.abs(imbalance[j]) - 2 * slopeNoise[j];
    if (excess <= 0) continue;
    most = Math.max(most, excess * Math.min(Math.abs(position.w[j]), excess / curvatures[j]));
  }
  return most;
}
