import { type AggregatorDerivatives, type Barrier, InputError } from "@inset/core";
import { floats } from "@inset/core/internal";
import { dot, maxNorm } from "@inset/linalg/internal";
import type { Bounds } from "./bounds.js";

/** The barrier may push a distance out to this many times the size of w, or of `leastSize`. */
const PUSH = { sizes: 100, leastSize: 1000 };
/** Arguments t, over several orders of magnitude, at which a barrier's form is tested. */
const SAMPLES = [1e-3, 0.5, 7, 1e4];
const SAME = 1e-12;

/** A barrier's derivatives at the distances d, for the terms φ(d) = s(1/d). */
export interface BarrierDerivatives {
  /** ψ = −1/φ′, so that z·ψ = τ on the central path. For the logarithm, d. */
  readonly psi: Float64Array;
  /** ψ/ψ′ = −φ′/φ″, so that the barrier Hessian is Σ = z/subtangent. For the logarithm, d. */
  readonly subtangents: Float64Array;
}

/** Refuses a barrier that is not a smooth sum of terms. Says whether each term is log t. */
export function checkBarrier(barrier: Barrier): { isLogarithmic: boolean } {
  const [plain, changed] = [SAMPLES, SAMPLES.with(0, 1e5)].map((point) => {
    const derivatives = derivativesFor(point.length);
    barrier.differentiate(Float64Array.from(point), derivatives);
    return derivatives;
  });
  const agree = (a: number, b: number) => !(Math.abs(a - b) > SAME * Math.abs(b));
  const isCoupled = plain.gradient.some((slope, i) => i > 0 && !agree(changed.gradient[i], slope));
  const isRough = barrier.smoothness !== "twice-differentiable";
  if (isCoupled || plain.coupling !== 0 || isRough) {
    throw new InputError(
      `must be a twice-differentiable sum of one term for each inequality, but ${barrier.name} is not. barrierMethod takes any barrier`,
      { path: "interiorPoint.barrier" },
    );
  }
  return { isLogarithmic: SAMPLES.every((t, i) => Math.abs(t * plain.gradient[i] - 1) <= SAME) };
}

/** Σ φ(d) + damping·d over the bounds, for any separable barrier s. */
export class BarrierFunction {
  /**
   * The slope of a linear term for each bound that has no opposite (Wächter and Biegler 2006,
   * section 3.7). Without it, a variable that costs nothing would be pushed out for ever.
   */
  readonly damping: Float64Array;
  readonly #bounds: Bounds;
  /** None for the logarithm, whose closed forms are quicker and round less. */
  readonly #barrier: Barrier | undefined;
  readonly #arguments: Float64Array;
  readonly #derivatives: AggregatorDerivatives;

  constructor(bounds: Bounds, barrier: Barrier | undefined) {
    const count = barrier ? bounds.count : 0;
    this.damping = floats(bounds.count);
    this.#bounds = bounds;
    this.#barrier = barrier;
    this.#arguments = floats(count);
    this.#derivatives = derivativesFor(count);
  }

  get isLogarithmic(): boolean {
    return !this.#barrier;
  }

  value(distances: Float64Array): number {
    if (this.#barrier)
      return dot(this.damping, distances) + this.#barrier.value(this.#at(distances));
    let sum = 0;
    for (let k = 0; k < distances.length; k++) {
      sum += this.damping[k] * distances[k] - Math.log(distances[k]);
    }
    return sum;
  }

  /** Arrays for the derivatives at these distances. For the logarithm they are the distances. */
  derivativesAt(distances: Float64Array): BarrierDerivatives {
    const array = () => (this.#barrier ? floats(distances.length) : distances);
    return { psi: array(), subtangents: array() };
  }

  /** Brings the arrays from `derivativesAt` up to date. */
  differentiate(distances: Float64Array, { psi, subtangents }: BarrierDerivatives): void {
    if (!this.#barrier) return;
    const t = this.#at(distances);
    const { gradient, diagonal } = this.#derivatives;
    this.#barrier.differentiate(t, this.#derivatives);
    for (let k = 0; k < t.length; k++) {
      psi[k] = distances[k] / (gradient[k] * t[k]);
      // Where s′ underflows, the bound is too far away for its curvature to matter.
      subtangents[k] = distances[k] / (2 + ((diagonal[k] * t[k]) / gradient[k] || 0));
    }
  }

  /** Lets the barrier push a distance out to well beyond the size of w, and no further. */
  dampBeyond(w: Float64Array): void {
    const { count, widths } = this.#bounds;
    const furthest = floats(count).fill(PUSH.sizes * Math.max(PUSH.leastSize, maxNorm(w)));
    const derivatives = this.derivativesAt(furthest);
    this.differentiate(furthest, derivatives);
    for (let k = 0; k < count; k++)
      this.damping[k] = widths[k] < Infinity ? 0 : 1 / derivatives.psi[k];
  }

  #at(distances: Float64Array): Float64Array {
    for (let k = 0; k < distances.length; k++) this.#arguments[k] = 1 / distances[k];
    return this.#arguments;
  }
}

function derivativesFor(count: number): AggregatorDerivatives {
  return {
    gradient: floats(count),
    diagonal: floats(count),
    direction: floats(count),
    coupling: 0,
  };
}
