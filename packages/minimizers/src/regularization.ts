import { InertiaCorrection } from "@inset/linalg/internal";

/** With no earlier δ to go by, the first correction is this many times the least. */
const FIRST_CORRECTION = 100;
/** A step that the bounds cut to this share of its promise is jammed, and one above this is free. */
const JAMMED = 0.1;
const FREE = 0.5;
const DAMPING_GROWTH = 10;

/**
 * Chooses δ in Hessian + δ·D. It rises for negative curvature, and also as damping: along the flat
 * directions of a nearly linear model, undamped steps run into the bounds one at a time.
 */
export class Regularization {
  /** δ. */
  value = 0;
  /** Whether δ had to be raised at this point. */
  raised = false;
  readonly #inertia = new InertiaCorrection();
  /** Whether δ began above its least value. */
  #damped = false;
  #damping = 0;
  #relief = 1;

  /** Starts on a new point. */
  begin(least: number): void {
    this.#damped = this.#damping > least;
    this.value = Math.max(least, this.#damping, Number.MIN_VALUE);
    this.raised = false;
  }

  /** Raises δ until it is enough. */
  correct(isEnough: (delta: number) => boolean): void {
    const least = this.value;
    const range = { least, first: FIRST_CORRECTION * least, most: Infinity };
    this.value = this.#inertia.find(range, (delta) => delta === Infinity || isEnough(delta));
    this.raised ||= this.value > least;
  }

  /** Learns from a step that kept this share of the fall it would have had without bounds. */
  review(share: number): void {
    if (share < JAMMED) {
      this.#damping = DAMPING_GROWTH * this.value;
      this.#relief = 1;
    } else if (share > FREE) {
      this.#relief *= DAMPING_GROWTH;
      this.#damping /= this.#relief;
    }
  }

  /** Ends the damping, and says whether there was any. */
  release(): boolean {
    this.#damping = 0;
    return this.#damped;
  }
}
