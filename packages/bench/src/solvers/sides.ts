import type { Box } from "@inset/solver";

/** One finite limit, as sign·(value − limit), which must be at most 0, or 0 for an equality. */
export interface Side {
  readonly index: number;
  readonly sign: 1 | -1;
  readonly limit: number;
}

/** Splits limits into the one-sided forms that peers take. */
export function sidesOf({ lower, upper }: Box): { equalities: Side[]; inequalities: Side[] } {
  const equalities: Side[] = [];
  const inequalities: Side[] = [];
  lower.forEach((least, index) => {
    if (least === upper[index]) {
      equalities.push({ index, sign: 1, limit: least });
      return;
    }
    if (least > -Infinity) inequalities.push({ index, sign: -1, limit: least });
    if (upper[index] < Infinity) inequalities.push({ index, sign: 1, limit: upper[index] });
  });
  return { equalities, inequalities };
}
