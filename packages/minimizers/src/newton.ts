import type { LinearSolver, LineSearch, Minimizer } from "@inset/core";
import { sparseLdl } from "@inset/linalg";
import { Bend } from "./bend.js";
import { BoxStep } from "./box-step.js";
import { Cursor } from "./cursor.js";
import { Curvature } from "./curvature.js";
import { type Assessment, type Descent, descend } from "./descend.js";
import { estimatedGap } from "./gap.js";
import { NewtonSystem } from "./newton-system.js";
import { requireIterations, requireLineSearch } from "./options.js";
import { strongWolfe } from "./strong-wolfe.js";
import { dot, dropHeld, maxNorm, scatter, setScaled, sizeOf } from "./vectors.js";

/** Options of {@link newton}. */
export interface NewtonOptions {
  /** Chooses the length of each step. Default `strongWolfe()`. */
  readonly lineSearch?: LineSearch;
  /** Factors the expanded system. Default `sparseLdl()`. */
  readonly linearSolver?: LinearSolver;
  /** The most steps in one minimisation. Default 1000. */
  readonly maxIterations?: number;
}

/**
 * Projected Newton on the sparse expanded system, with the Hessian shifted until it is positive
 * definite. Large penalty weights do not spoil its steps, and it leaves saddles and maxima.
 */
export function newton(options: NewtonOptions = {}): Minimizer {
  const { lineSearch = strongWolfe(), linearSolver = sparseLdl(), maxIterations = 1000 } = options;
  requireLineSearch("newton", lineSearch);
  requireIterations("newton", maxIterations);
  return {
    name: "Newton",
    needs: "twice-differentiable",
    minimize(objective, start, { tolerance, checkpoint }) {
      const curvature = new Curvature(objective, "newton()");
      const system = new NewtonSystem(curvature, linearSolver, checkpoint);
      const cursor = new Cursor(objective, start);
      const descent = new NewtonDescent(cursor, curvature, system, lineSearch);
      return descend(cursor, descent, { tolerance, maxIterations });
    },
  };
}

/** The least shift keeps a step along a flat direction within this many times the point's size. */
const LONGEST_STEP = 1e6;
const SHIFT_GROWTH = 8;
const INVERSE_ITERATIONS = 30;

class NewtonDescent implements Descent {
  readonly patience = 4;
  readonly #cursor: Cursor;
  readonly #curvature: Curvature;
  readonly #system: NewtonSystem;
  readonly #lineSearch: LineSearch;
  readonly #plan: BoxStep;
  readonly #bend: Bend;
  readonly #vector: Float64Array;
  readonly #product: Float64Array;
  /** δ in the latest factorisation. */
  #shift = 0;
  /** The latest δ that had to be raised, as a first guess for the next. */
  #raisedShift = 0;
  /** Whether the least δ was too small at this point. */
  #indefinite = false;
  #previousDecrement = Infinity;
  /** Whether the last two decrements were both below the rounding of the value. */
  #settled = false;
  /** Whether the last step fell clearly more or less than its model said. */
  #surprised = false;

  constructor(cursor: Cursor, curvature: Curvature, system: NewtonSystem, lineSearch: LineSearch) {
    this.#cursor = cursor;
    this.#curvature = curvature;
    this.#system = system;
    this.#lineSearch = lineSearch;
    this.#plan = new BoxStep(cursor, curvature);
    this.#bend = new Bend(cursor, curvature, system);
    this.#vector = new Float64Array(cursor.held.length);
    this.#product = new Float64Array(cursor.held.length);
  }

