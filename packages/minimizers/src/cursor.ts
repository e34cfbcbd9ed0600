import type { Box, LinePoint, LineSearch, Objective } from "@inset/core";
import { dot, maxNorm, scatter } from "@inset/linalg/internal";
import { clamp, longestStep, project, sizeOf } from "./vectors.js";

/** After a fall of this many times the noise, the noise is measured again. */
const STALE_NOISE = 1e3;
/** One search moves x by at most this many times its size, so that divergence shows in steps. */
const LONGEST_MOVE = 1e6;
/** Below about √(machine ε), curvature changes no value. */
const SHORTEST_PROBE = 1e-9;

/** A point with its value and gradient. The value is Infinity where either is undefined. */
export interface Sample {
  readonly x: Float64Array;
  readonly gradient: Float64Array;
  value: number;
}

/** The relative rounding error that every value is taken to have. */
const ROUNDING = 16 * Number.EPSILON;
/** Stands for an infinite slope that presses a variable against its bound, as √x has at 0. */
const STEEP = 1e30;
/** How far inside its bounds a start is put when the function is undefined on them. */
const NUDGE = 1e-8;

/** The value at a point of the box, with Infinity for anything that is not a finite number. */
export function valueAt(objective: Objective, x: Float64Array): number {
  const value = maxNorm(x) < Infinity ? objective.value(x) : Infinity;
  return Number.isFinite(value) ? value : Infinity;
}

/** A minimizer's place in the box. All evaluations go through it, so none leaves the box. */
export class Cursor {
  readonly objective: Objective;
  /** The current point. */
  here: Sample;
  /** The point last tried, or after a move the point just left. */
  trial: Sample;
  /** The steps from the current point that stay in the box. */
  readonly stepBounds: Box;
  /** 1 for each variable that the gradient presses against a bound. */
  readonly held: Uint8Array;
  /** The rounding error found by experiment, for values that come from cancellation. */
  #noise = 0;

  constructor(objective: Objective, start: Float64Array) {
    const vector = () => new Float64Array(start.length);
    this.objective = objective;
    this.here = { x: vector(), gradient: vector(), value: Infinity };
    this.trial = { x: start.slice(), gradient: vector(), value: Infinity };
    this.stepBounds = { lower: vector(), upper: vector() };
    this.held = new Uint8Array(start.length);
    if (this.evaluateTrial() === Infinity) this.#nudgeInside();
    this.accept();
  }

  /** Changes in the value that are smaller than this mean nothing. */
  get rounding(): number {
    return ROUNDING * Math.abs(this.here.value) + this.#noise;
  }

  /** Moves the trial point into the box, and evaluates the function there. */
  evaluateTrial(): number {
    const { trial, objective } = this;
    const { x, gradient } = trial;
    const { lower, upper } = objective.box;
    project(x, objective.box);
    trial.value = valueAt(objective, x);
    if (trial.value === Infinity) return Infinity;
    objective.gradient(x, gradient);
    for (let j = 0; j < x.length; j++) {
      if (Number.isFinite(gradient[j])) continue;
      if (lower[j] === upper[j]) gradient[j] = 0;
      else if (x[j] === (gradient[j] > 0 ? lower[j] : upper[j]) && !Number.isNaN(gradient[j])) {
        gradient[j] = Math.sign(gradient[j]) * STEEP;
      } else trial.value = Infinity;
    }
    return trial.value;
  }

  /** Tries the point a step along a direction, or along the arc t·direction + t²·correction. */
  look(direction: Float64Array, step: number, correction?: Float64Array): LinePoint {
    const { here, trial } = this;
    const { lower, upper } = this.objective.box;
    for (let j = 0; j < direction.length; j++) {
      const move = step * (correction ? direction[j] + step * correction[j] : direction[j]);
      const bound = move < 0 ? lower[j] : upper[j];
      // A step that was cut at a bound must end on it, not a rounding error short of it.
      const arrives = Math.abs(bound - here.x[j]) <= Math.abs(move) * (1 + ROUNDING);
      trial.x[j] = arrives ? bound : here.x[j] + move;
    }
    if (this.evaluateTrial() === Infinity) return { step, change: Infinity, slope: NaN };
    const turn = correction ? 2 * step * dot(trial.gradient, correction) : 0;
    const slope = dot(trial.gradient, direction) + turn;
    const change = trial.value - here.value;
    if (Math.abs(change) > this.rounding) return { step, change, slope };
    const trapezoid = (step * (dot(here.gradient, direction) + slope)) / 2;
    return { step, change: trapezoid < -2 * this.rounding ? change : trapezoid, slope };
  }

