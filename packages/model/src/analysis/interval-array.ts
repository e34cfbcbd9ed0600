import { floats } from "@inset/core/internal";
import { Interval } from "./interval.js";

/** Intervals kept as plain numbers, since one object for each node would burden the collector. */
export class IntervalArray {
  private readonly ends: Float64Array;

  /** All start as 0. */
  constructor(length: number) {
    this.ends = floats(2 * length);
  }

  get(index: number): Interval {
    return new Interval(this.ends[2 * index], this.ends[2 * index + 1]);
  }

  low(index: number): number {
    return this.ends[2 * index];
  }

  high(index: number): number {
    return this.ends[2 * index + 1];
  }

  /** An end that is NaN counts as unknown. */
  setEnds(index: number, low: number, high: number): void {
    this.ends[2 * index] = low < Infinity ? low : -Infinity;
    this.ends[2 * index + 1] = high > -Infinity ? high : Infinity;
  }

  set(index: number, value: Interval): void {
    this.ends[2 * index] = value.low;
    this.ends[2 * index + 1] = value.high;
  }
}
