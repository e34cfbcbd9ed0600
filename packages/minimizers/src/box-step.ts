import { dot } from "@inset/linalg/internal";
import type { Cursor } from "./cursor.js";
import type { Curvature } from "./curvature.js";
import { clamp, dropHeld, longestStep, setScaled } from "./vectors.js";

/** A shorter step is lost in rounding. */
const SHORTEST = 1e-20;
/** The share of the predicted fall that a projected step must gain. */
const ARMIJO = 0.1;

/** Replaces a downhill gradient with a step that minimises the model over the free variables. */
export type FaceSolver = (vector: Float64Array, held: Uint8Array) => void;

/** Faces to visit for one step, once the model has fallen at all. */
const MAX_FACES = 4;
/** A step that keeps this share of its decrease when cut at the bounds needs no further face. */
const ENOUGH = 0.5;

/**
 * Lowers the quadratic model of the function within the box. Cutting a Newton step at the bounds
 * can ruin it when the weights are large, so the variables that arrive at a bound are held there
 * and the rest are solved for again.
 */
export class BoxStep {
  /** The step from the current point. */
  readonly step: Float64Array;
  /** The model's change over the step. */
  change = 0;
  /** The fall along the first face's step by its first slope, were there no bounds in the way. */
  decrement = 0;
  readonly #cursor: Cursor;
  readonly #curvature: Curvature;
  readonly #held: Uint8Array;
  readonly #gradient: Float64Array;
  readonly #direction: Float64Array;
  readonly #move: Float64Array;
  readonly #product: Float64Array;

  constructor(cursor: Cursor, curvature: Curvature) {
    const n = cursor.held.length;
    this.#cursor = cursor;
    this.#curvature = curvature;
    this.step = new Float64Array(n);
    this.#held = new Uint8Array(n);
    this.#gradient = new Float64Array(n);
    this.#direction = new Float64Array(n);
    this.#move = new Float64Array(n);
    this.#product = new Float64Array(n);
  }

  /** Finds the step. */
  plan(solve: FaceSolver): void {
    const direction = this.#direction;
    this.step.fill(0);
    this.change = 0;
    this.#held.set(this.#cursor.held);
    this.#gradient.set(this.#cursor.here.gradient);
    for (let face = 0; face < MAX_FACES || this.change === 0; face++) {
      setScaled(direction, -1, this.#gradient);
      dropHeld(direction, this.#held);
      solve(direction, this.#held);
      const decrement = -dot(this.#gradient, direction);
      if (face === 0) this.decrement = decrement;
      if (!(decrement > 0 && decrement < Infinity)) return;
      const arrivals = this.#advance(this.#searchPath(decrement));
      if (arrivals === 0 || -this.change >= (ENOUGH * this.decrement) / 2) return;
    }
  }

  /** Backtracks along the path that bends at the bounds, at most to its first breakpoint. */
  #searchPath(decrement: number): number {
    const breakpoint = longestStep(this.step, this.#direction, this.#cursor.stepBounds);
    let length = 1;
    for (; length > breakpoint && length > SHORTEST; length /= 4) {
      if (this.#tryLength(length) <= -ARMIJO * length * decrement) return length;
    }
    return Math.min(1, breakpoint * (1 + 4 * Number.EPSILON));
  }

  /** The model's change over this much of the path. */
  #tryLength(length: number): number {
    const { step } = this;
    const move = this.#move;
    const { lower, upper } = this.#cursor.stepBounds;
    for (let j = 0; j < step.length; j++) {
      move[j] = clamp(length * this.#direction[j], lower[j] - step[j], upper[j] - step[j]);
    }
    return dot(this.#gradient, move) + this.#curvature.multiply(move, this.#product) / 2;
  }

  /** Adds this much of the path to the step, and counts the variables that it brings to a bound. */
  #advance(length: number): number {
    const { step } = this;
    const direction = this.#direction;
    const { lower, upper } = this.#cursor.stepBounds;
    this.change += this.#tryLength(length);
    let arrivals = 0;
    for (let j = 0; j < step.length; j++) {
      this.#gradient[j] += this.#product[j];
      if (direction[j] === 0) continue;
      const bound = direction[j] < 0 ? lower[j] : upper[j];
      if (this.#move[j] === bound - step[j]) {
        step[j] = bound;
        this.#held[j] = 1;
        arrivals++;
      } else step[j] += this.#move[j];
    }
    return arrivals;
  }
}
