import type { Problem } from "@inset/core";
import { bytes, floats, ints } from "@inset/core/internal";
import { maxNorm } from "@inset/linalg/internal";

/**
 * The finite limits on w = (x, s), where each row has a slack s that stands for its value. Side k
 * keeps the distance signs[k]·(w[owners[k]] − limits[k]) positive. The variables' sides come first.
 */
export interface Sides {
  readonly count: number;
  readonly owners: Int32Array;
  /** 1 for a lower limit, −1 for an upper. */
  readonly signs: Float64Array;
  /** A row's limits move inwards when it is given a margin. */
  readonly limits: Float64Array;
  /** How far away the opposite limit is. */
  readonly widths: Float64Array;
  /**
   * The slope of a linear term in the barrier of a side that has no opposite. Without it, a
   * variable that costs nothing would be pushed out for ever.
   */
  readonly tethers: Float64Array;
  /** 1 for each entry of w that has no room to move, such as the slack of an equality. */
  readonly fixed: Uint8Array;
}

export function listSides({ variables, constraints }: Problem<unknown>): Sides {
  const size = variables.lower.length + constraints.lower.length;
  const owners = ints(2 * size);
  const signs = floats(2 * size);
  const limits = floats(2 * size);
  const widths = floats(2 * size);
  const fixed = bytes(size);
  let count = 0;
  let owner = 0;
  for (const { lower, upper } of [variables, constraints]) {
    for (let i = 0; i < lower.length; i++, owner++) {
      const width = upper[i] - lower[i];
      if (width < Infinity && width <= 8 * Number.EPSILON * Math.abs(lower[i])) {
        fixed[owner] = 1;
        continue;
      }
      for (let sign = 1; sign >= -1; sign -= 2) {
        const limit = sign > 0 ? lower[i] : upper[i];
        if (!Number.isFinite(limit)) continue;
        owners[count] = owner;
        signs[count] = sign;
        widths[count] = width;
        limits[count++] = limit;
      }
    }
  }
  return { count, owners, signs, limits, widths, tethers: floats(count), fixed };
}

/** Lets the barrier push a distance out to well beyond the size of the point w, and no further. */
export function tether({ count, widths, tethers }: Sides, w: Float64Array): void {
  const reach = 100 * Math.max(1000, maxNorm(w));
  for (let k = 0; k < count; k++) tethers[k] = widths[k] < Infinity ? 0 : 1 / reach;
}
