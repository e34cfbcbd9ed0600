/** What is known at one point of a line. */
export interface LinePoint {
  /** How far along the line it is. */
  readonly step: number;
  /**
   * The value there less the value at step 0, or Infinity outside the function's domain. A change
   * too small to show in the values is worked out from the slopes, so it keeps its sign.
   */
  readonly change: number;
  /** The derivative along the line, or NaN outside the domain. */
  readonly slope: number;
}

/** A function along a downhill direction, scaled so that the step 1 is a good first guess. */
export interface Line {
  /** The derivative at step 0, which is negative. */
  readonly slope: number;
  /** The longest step allowed. It is positive, and may be below 1. */
  readonly limit: number;
  /** Steps that differ by less than this lead to the same point, after rounding. */
  readonly resolution: number;
  /** Evaluates the function at a step in (0, limit]. */
  at(step: number): LinePoint;
}

/** Chooses how far a minimizer goes along a direction. */
export interface LineSearch {
  /** Shown in messages and reports. */
  readonly name: string;
  /** Returns a step whose change is negative, or 0 when it finds none. */
  search(line: Line): number;
}
