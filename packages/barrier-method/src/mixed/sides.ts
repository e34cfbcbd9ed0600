import type { Problem } from "@inset/core";

/**
 * The finite limits on w = (x, s), where each row has a slack s that stands for its value. Side k
 * keeps the distance signs[k]·(w[owners[k]] − limits[k]) positive.
 */
export interface Sides {
  readonly count: number;
  readonly owners: Int32Array;
  /** 1 for a lower limit, −1 for an upper. */
  readonly signs: Int8Array;
  /** A row's limits move inwards when it is given a margin. */
  readonly limits: Float64Array;
  /** 1 for each entry of w that has no room to move, such as the slack of an equality. */
  readonly fixed: Uint8Array;
}

export function listSides({ variables, constraints }: Problem<unknown>): Sides {
  const size = variables.lower.length + constraints.lower.length;
  const owners = new Int32Array(2 * size);
  const signs = new Int8Array(2 * size);
  const limits = new Float64Array(2 * size);
  const fixed = new Uint8Array(size);
  let count = 0;
  let owner = 0;
  for (const { lower, upper } of [variables, constraints]) {
    for (let i = 0; i < lower.length; i++, owner++) {
      if (
        upper[i] - lower[i] <=
          8 * Number.EPSILON * Math.min(Math.abs(lower[i]), Math.abs(upper[i])) &&
        upper[i] - lower[i] < Infinity
      ) {
        fixed[owner] = 1;
        continue;
      }
      for (let sign = 1; sign >= -1; sign -= 2) {
        const limit = sign > 0 ? lower[i] : upper[i];
        if (!Number.isFinite(limit)) continue;
        owners[count] = owner;
        signs[count] = sign;
        limits[count++] = limit;
      }
    }
  }
  return { count, owners, signs, limits, fixed };
}
