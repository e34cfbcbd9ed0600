/** Wächter and Biegler (2006), Algorithm IC: δ grows fast at first, and slowly once its size is known. */
const GROWTH = { first: 100, later: 8 };
/** The next search starts this far below the last δ, so that δ can fall again. */
const RELIEF = 3;

/** The values that δ may take. */
export interface RegularizationRange {
  /** Tried first. It may be 0. */
  readonly least: number;
  /** Tried next, unless an earlier search gives a better guess. */
  readonly first: number;
  /** Ends the search, whatever the inertia. */
  readonly most: number;
}

/** Finds the δ for which H + δI has the inertia of a minimum, and remembers it as a guess. */
export class InertiaCorrection {
  /** The last δ that had to be raised, or 0. */
  guess = 0;

  /** The first δ of a rising series that is enough. The last call of `isEnough` is with that δ. */
  find({ least, first, most }: RegularizationRange, isEnough: (delta: number) => boolean): number {
    if (isEnough(least)) return least;
    const growth = this.guess > 0 ? GROWTH.later : GROWTH.first;
    let delta = Math.max(this.guess / RELIEF || first, GROWTH.later * least);
    while (!isEnough(delta) && delta < most) delta *= growth;
    if (delta < Infinity) this.guess = delta;
    return delta;
  }
}
