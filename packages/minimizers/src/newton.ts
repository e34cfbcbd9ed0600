import { checkOptions, type LinearSolver, type LineSearch, type Minimizer } from "@inset/core";
import { requirePart } from "@inset/core/internal";
import { sparseLdl } from "@inset/linalg";
import { dot, maxNorm, scatter } from "@inset/linalg/internal";
import { BoxStep } from "./box-step.js";
import { Cursor } from "./cursor.js";
import { Curvature } from "./curvature.js";
import { Decrements } from "./decrements.js";
import { type Assessment, type Descent, descend } from "./descend.js";
import { estimatedGap } from "./gap.js";
import { KktSystem } from "./kkt-system.js";
import { requireIterations } from "./options.js";
import { Regularization } from "./regularization.js";
import { SecondOrderCorrection } from "./second-order-correction.js";
import { strongWolfe } from "./strong-wolfe.js";
import { setScaled } from "./vectors.js";

/** Options of {@link newton}. */
export interface NewtonOptions {
  /** Chooses the length of each step. Default `strongWolfe()`. */
  readonly lineSearch?: LineSearch;
  /** Factors the KKT system. Default `sparseLdl()`. */
  readonly linearSolver?: LinearSolver;
  /** The most steps in one minimisation. Default 1000. */
  readonly maxIterations?: number;
}

/**
 * Projected Newton on the sparse KKT system, with the Hessian shifted until it is positive
 * definite. Large penalty weights do not spoil its steps, and it leaves saddles and maxima.
 */
export function newton(options: NewtonOptions = {}): Minimizer {
  checkOptions("newton", options, {
    lineSearch: "optional",
    linearSolver: "optional",
    maxIterations: "optional",
  });
  const { lineSearch = strongWolfe(), linearSolver = sparseLdl(), maxIterations = 1000 } = options;
  requirePart("newton.lineSearch", lineSearch, "line search");
  requirePart("newton.linearSolver", linearSolver, "linear solver");
  requireIterations("newton", maxIterations);
  return {
    name: "Newton",
    needs: "twice-differentiable",
    minimize(objective, start, { tolerance, checkpoint }) {
      const curvature = new Curvature(objective, "newton()");
      const system = new KktSystem(curvature, linearSolver, checkpoint);
      const cursor = new Cursor(objective, start);
      const descent = new NewtonDescent(cursor, curvature, system, lineSearch);
      return descend(cursor, descent, { tolerance, maxIterations });
    },
  };
}

/** The least shift keeps a step along a flat direction within this many units. */
const LONGEST_STEP = 1e4;
/** The square of a gradient this small is lost. */
const UNDERFLOW = 1e-150;
/** A step cut to less than this shows that the model was wrong. */
const SHORTENED = 0.5;
const INVERSE_ITERATIONS = 30;

class NewtonDescent implements Descent {
  readonly patience = 4;
  readonly #cursor: Cursor;
  readonly #curvature: Curvature;
  readonly #system: KktSystem;
  readonly #lineSearch: LineSearch;
  readonly #plan: BoxStep;
  readonly #correction: SecondOrderCorrection;
  readonly #vector: Float64Array;
  readonly #product: Float64Array;
  readonly #regularization = new Regularization();
  readonly #decrements: Decrements;
  /** Whether the last step fell clearly more or less than its model said. */
  #surprised = false;

  constructor(cursor: Cursor, curvature: Curvature, system: KktSystem, lineSearch: LineSearch) {
    this.#cursor = cursor;
    this.#curvature = curvature;
    this.#system = system;
    this.#lineSearch = lineSearch;
    this.#plan = new BoxStep(cursor, curvature);
    this.#decrements = new Decrements(cursor, curvature);
    this.#correction = new SecondOrderCorrection(cursor, curvature, system);
    this.#vector = new Float64Array(cursor.held.length);
    this.#product = new Float64Array(cursor.held.length);
  }

  assess(): Assessment {
    const { x } = this.#cursor.here;
    this.#curvature.moveTo(x);
    for (let j = 0; j < x.length; j++) this.#system.units[j] = Math.max(1, Math.abs(x[j]));
    this.#regularization.begin(this.#leastRegularization());
    this.#plan.plan((vector, held) => this.#solveFace(vector, held));
    // The shift leaves this much of the gradient unexplained, and the decrement blind to it.
    this.#system.weigh(this.#plan.step, -this.#regularization.value, this.#vector);
    return { estimate: this.#decrements.estimate(this.#plan.decrement, this.#vector) };
  }

  step(): boolean {
    const cursor = this.#cursor;
    const { step, change, decrement } = this.#plan;
    const before = cursor.here.value;
    const correction = this.#surprised ? this.#correction.of(step) : undefined;
    const length =
      cursor.search(step, this.#lineSearch, correction) ||
      (correction && cursor.search(step, this.#lineSearch));
    const miss = Math.abs(cursor.here.value - before - change);
    this.#surprised = miss > cursor.rounding + (correction ? 1e-3 : 0.1) * Math.abs(change);
    this.#regularization.review((-2 * change) / decrement);
    if (length && length < SHORTENED && decrement > cursor.rounding) this.#decrements.forget();
    if (length || this.#regularization.release()) return true;
    // A step that is lost in the rounding confirms its decrement, as the next assessment will say.
    return !this.#decrements.settled && decrement > 0 && decrement <= cursor.rounding;
  }

  escape(): boolean {
    const cursor = this.#cursor;
    if (!this.#regularization.raised && estimatedGap(cursor, cursor.here.gradient) > 0)
      return false;
    this.#decrements.forget();
    return this.#findSoftestDirection() <= 0 && cursor.probe(this.#vector);
  }

  #leastRegularization(): number {
    const { here, held } = this.#cursor;
    let steepest = 0;
    for (let j = 0; j < held.length; j++) {
      if (!held[j])
        steepest = Math.max(steepest, Math.abs(here.gradient[j]) * this.#system.units[j]);
    }
    return (steepest || Number.EPSILON) / LONGEST_STEP;
  }

  /** Raises δ until the inertia is right and the step goes downhill. */
  #solveFace(vector: Float64Array, held: Uint8Array): void {
    const downhill = this.#vector;
    downhill.set(vector);
    this.#system.load(held);
    this.#regularization.correct((delta) => {
      if (!this.#system.factor(delta)) return false;
      this.#system.solve(vector);
      if (dot(vector, downhill) > 0 || maxNorm(downhill) < UNDERFLOW) return true;
      vector.set(downhill);
      return false;
    });
  }

  /** Inverse iteration, with δ just above the lowest eigenvalue's size. Returns the curvature. */
  #findSoftestDirection(): number {
    const vector = this.#vector;
    const system = this.#system;
    system.load(this.#cursor.held);
    const least = this.#leastRegularization();
    let [low, high] = [least, Math.max(least, this.#regularization.value)];
    while (high > 1.5 * low && high < Infinity) {
      const middle = Math.sqrt(low) * Math.sqrt(high) || high / 2;
      if (system.factor(middle)) high = middle;
      else low = middle;
    }
    system.factor(1.1 * high);
    scatter(vector);
    let curvature = Infinity;
    for (let round = 0; round < INVERSE_ITERATIONS && (round < 3 || curvature > 0); round++) {
      system.weigh(vector, 1, vector);
      system.solve(vector);
      setScaled(vector, 1 / maxNorm(vector), vector);
      curvature = this.#curvature.multiply(vector, this.#product);
    }
    return curvature;
  }
}
