import type { Inertia, Pivoting } from "./types.js";

/** A pivot no larger than this, relative to the terms summed into it, is rounding noise. */
const NOISE = 1e-15;
/** The size of a lost pivot's replacement, relative to the terms summed into it. */
const REPLACEMENT = 1e-12;
/** The size of the replacement when nothing usable was summed into the pivot. */
const FLOOR = 1e-20;

/** The pivot rule that every kernel shares, and the count of signs for one factorisation. */
export class PivotRule {
  readonly #signs: Int8Array;
  readonly #quasiDefinite: boolean;
  #positive = 0;
  #negative = 0;
  #zero = 0;

  constructor({ signs, quasiDefinite }: Pivoting) {
    this.#signs = signs;
    this.#quasiDefinite = quasiDefinite;
  }

  /** The signs of the pivots settled so far. */
  get inertia(): Inertia {
    return { positive: this.#positive, negative: this.#negative, zero: this.#zero };
  }

  /**
   * Returns the pivot to use for a row of the original matrix: the computed one, or a replacement
   * if it is lost. `magnitude` is |aₖₖ| + Σ|l²d|, the size of what was summed into it.
   */
  settle(row: number, pivot: number, magnitude: number): number {
    const size = this.#quasiDefinite ? this.#signs[row] * pivot : Math.abs(pivot);
    // This is false for NaN, and for an infinite pivot, whose magnitude is infinite too.
    if (size > NOISE * magnitude) {
      if (pivot > 0) this.#positive++;
      else this.#negative++;
      return pivot;
    }
    this.#zero++;
    return (
      this.#signs[row] *
      Math.max(magnitude < Infinity ? Math.max(Math.abs(pivot), REPLACEMENT * magnitude) : 0, FLOOR)
    );
  }
}
