import { floats } from "@inset/core/internal";
import type { State } from "./state.js";

/** A step in all the unknowns. */
export class Direction {
  /** In w = (x, s). */
  readonly w: Float64Array;
  /** In y. */
  readonly multipliers: Float64Array;
  /** In z. */
  readonly sideMultipliers: Float64Array;
  /** The length at which the first distance would reach 0. */
  primalReach = Infinity;
  /** The length at which the first z would reach 0. */
  dualReach = Infinity;
  /** How far the linear solve fell short of its tolerance; at most 1 if it met it. */
  inaccuracy = 0;

  constructor({ n, m, sides }: State) {
    this.w = floats(n + m);
    this.multipliers = floats(m);
    this.sideMultipliers = floats(sides.count);
  }

  /** Given the step in w, finds the step in z that aims each distance·z at its target. */
  complete({ sides, position, sideMultipliers }: State, targets: Float64Array): void {
    const { count, owners, signs } = sides;
    let primalRate = 0;
    let dualRate = 0;
    for (let k = 0; k < count; k++) {
      const z = sideMultipliers[k];
      const inverse = 1 / position.distances[k];
      const approach = -signs[k] * this.w[owners[k]] * inverse;
      const change = targets[k] * inverse - z + z * approach;
      this.sideMultipliers[k] = change;
      if (approach > primalRate) primalRate = approach;
      if (-change > dualRate * z) dualRate = -change / z;
    }
    this.primalReach = 1 / primalRate;
    this.dualReach = 1 / dualRate;
  }
}
