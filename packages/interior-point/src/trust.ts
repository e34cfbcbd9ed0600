import { maxNorm } from "@inset/linalg/internal";
import type { Direction } from "./direction.js";
import type { Context } from "./stepper.js";

/**
 * The longest step, as a multiple of the size of x. Along a flat direction Newton's step can leap
 * to where the functions overflow. On a nonconvex problem, damping may lead to another optimum.
 */
const LONGEST = { convex: 10, nonconvex: 100 };
/** A step that multiplies the violation by this much went too far, even if it was accepted. */
const SPOILED = 1e3;

/** How long a step in x Newton's model is trusted for. */
export class Trust {
  readonly #context: Context;
  #radius = Infinity;

  constructor(context: Context) {
    this.#context = context;
  }

  /** The δ to add so that a direction comes within the radius: 0 if it already is. */
  dampingFor({ w }: Direction): number {
    const { state, task } = this.#context;
    const stride = maxNorm(w, state.n);
    const size = Math.max(1, maxNorm(state.position.x));
    if (state.isQuadraticProgram || stride <= Math.min(this.#radius, LONGEST.convex * size))
      return 0;
    const radius = Math.min(
      this.#radius,
      (task.isConvex() ? LONGEST.convex : LONGEST.nonconvex) * size,
    );
    return stride > radius ? maxNorm(state.imbalance, state.n) / radius : 0;
  }

  /** Learns from a step of this length, which began at this violation. */
  update({ w, primalReach }: Direction, length: number, earlierViolation: number): void {
    const { state } = this.#context;
    const stride = length * maxNorm(w, state.n);
    const keptBySearch = length / Math.min(1, primalReach);
    const spoiled = state.violation() > SPOILED * Math.max(earlierViolation, state.weight);
    if (spoiled) this.#radius = stride / 10;
    else if (keptBySearch < 0.05) this.#radius = 10 * stride;
    else if (keptBySearch > 0.9) this.#radius *= 10;
  }

  reset(): void {
    this.#radius = Infinity;
  }
}
