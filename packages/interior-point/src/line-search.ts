import type {
  AcceptanceTest,
  Measures,
  SearchOrigin,
  StepAcceptance,
  TrialStep,
} from "@inset/core";
import { floats } from "@inset/core/internal";
import { dot, maxNorm } from "@inset/linalg/internal";
import type { Context } from "./context.js";
import { Direction, type StepLengths } from "./direction.js";
import type { PrimalPoint } from "./primal-point.js";

/** The share of the way to the boundary that a step may go: 1 − μ, within this range. */
const FRACTION_TO_BOUNDARY = { least: 0.99, most: 1 - 1e-9 };
/** θ_max in Wächter and Biegler (2006), as a multiple of the scale of the violation. */
const LARGEST_VIOLATION = 1e4;
/** Beyond that scale, a step that multiplies the violation by more has left its linear model behind. */
const VIOLATION_GROWTH = 100;
/** Far out, the constraints' rounding errors are this share of the point. */
const REMOTE_ROUNDING = 1e-14;
/** A rise in φ by this many times its size, or `leastSize`, is refused whatever else it gains. */
const LARGEST_RISE = { sizes: 1e5, leastSize: 10 };
/** A rise in φ is noise up to this many rounding errors, this share of ε and so many deviations. */
const NOISE = { roundings: 10, epsilon: 1e-5, deviations: 4 };
/** The share of ε for a black box, whose slopes near a kink are those of a smoothed function. */
const BLACK_BOX_EPSILON = 0.1;
/** Their p_max and κ_soc: second-order corrections go on while each lowers the violation. */
const CORRECTIONS = { most: 4, gain: 0.99 };
const SHORTEST_LENGTH = 1e-8;
const MOST_HALVINGS = 50;

/** A step that a search took. */
export interface AcceptedStep extends StepLengths {
  /** The derivative of φ along it. */
  readonly slope: number;
}

/** Backtracking with second-order corrections. A `StepAcceptance` judges its trials. */
export class BacktrackingSearch {
  readonly #context: Context;
  readonly #acceptance: StepAcceptance;
  #test: AcceptanceTest | undefined;
  /** The violation at the first search, but at least 1. */
  #scale = 0;
  #refused: TrialStep | undefined;
  #correction: { direction: Direction; residuals: Float64Array } | undefined;

  constructor(context: Context, acceptance: StepAcceptance) {
    this.#context = context;
    this.#acceptance = acceptance;
  }

  /** The judge of the present barrier problem. */
  get test(): AcceptanceTest {
    this.#scale ||= Math.max(1, this.#context.iterate.violation());
    this.#test ??= this.#acceptance.prepare(this.#scale);
    return this.#test;
  }

  /** Forgets earlier steps, whose φ was another function. */
  reset(): void {
    this.#test = undefined;
  }

  measure(point: PrimalPoint): Measures {
    const { iterate, parameter } = this.#context;
    const objective = point.objective + parameter.tau * point.barrier;
    return { violation: iterate.violation(point), objective };
  }

  /** Moves along the direction, unless no length is acceptable. */
  search(direction: Direction): AcceptedStep | undefined {
    const { iterate, task } = this.#context;
    const search = this.#originOf(direction);
    const shortest = this.test.shortestLength?.(search) ?? SHORTEST_LENGTH;
    this.#refused = undefined;
    let length = this.#longest(direction.primalLimit);
    for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      if (iterate.trial.moveTo(iterate.point.w, direction.w, length)) {
        const taken =
          this.#take(search, length, direction) ??
          (iterate.trial.resetSlacks() ? this.#take(search, length, direction) : undefined) ??
          (halvings === 0 ? this.#correct(search, length) : undefined);
        if (taken) return taken;
      }
      task.checkpoint();
      length /= 2;
      if (length < shortest) break;
    }
    return undefined;
  }

  #originOf({ w }: Direction): SearchOrigin {
    const { iterate, parameter, task } = this.#context;
    const { point } = iterate;
    const origin = this.measure(point);
    return {
      origin,
      slope: dot(iterate.gradient, w) + parameter.tau * point.barrierSlope(w),
      noise:
        NOISE.roundings * Number.EPSILON * Math.abs(origin.objective) +
        (task.noise ? BLACK_BOX_EPSILON : NOISE.epsilon) * task.epsilon(point.objective) +
        NOISE.deviations * (task.noise?.() ?? 0),
    };
  }

  #longest(limit: number): number {
    const { least, most } = FRACTION_TO_BOUNDARY;
    return Math.min(1, Math.min(most, Math.max(least, 1 - this.#context.parameter.mu)) * limit);
  }

  /** Takes the trial if it is good enough for a step of the `planned` length. */
  #take(
    search: SearchOrigin,
    planned: number,
    direction: Direction,
    length = planned,
  ): AcceptedStep | undefined {
    const { iterate } = this.#context;
    const { origin, slope, noise } = search;
    const step = { origin, slope, noise, length: planned, trial: this.measure(iterate.trial) };
    if (this.#isWild(step)) return undefined;
    if (!this.test.accepts(step)) {
      this.#refused = step;
      return undefined;
    }
    if (!iterate.acceptTrial()) return undefined;
    this.test.record(step, this.#refused);
    const dualStep = this.#longest(direction.dualLimit);
    iterate.moveMultipliers(direction, length, dualStep);
    return { primalStep: planned, dualStep, slope };
  }

  #isWild({ origin, trial }: TrialStep): boolean {
    const growth = Math.max(1, REMOTE_ROUNDING * maxNorm(this.#context.iterate.trial.x));
    const size = Math.max(LARGEST_RISE.leastSize, Math.abs(origin.objective));
    const scale = this.#scale * growth;
    const isTame =
      trial.violation <= LARGEST_VIOLATION * scale &&
      trial.violation <= Math.max(scale, VIOLATION_GROWTH * origin.violation) &&
      trial.objective - origin.objective <= LARGEST_RISE.sizes * size;
    return !isTame;
  }

  /** Second-order corrections, for a step that the curvature of the constraints spoiled. */
  #correct(search: SearchOrigin, planned: number): AcceptedStep | undefined {
    const { iterate, system, parameter } = this.#context;
    let violation = iterate.violation(iterate.trial);
    if (violation === 0 || violation < search.origin.violation) return undefined;
    this.#correction ??= { direction: new Direction(iterate), residuals: floats(iterate.m) };
    const { direction, residuals } = this.#correction;
    residuals.set(iterate.point.residuals);
    for (let round = 0, length = planned; round < CORRECTIONS.most; round++) {
      for (let i = 0; i < iterate.m; i++) {
        residuals[i] = length * residuals[i] + iterate.trial.residuals[i];
      }
      system.solve(direction, residuals, parameter.aim());
      length = this.#longest(direction.primalLimit);
      if (!iterate.trial.moveTo(iterate.point.w, direction.w, length)) return undefined;
      const taken = this.#take(search, planned, direction, length);
      if (taken) return taken;
      const next = iterate.violation(iterate.trial);
      if (next > CORRECTIONS.gain * violation) return undefined;
      violation = next;
    }
    return undefined;
  }
}
