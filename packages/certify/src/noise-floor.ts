import type { Problem } from "@inset/core";
import { NOISE_RESOLUTION } from "@inset/kit/internal";

/** The least gap worth seeking, in standard deviations. */
const TARGET = 2;
/** One measurement can be off by a factor of two, so the median of so many stands. */
const REMEMBERED = 5;

/** Follows the noise of a black box's objective, below which a run can show no progress. */
export class NoiseFloor {
  /** The standard deviation at the latest iterate. */
  deviation = 0;
  readonly #problem: Problem<unknown>;
  readonly #recent: number[] = [];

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

  moveTo(x: Float64Array): void {
    if (!this.#problem.noise) return;
    const recent = this.#recent;
    if (recent.push(this.#problem.noise(x)) > REMEMBERED) recent.shift();
    this.deviation = [...recent].sort((a, b) => a - b)[(recent.length - 1) >> 1];
  }
}
