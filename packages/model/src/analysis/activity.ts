/** A row is in conflict only if it misses by this share of its size, as decimal data is rounded. */
const CONFLICT = 1e-8;

/** How far a sum can rise from the least of its finite terms before it meets its limit. */
interface Activity {
  readonly slack: number;
  readonly size: number;
  /** The number of terms that have no least value. */
  readonly unbounded: number;
}

/** With a sign of −1, the same for the negated sum. */
export function activityOf(
  ends: Float64Array,
  count: number,
  limit: number,
  sign: number,
): Activity {
  let slack = sign * limit;
  let size = Math.abs(limit);
  let unbounded = Number.isFinite(limit) ? 0 : 2;
  for (let term = 0; term < count && unbounded < 2; term++) {
    if (Number.isFinite(ends[term])) {
      slack -= sign * ends[term];
      size += Math.abs(ends[term]);
    } else unbounded++;
  }
  slack += (count + 8) * Number.EPSILON * size;
  return { slack, size, unbounded: size < Infinity ? unbounded : 2 };
}

export function isExceeded({ slack, size, unbounded }: Activity): boolean {
  return unbounded === 0 && slack < -CONFLICT * size;
}

/** The most that a term with this least value can be. */
export function impliedBound({ slack, unbounded }: Activity, least: number): number {
  if (Number.isFinite(least)) return unbounded === 0 ? least + slack : Infinity;
  return unbounded === 1 ? slack : Infinity;
}
