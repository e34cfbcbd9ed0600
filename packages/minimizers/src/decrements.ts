import type { Cursor } from "./cursor.js";
import type { Curvature } from "./curvature.js";
import { estimatedGap } from "./gap.js";

/** The most that a decrement may keep of the last, and the least that H may keep of its size. */
const CONTRACTION = 0.6;
const STEADY = 0.25;
/** In a curved valley the decrements see only as far as the next turn, hence this factor. */
const SAFETY = 100;

/**
 * Estimates the error from Newton's decrements gᵀH⁻¹g, each twice the gap of a quadratic. One alone
 * misleads wherever the curvature is about to drop: beside a barrier, where a penalty switches off,
 * or while a violated row inflates H. So they count only when they shrink and H holds steady, and
 * then the estimate rests on the sum of the geometric series that the last two begin.
 */
export class Decrements {
  /** Whether the last two were both below the rounding of the value. */
  settled = false;
  readonly #cursor: Cursor;
  readonly #curvature: Curvature;
  #previous = Infinity;
  #previousSize = 0;

  constructor(cursor: Cursor, curvature: Curvature) {
    this.#cursor = cursor;
    this.#curvature = curvature;
  }

  /** Takes the decrement at the current point, and the part of the gradient that it leaves out. */
  estimate(decrement: number, leftOut: Float64Array): number {
    const cursor = this.#cursor;
    const { hessian } = this.#curvature.values;
    let size = 0;
    for (let k = 0; k < hessian.length; k++) size += Math.abs(hessian[k]);
    const steady = size >= STEADY * this.#previousSize;
    const previous = this.#previous;
    this.#previous = decrement;
    this.#previousSize = size;
    this.settled = Math.max(decrement, previous) <= cursor.rounding;
    const firstOrder = estimatedGap(cursor, cursor.here.gradient);
    if (!(decrement > 0)) return firstOrder;
    const shrinking = steady && decrement < CONTRACTION * previous;
    const series = shrinking ? (SAFETY * previous) / (1 - decrement / previous) : Infinity;
    const secondOrder = (this.settled ? cursor.rounding : series) + estimatedGap(cursor, leftOut);
    return Math.min(secondOrder, Math.max(firstOrder, decrement));
  }

  /** Starts afresh, after a step that was not Newton's. */
  forget(): void {
    this.#previous = Infinity;
  }
}
