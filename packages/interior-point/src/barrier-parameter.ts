import type { Task } from "@inset/core";
import { dot } from "@inset/linalg/internal";
import type { PrimalDualIterate } from "./iterate.js";
import type { Aim } from "./kkt-system.js";

/** The share of ε that the barrier may take at the end. Less would only cost accuracy. */
const FINAL_SHARE = { first: 0.1, least: 1e-5, factor: 100 };

/**
 * Owns τ. The rest of the method speaks of μ, the average z·d on the central path for τ, which has
 * the objective's units whatever the barrier. For the logarithm the two are the same.
 */
export class BarrierParameter {
  readonly #iterate: PrimalDualIterate;
  readonly #task: Task;
  #tau = 0;
  #finalShare = FINAL_SHARE.first;

  constructor(iterate: PrimalDualIterate, task: Task) {
    this.#iterate = iterate;
    this.#task = task;
  }

  get tau(): number {
    return this.#tau;
  }

  get mu(): number {
    return this.#tau * this.#iterate.point.muOverTau;
  }

  set mu(value: number) {
    this.#tau = value / this.#iterate.point.muOverTau;
  }

  /** The μ at which the barrier takes its final share of ε. */
  get least(): number {
    const { bounds, barrier, point } = this.#iterate;
    const terms = bounds.count + dot(barrier.damping, point.distances) / point.muOverTau;
    return (this.#finalShare * this.#task.epsilon(point.objective)) / Math.max(1, terms);
  }

  /** Lets μ fall further. */
  lowerLeast(): void {
    this.#finalShare = Math.max(FINAL_SHARE.least, this.#finalShare / FINAL_SHARE.factor);
  }

  aim(forcing?: number, targets?: Float64Array): Aim {
    return { parameter: this.#tau, complementarity: this.mu, forcing, targets };
  }
}