  /**
   * The decrement gᵀH⁻¹g is twice the gap of a quadratic. One alone can mislead, beside a barrier
   * or where a penalty is about to switch off, so the estimate is the sum of the geometric series
   * that the last two begin.
   */
  assess(): Assessment {
    const cursor = this.#cursor;
    this.#curvature.moveTo(cursor.here.x);
    this.#indefinite = false;
    this.#shift = this.#leastShift();
    this.#plan.plan((vector, held) => this.#solveFace(vector, held));
    const { decrement } = this.#plan;
    const previous = this.#previousDecrement;
    this.#previousDecrement = decrement;
    const firstOrder = estimatedGap(cursor, cursor.here.gradient);
    if (!(decrement > 0)) return { estimate: firstOrder };
    this.#settled = Math.max(decrement, previous) <= cursor.rounding;
    if (this.#settled) return { estimate: Math.min(firstOrder, cursor.rounding) };
    const series = decrement < previous ? previous / (1 - decrement / previous) : Infinity;
    return { estimate: Math.min(series, Math.max(firstOrder, decrement)) };
  }

  step(): boolean {
    const cursor = this.#cursor;
    const { step, change, decrement } = this.#plan;
    const before = cursor.here.value;
    const bend = this.#surprised ? this.#bend.of(step) : undefined;
    const length =
      cursor.search(step, this.#lineSearch, bend) ||
      (bend && cursor.search(step, this.#lineSearch));
    const miss = Math.abs(cursor.here.value - before - change);
    this.#surprised = miss > cursor.rounding + (bend ? 1e-3 : 0.1) * Math.abs(change);
    if (length) return true;
    // A step that is lost in the rounding confirms its decrement, as the next assessment will say.
    return !this.#settled && decrement > 0 && decrement <= cursor.rounding;
  }

  escape(): boolean {
    const cursor = this.#cursor;
    if (!this.#indefinite && estimatedGap(cursor, cursor.here.gradient) > 0) return false;
    this.#previousDecrement = Infinity;
    return this.#findSoftestDirection() <= 0 && cursor.probe(this.#vector);
  }

  #leastShift(): number {
    const { here, held } = this.#cursor;
    this.#vector.set(here.gradient);
    dropHeld(this.#vector, held);
    return (maxNorm(this.#vector) || Number.EPSILON) / (LONGEST_STEP * sizeOf(here.x));
  }

  /** Raises δ until the inertia is right and the step goes downhill. */
  #solveFace(vector: Float64Array, held: Uint8Array): void {
    const downhill = this.#vector;
    downhill.set(vector);
    this.#system.load(held);
    for (let growth = 100; this.#shift < Infinity; ) {
      if (this.#system.factor(this.#shift)) {
        this.#system.solve(vector);
        if (dot(vector, downhill) > 0 || maxNorm(downhill) < 1e-150) break;
        vector.set(downhill);
      }
      if (this.#raisedShift > 0) growth = SHIFT_GROWTH;
      this.#shift = Math.max(growth * this.#shift, this.#indefinite ? 0 : this.#raisedShift / 4);
      this.#shift ||= Number.MIN_VALUE;
      this.#indefinite = true;
    }
    if (this.#indefinite && this.#shift < Infinity) this.#raisedShift = this.#shift;
  }

  /** Inverse iteration, with δ just above the lowest eigenvalue's size. Returns the curvature. */
  #findSoftestDirection(): number {
    const vector = this.#vector;
    const system = this.#system;
    system.load(this.#cursor.held);
    const least = this.#leastShift();
    let [low, high] = [least, Math.max(least, this.#shift)];
    while (high > 1.5 * low && high < Infinity) {
      const middle = Math.sqrt(low) * Math.sqrt(high) || high / 2;
      if (system.factor(middle)) high = middle;
      else low = middle;
    }
    system.factor(1.1 * high);
    scatter(vector);
    let curvature = Infinity;
    for (let round = 0; round < INVERSE_ITERATIONS && (round < 3 || curvature > 0); round++) {
      system.solve(vector);
      setScaled(vector, 1 / maxNorm(vector), vector);
      curvature = this.#curvature.multiply(vector, this.#product);
    }
    return curvature;
  }
}
