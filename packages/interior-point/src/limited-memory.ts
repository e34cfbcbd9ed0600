import type { Hessian, Problem, SparsePattern } from "@inset/core";
import { floats, ints } from "@inset/core/internal";
import { addScaled, dot } from "@inset/linalg/internal";

/** The pairs kept. Nocedal and Wright (2006), section 7.2, advise 3 to 20. */
const MEMORY = 6;
/** A step whose cosine with the change of the gradient is below this shows no positive curvature. */
const LEAST_COSINE = 1e-8;
/** Along such a step, the model keeps this share of its curvature, as in Powell's damping. */
const DAMPING = 0.2;
/** No entry of the diagonal falls below this share of the curvature along the last step. */
const LEAST_SHARE = 1e-8;
/** The Hessian counts as diagonal while the last two steps contradict that by less than this. */
const COUPLING = 0.3;

/** The first derivatives at the point, which their owner keeps up to date. */
interface FirstDerivatives {
  readonly gradient: Float64Array;
  readonly jacobian: Float64Array;
}

/** A step s, and the change y of the Lagrangian's gradient over it. */
interface Pair {
  readonly step: Float64Array;
  readonly change: Float64Array;
}

/**
 * The limited-memory BFGS model of the Lagrangian's Hessian, B = D + Σ (bᵢbᵢᵀ − aᵢaᵢᵀ), unrolled as
 * in Nocedal and Wright (2006), procedure 7.6. As a `Hessian` it is the diagonal D alone.
 */
export class LimitedMemoryBfgs implements Hessian {
  readonly learned = true;
  readonly pattern: SparsePattern;
  /** The vectors b and a of each pair, one after another. Those not in use are 0. */
  readonly vectors: Float64Array;
  /** The sign of each vector's term. */
  readonly signs = floats(2 * MEMORY).map((_, index) => (index % 2 === 0 ? 1 : -1));
  readonly #terms: Float64Array[];
  readonly #problem: Problem<unknown>;
  readonly #current: FirstDerivatives;
  readonly #previous: FirstDerivatives & { readonly x: Float64Array };
  readonly #diagonal: Float64Array;
  /** The diagonal of the BFGS updates, which the secants of single variables never touch. */
  readonly #updated: Float64Array;
  readonly #pairs: Pair[] = [];
  #spare: Pair | undefined;
  #objectiveWeight = NaN;

  constructor(problem: Problem<unknown>, current: FirstDerivatives) {
    const n = current.gradient.length;
    const indices = ints(n + 1).map((_, index) => index);
    this.pattern = { rowStarts: indices, columns: indices.subarray(0, n) };
    this.vectors = floats(2 * MEMORY * n);
    this.#terms = Array.from(this.signs, (_, k) => this.vectors.subarray(k * n, (k + 1) * n));
    this.#problem = problem;
    this.#current = current;
    this.#previous = { x: floats(n), gradient: floats(n), jacobian: current.jacobian.slice() };
    this.#diagonal = floats(n);
    this.#updated = floats(n);
  }

  /** Learns from the step to x, and writes D. Another weight means another function: it forgets. */
  evaluate(x: Float64Array, objectiveWeight: number, y: Float64Array, values: Float64Array): void {
    if (objectiveWeight === this.#objectiveWeight) this.#learn(this.#pairTo(x, y));
    else {
      this.#objectiveWeight = objectiveWeight;
      this.#pairs.length = 0;
      this.#diagonal.fill(1);
      this.#updated.fill(1);
      this.vectors.fill(0);
    }
    this.#previous.x.set(x);
    this.#previous.gradient.set(this.#current.gradient);
    this.#previous.jacobian.set(this.#current.jacobian);
    values.set(this.#diagonal);
  }

  #pairTo(x: Float64Array, multipliers: Float64Array): Pair {
    this.#spare ??= { step: floats(x.length), change: floats(x.length) };
    const { step, change } = this.#spare;
    const { gradient, jacobian } = this.#current;
    const previous = this.#previous;
    const { rowStarts, columns } = this.#problem.jacobian;
    for (let j = 0; j < x.length; j++) {
      step[j] = x[j] - previous.x[j];
      change[j] = this.#objectiveWeight * (gradient[j] - previous.gradient[j]);
    }
    for (let i = 0; i < multipliers.length; i++) {
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        change[columns[k]] += multipliers[i] * (jacobian[k] - previous.jacobian[k]);
      }
    }
    return this.#spare;
  }

