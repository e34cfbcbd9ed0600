import { Interval } from "@inset/model/intervals";

export const widthOf = (a: Interval) => a.high - a.low;
export const clamp = (value: number, a: Interval) => Math.min(a.high, Math.max(a.low, value));
/** A member of a bounded interval, near its middle. */
export const middleOf = (a: Interval) => clamp(a.low / 2 + a.high / 2, a);

/** The common part, if there is any. */
export function meet(a: Interval, b: Interval): Interval | undefined {
  if (b.low <= a.low && b.high >= a.high) return a;
  const low = Math.max(a.low, b.low);
  const high = Math.min(a.high, b.high);
  return low <= high ? new Interval(low, high) : undefined;
}
