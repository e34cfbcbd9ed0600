import type { Problem, Residuals } from "@inset/core";
import { areEqual, floats } from "@inset/core/internal";
import { addScaled, dot } from "@inset/linalg/internal";
import { GaussNewtonModel } from "./gauss-newton-model.js";

/** Shares of the predicted fall at which a step is taken, and the radius kept or doubled (Moré). */
const AGREEMENT = { enough: 1e-4, fair: 0.25, good: 0.75 };
/** Geodesic acceleration (Transtrum and Sethna, 2012): where to probe, and the most it may add. */
const GEODESIC = { probe: 0.1, mostShare: 0.25 };
/** Rejections in a row, which shrink the radius by more than the precision of a number. */
const MOST_REJECTIONS = 60;

/** The point of a fit, and the steps that lower it. */
export class TrustRegion {
  readonly model: GaussNewtonModel;
  readonly x: Float64Array;
  objective: number;
  /** λ of the latest step. */
  damping = 0;
  #radius: number | undefined;
  readonly #problem: Problem<unknown>;
  readonly #residuals: Residuals;
  readonly #values: Float64Array;
  readonly #trialValues: Float64Array;
  readonly #trial: Float64Array;
  readonly #step: Float64Array;
  readonly #probe: Float64Array;
  readonly #correction: Float64Array;

  constructor(problem: Problem<unknown>, residuals: Residuals, start: Float64Array) {
    this.model = new GaussNewtonModel(residuals, problem.variables);
    this.x = start.slice();
    this.#problem = problem;
    this.#residuals = residuals;
    this.#values = floats(residuals.count);
    this.#trialValues = floats(residuals.count);
    this.#trial = floats(start.length);
    this.#step = floats(start.length);
    this.#probe = floats(start.length);
    this.#correction = floats(start.length);
    residuals.evaluate(start, this.#values);
    this.objective = dot(this.#values, this.#values);
  }

  /** Builds the model at x. Returns false if the residuals or their slopes are not finite. */
  linearize(): boolean {
    return Number.isFinite(this.objective) && this.model.moveTo(this.x, this.#values);
  }

  /** Moves to a lower point. Returns false if no step, however short, finds one. */
  descend(checkpoint: () => void): boolean {
    const { model, x } = this;
    this.#radius ??= model.lengthOf(x) || Math.sqrt(this.objective);
    for (let count = 0; count < MOST_REJECTIONS; count++) {
      checkpoint();
      this.damping = model.dampingFor(this.#radius);
      model.step(this.damping, this.#step);
      const length = model.lengthOf(this.#step);
      this.#place(this.#step);
      if (areEqual(this.#trial, x)) return false;
      const predicted = model.fall(this.#step);
      const promising = predicted > 0 && (this.damping === 0 || this.#bend(length));
      if (promising) this.#residuals.evaluate(this.#trial, this.#trialValues);
      const objective = promising ? dot(this.#trialValues, this.#trialValues) : NaN;
      const agreement = (this.objective - objective) / predicted;
      if (!(agreement > AGREEMENT.fair)) this.#radius = length / 2;
      else if (agreement > AGREEMENT.good) this.#radius = Math.max(this.#radius, 2 * length);
      if (!(agreement > AGREEMENT.enough)) continue;
      x.set(this.#trial);
      this.#values.set(this.#trialValues);
      this.objective = objective;
      return true;
    }
    return false;
  }

  /** Sets the trial point to x + step, and cuts both back to the bounds. */
  #place(step: Float64Array): void {
    const { lower, upper } = this.#problem.variables;
    for (let j = 0; j < step.length; j++) {
      this.#trial[j] = Math.min(upper[j], Math.max(lower[j], this.x[j] + step[j]));
      step[j] = this.#trial[j] - this.x[j];
    }
  }

  /**
   * Bends the step to follow a curved valley. Returns false if that would change it much: such a
   * step may well lower f, but tends to land on a plateau, where a parameter has lost its effect.
   */
  #bend(length: number): boolean {
    const [probe, change, correction] = [this.#probe, this.#trialValues, this.#correction];
    addScaled(probe.fill(0), GEODESIC.probe, this.#step);
    this.#place(probe);
    this.#residuals.evaluate(this.#trial, change);
    addScaled(change, -1, this.#values);
    this.model.correction(probe, change, this.damping, correction);
    const growth = GEODESIC.probe ** -2;
    if (!(growth * this.model.lengthOf(correction) <= GEODESIC.mostShare * length)) return false;
    addScaled(this.#step, growth, correction);
    this.#place(this.#step);
    return true;
  }
}
