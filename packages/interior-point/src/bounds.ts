import type { Problem } from "@inset/core";
import { bytes, floats, ints } from "@inset/core/internal";

/** A range of a few rounding errors holds no interior point. */
const NO_WIDTH = 8 * Number.EPSILON;

/**
 * The finite bounds on w = (x, s), where each constraint has a slack s that stands for its value.
 * Bound k keeps the distance d = signs[k]·(w[owners[k]] − values[k]) positive. Those on x come first.
 */
export interface Bounds {
  readonly count: number;
  readonly owners: Int32Array;
  /** 1 for a lower bound, −1 for an upper. */
  readonly signs: Float64Array;
  /** `Margins` moves those of the slacks inwards. */
  readonly values: Float64Array;
  /** How far away the opposite bound is. */
  readonly widths: Float64Array;
  /** 1 for each entry of w that cannot move, such as the slack of an equality. */
  readonly fixed: Uint8Array;
}

export function listBounds({ variables, constraints }: Problem<unknown>): Bounds {
  const size = variables.lower.length + constraints.lower.length;
  const owners = ints(2 * size);
  const signs = floats(2 * size);
  const values = floats(2 * size);
  const widths = floats(2 * size);
  const fixed = bytes(size);
  let count = 0;
  let owner = 0;
  for (const { lower, upper } of [variables, constraints]) {
    for (let i = 0; i < lower.length; i++, owner++) {
      const width = upper[i] - lower[i];
      if (width < Infinity && width <= NO_WIDTH * Math.abs(lower[i])) {
        fixed[owner] = 1;
        continue;
      }
      for (let sign = 1; sign >= -1; sign -= 2) {
        const value = sign > 0 ? lower[i] : upper[i];
        if (!Number.isFinite(value)) continue;
        owners[count] = owner;
        signs[count] = sign;
        widths[count] = width;
        values[count++] = value;
      }
    }
  }
  return { count, owners, signs, values, widths, fixed };
}
