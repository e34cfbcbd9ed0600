/** The factor by which δ grows while the inertia is wrong: at first, and once its size is known. */
const FIRST_GROWTH = 100;
const GROWTH = 8;
/** A step that the bounds cut to this share of its promise is jammed, and one above this is free. */
const JAMMED = 0.1;
const FREE = 0.5;
const DAMPING_GROWTH = 10;

/**
 * Chooses δ in Hessian + δ·D. It rises for negative curvature, and also as damping: along the flat
 * directions of a nearly linear model, undamped steps run into the bounds one at a time.
 */
export class Shift {
  /** δ. */
  value = 0;
  /** Whether δ had to be raised at this point. */
  raised = false;
  /** Whether δ began above its least value. */
  #damped = false;
  /** The latest raised δ, as a guess for the next. */
  #guess = 0;
  #damping = 0;
  #relief = 1;

  /** Starts on a new point. */
  begin(least: number): void {
    this.#damped = this.#damping > least;
    this.value = Math.max(least, this.#damping, Number.MIN_VALUE);
    this.raised = false;
  }

  /** Moves on from a δ that was too small. */
  raise(): void {
    const grown = this.value * (this.#guess > 0 ? GROWTH : FIRST_GROWTH);
    this.value = this.raised ? grown : Math.max(grown, this.#guess / 4);
    this.raised = true;
  }

  /** Learns from a step that kept this share of the fall it would have had without bounds. */
  review(share: number): void {
    if (this.raised && this.value < Infinity) this.#guess = this.value;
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