  #learn(pair: Pair): void {
    const { step, change } = pair;
    const pairs = this.#pairs;
    const [length, response] = [Math.sqrt(dot(step, step)), Math.sqrt(dot(change, change))];
    if (!(length > 0 && length * response < Infinity)) return;
    if (dot(step, change) > LEAST_COSINE * length * response) this.#updateDiagonal(pair);
    else {
      this.#multiply(step, change, pairs.length);
      for (let j = 0; j < change.length; j++) change[j] *= DAMPING;
    }
    pairs.push(pair);
    this.#spare = pairs.length > MEMORY ? pairs.shift() : undefined;
    this.#unroll();
  }

  /**
   * Variables differ in curvature by more than a few pairs can learn, so D is not a multiple of I.
   * It takes each variable's own secant where the function seems separable, and otherwise the
   * scaled diagonal of the BFGS update, after Gilbert and Lemaréchal (1989).
   */
  #updateDiagonal(pair: Pair): void {
    const { step, change } = pair;
    const diagonal = this.#updated;
    const observed = dot(step, change);
    const least = (LEAST_SHARE * observed) / dot(step, step);
    let [predicted, inverse] = [0, 0];
    for (let j = 0; j < step.length; j++) {
      predicted += diagonal[j] * step[j] ** 2;
      inverse += change[j] ** 2 / diagonal[j];
    }
    // The geometric mean of the two classical scalings, sᵀy/sᵀDs and yᵀD⁻¹y/sᵀy.
    const scale = Math.sqrt(inverse / predicted);
    for (let j = 0; j < step.length; j++) {
      const kept = scale * diagonal[j] * (1 - (diagonal[j] * step[j] ** 2) / predicted);
      diagonal[j] = Math.max(least, kept + change[j] ** 2 / observed);
    }
    this.#diagonal.set(diagonal);
    const last = this.#pairs.at(-1);
    if (!last || !seemSeparable(last, pair)) return;
    for (let j = 0; j < step.length; j++) {
      const secant = change[j] / step[j];
      if (secant > 0 && secant < Infinity) this.#diagonal[j] = Math.max(least, secant);
    }
  }

  /** b = y/√(sᵀy) and a = Bs/√(sᵀBs), where B is the model of the pairs before. */
  #unroll(): void {
    this.#pairs.forEach(({ step, change }, index) => {
      const [gain, loss] = [this.#terms[2 * index], this.#terms[2 * index + 1]];
      this.#multiply(step, loss, index);
      const [up, down] = [dot(step, change) ** -0.5, dot(step, loss) ** -0.5];
      const isUsable = Number.isFinite(up + down);
      for (let j = 0; j < step.length; j++) {
        gain[j] = isUsable ? up * change[j] : 0;
        loss[j] = isUsable ? down * loss[j] : 0;
      }
    });
  }

  /** Writes B·v, for the model of the first `count` pairs. */
  #multiply(v: Float64Array, product: Float64Array, count: number): void {
    for (let j = 0; j < v.length; j++) product[j] = this.#diagonal[j] * v[j];
    for (let k = 0; k < 2 * count; k++) {
      addScaled(product, this.signs[k] * dot(this.#terms[k], v), this.#terms[k]);
    }
  }
}

/** A diagonal Hessian gives each variable the same secant y/s over both steps. */
function seemSeparable(first: Pair, second: Pair): boolean {
  let [difference, size] = [0, 0];
  for (let j = 0; j < first.step.length; j++) {
    const [a, b] = [first.change[j] * second.step[j], second.change[j] * first.step[j]];
    difference += Math.abs(a - b);
    size += Math.abs(a) + Math.abs(b);
  }
  return difference < COUPLING * size;
}
