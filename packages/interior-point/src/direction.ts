import { floats } from "@inset/core/internal";

/** A step in all the unknowns. */
export class Direction {
  /** In w = (x, s). */
  readonly w: Float64Array;
  /** In y. */
  readonly multipliers: Float64Array;
  /** In z. */
  readonly boundMultipliers: Float64Array;
  /** The length at which the first distance would reach 0. */
  primalLimit = Infinity;
  /** The length at which the first z would reach 0. */
  dualLimit = Infinity;
  /** How far the linear solve fell short of its tolerance; at most 1 if it met it. */
  inaccuracy = 0;

  constructor({ n, m, bounds }: { n: number; m: number; bounds: { count: number } }) {
    this.w = floats(n + m);
    this.multipliers = floats(m);
    this.boundMultipliers = floats(bounds.count);
  }
}

/** The lengths of a step that was taken. */
export interface StepLengths {
  readonly primalStep: number;
  readonly dualStep: number;
}
