import { maxNorm } from "@inset/linalg/internal";
import type { Context } from "./context.js";
import type { Direction } from "./direction.js";

/**
 * The longest step, as a multiple of the size of x. Along a flat direction Newton's step can leap
 * to where the functions overflow. On a nonconvex problem, damping may lead to another optimum.
 */
const LONGEST = { convex: 10, nonconvex: 100 };
/** A step that multiplies the violation by this much went too far, even if it was accepted. */
const SPOILED = 1e3;
/** The radius moves by this factor: down if the search kept this little of a step, up if this much. */
const CHANGE = { factor: 10, poor: 0.05, good: 0.9 };

/** How long a step in x Newton's model is trusted for. */
export class TrustRadius {
  readonly #context: Context;
  #radius = Infinity;

  constructor(context: Context) {
    this.#context = context;
  }

  /** The δ to add so that a direction comes within the radius: 0 if it already is. */
  dampingFor({ w }: Direction): number {
    const { iterate, task } = this.#context;
    const stride = maxNorm(w, iterate.n);
    const size = Math.max(1, maxNorm(iterate.point.x));
    if (iterate.isQuadraticProgram || stride <= Math.min(this.#radius, LONGEST.convex * size))
      return 0;
    const radius = Math.min(
      this.#radius,
      (task.isConvex() ? LONGEST.convex : LONGEST.nonconvex) * size,
    );
    return stride > radius ? maxNorm(iterate.dualResiduals, iterate.n) / radius : 0;
  }

  /** Learns from a step of this length, which began at this violation. */
  update({ w, primalLimit }: Direction, length: number, earlierViolation: number): void {
    const { iterate, parameter } = this.#context;
    const stride = length * maxNorm(w, iterate.n);
    const keptBySearch = length / Math.min(1, primalLimit);
    const spoiled = iterate.violation() > SPOILED * Math.max(earlierViolation, parameter.mu);
    if (spoiled) this.#radius = stride / CHANGE.factor;
    else if (keptBySearch < CHANGE.poor) this.#radius = CHANGE.factor * stride;
    else if (keptBySearch > CHANGE.good) this.#radius *= CHANGE.factor;
  }

  reset(): void {
    this.#radius = Infinity;
  }
}
