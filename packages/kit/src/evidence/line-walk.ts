import type { BetterPoint, Box } from "@inset/core";
import { floats } from "@inset/core/internal";

/** The steps, as shares of a variable's size, between which a line is searched closely. */
export const CLOSE = { from: 0.1, to: 30 };
/** The factor from one step to the next: short of that range, within it and beyond it. */
const GROWTH = { near: 8, close: 1.5, far: 1e3 };
/** A line that has shown no fall by this step has a slope that doubles cannot tell from 0. */
const FLAT_REACH = 1e20;
const BISECTIONS = 6;

/** A function of the point, which is Infinity where a walk may not go. */
export type Measure = (point: Float64Array) => number;

/** The first and the longest step of a walk. */
type Steps = Record<"from" | "to", number>;

/** Walks from one point along lines, with growing steps, for as long as nothing rises by ε. */
export class LineWalk {
  /** The unit in which each variable's steps are measured. */
  readonly sizes: Float64Array;
  readonly #box: Box;
  readonly #origin: Float64Array;
  readonly #epsilon: number;
  readonly #point: Float64Array;

  constructor(box: Box, origin: Float64Array, epsilon: number) {
    this.#box = box;
    this.#origin = origin;
    this.#epsilon = epsilon;
    this.#point = floats(origin.length);
    this.sizes = floats(origin.length);
    for (let j = 0; j < origin.length; j++) {
      this.sizes[j] = Math.min(Math.max(1, Math.abs(origin[j])), box.upper[j] - box.lower[j]);
    }
  }

  /** The point a step along a direction, within the box. The array is reused. */
  at(direction: Float64Array, step: number): Float64Array {
    const { lower, upper } = this.#box;
    const point = this.#point;
    for (let j = 0; j < point.length; j++) {
      const value = this.#origin[j] + step * direction[j] * this.sizes[j];
      point[j] = Math.min(upper[j], Math.max(lower[j], value));
    }
    return point;
  }

  /** The lowest point of the first line that falls by more than ε. */
  search(measure: Measure, lines: readonly Float64Array[], steps: Steps): BetterPoint | undefined {
    const start = measure(this.#origin);
    for (const direction of lines) {
      const best = this.#follow((point) => start - measure(point), direction, steps);
      if (best.fall > this.#epsilon + 4 * Number.EPSILON * Math.abs(start)) return best;
    }
    return undefined;
  }

  #follow(fallAt: Measure, direction: Float64Array, { from, to }: Steps): BetterPoint {
    const { lower, upper } = this.#box;
    let best: BetterPoint = { x: this.#origin, fall: 0 };
    const goesOn = (step: number) => {
      const point = this.at(direction, step);
      const fall = fallAt(point);
      if (fall > best.fall) best = { x: point.slice(), fall };
      const isFree = (share: number, j: number) =>
        share !== 0 && point[j] !== (share > 0 ? upper[j] : lower[j]);
      if (!direction.some(isFree)) return false;
      if (step <= CLOSE.to) return fall >= best.fall - this.#epsilon;
      return fall >= best.fall && (fall > 0 || step < FLAT_REACH);
    };
    let [level, step] = [0, from];
    for (; step <= to && goesOn(step); step *= growthAt(step)) level = step;
    // One long step can leap from a plateau right over the valley beside it.
    for (let round = 0; round < BISECTIONS && level >= CLOSE.from && step <= to; round++) {
      const middle = (level + step) / 2;
      if (goesOn(middle)) level = middle;
      else step = middle;
    }
    return best;
  }
}

function growthAt(step: number): number {
  if (step < CLOSE.from) return GROWTH.near;
  return step < CLOSE.to ? GROWTH.close : GROWTH.far;
}