  /** Makes the trial point the current one, and says whether that is a move. */
  accept(): boolean {
    [this.here, this.trial] = [this.trial, this.here];
    const { x, gradient, value } = this.here;
    const { lower, upper } = this.objective.box;
    let moved = false;
    for (let j = 0; j < x.length; j++) {
      const below = lower[j] - x[j];
      const above = upper[j] - x[j];
      this.stepBounds.lower[j] = below;
      this.stepBounds.upper[j] = above;
      const pressed = (below === 0 && gradient[j] > 0) || (above === 0 && gradient[j] < 0);
      this.held[j] = pressed || below === above ? 1 : 0;
      moved ||= x[j] !== this.trial.x[j];
    }
    // What was measured at a much higher value says nothing about this one.
    if (this.trial.value - value > STALE_NOISE * this.#noise) this.#noise = 0;
    return moved;
  }

  /** Moves along a direction as far as a line search says. Returns the step, or 0 for no move. */
  search(direction: Float64Array, lineSearch: LineSearch, correction?: Float64Array): number {
    const slope = dot(this.here.gradient, direction);
    const limit = Math.min(
      correction ? 1 : longestStep(this.here.x, direction, this.objective.box),
      (LONGEST_MOVE * sizeOf(this.here.x)) / maxNorm(direction),
    );
    if (!(slope < 0 && slope > -Infinity && limit > 0)) return 0;
    const resolution = this.#resolution(direction);
    do {
      let latest = 0;
      const at = (step: number) => {
        latest = step;
        return this.look(direction, step, correction);
      };
      const step = lineSearch.search({ slope, limit, resolution, at });
      if (step > 0 && step !== latest) at(step);
      if (step > 0 && this.trial.value < Infinity && this.accept()) return step;
    } while (this.measureNoise());
    return 0;
  }

  /** Looks for a clearly lower value either way along a direction that has no slope to follow. */
  probe(direction: Float64Array): boolean {
    const longest = sizeOf(this.here.x) / maxNorm(direction);
    this.measureNoise();
    for (let step = longest; step > SHORTEST_PROBE * longest && step < Infinity; step /= 4) {
      for (const signed of [step, -step]) {
        this.look(direction, signed);
        if (this.trial.value < this.here.value - this.rounding) return this.accept();
      }
    }
    return false;
  }

  /** Samples the scatter of the values close by, and says whether it is more than was thought. */
  measureNoise(): boolean {
    const { here, trial } = this;
    const before = this.rounding;
    for (let seed = 0; seed < 4; seed++) {
      scatter(trial.x, seed);
      for (let j = 0; j < here.x.length; j++) {
        trial.x[j] = here.x[j] * (1 + (this.held[j] ? 0 : 4 * ROUNDING * trial.x[j]));
      }
      if (this.evaluateTrial() === Infinity) continue;
      let unexplained = trial.value - here.value;
      for (let j = 0; j < here.x.length; j++) {
        unexplained -= ((here.gradient[j] + trial.gradient[j]) / 2) * (trial.x[j] - here.x[j]);
      }
      this.#noise = Math.max(this.#noise, 4 * Math.abs(unexplained));
    }
    return this.rounding > 2 * before;
  }

  /** The step below which no variable that matters to the slope changes. */
  #resolution(direction: Float64Array): number {
    const { x } = this.here;
    const negligible = Number.EPSILON * maxNorm(direction);
    let least = Infinity;
    for (let j = 0; j < x.length; j++) {
      if (Math.abs(direction[j]) > negligible)
        least = Math.min(least, Math.abs(x[j] / direction[j]));
    }
    return (Number.EPSILON / 4) * least;
  }

  #nudgeInside(): void {
    const { x } = this.trial;
    const { lower, upper } = this.objective.box;
    for (let j = 0; j < x.length; j++) {
      const inset = NUDGE * Math.min(upper[j] - lower[j], Math.max(1, Math.abs(x[j])));
      x[j] = clamp(x[j], lower[j] + inset, upper[j] - inset);
    }
    this.evaluateTrial();
  }
}
