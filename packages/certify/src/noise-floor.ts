import type { PrimalDual, Problem } from "@inset/core";
import { NOISE_RESOLUTION } from "@inset/kit/internal";

/** The least gap worth seeking, in standard deviations. */
const TARGET = 2;
/** One measurement can be off by a factor of two, so the median of so many stands. */
const REMEMBERED = 5;
/** Iterations within the noise after which a run is ended. Methods that can converge do so sooner. */
const PATIENCE = 60;

/** Follows the noise of a black box's objective, below which a run can show no progress. */
export class NoiseFloor {
  /** The standard deviation at the latest iterate. */
  deviation = 0;
  readonly #problem: Problem<unknown>;
  readonly #recent: number[] = [];
  /** The objective where the run last made progress, and the iterations since. */
  #milestone = NaN;
  #idle = 0;

  constructor(problem: Problem<unknown>) {
    this.#problem = problem;
  }

  /** The least gap that a method should aim for. */
  get target(): number {
    return TARGET * this.deviation;
  }

  /** The least gap that can be claimed, and the least fall that can refute a claim. */
  get resolution(): number {
    return NOISE_RESOLUTION * this.deviation;
  }

  /** Takes in the next iterate, and says whether noise has long been all that moves the run. */
  isIdleAt({ x, multipliers }: PrimalDual, objective: number): boolean {
    const noise = this.#problem.noise?.(x, multipliers) ?? 0;
    if (Math.abs(objective - this.#milestone) < NOISE_RESOLUTION * noise) this.#idle++;
    else [this.#milestone, this.#idle] = [objective, 0];
    return this.#idle > PATIENCE;
  }

  moveTo(x: Float64Array): void {
    if (!this.#problem.noise) return;
    const recent = this.#recent;
    if (recent.push(this.#problem.noise(x)) > REMEMBERED) recent.shift();
    this.deviation = [...recent].sort((a, b) => a - b)[(recent.length - 1) >> 1];
  }
}
