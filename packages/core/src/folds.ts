import type { Aggregator, AggregatorDerivatives } from "./aggregators.js";

/** The arithmetic of a penalty or a barrier: all of it but its name, smoothness and level. */
export type Fold = Pick<Aggregator, "value" | "differentiate">;

/** A function of one inequality's number. It may differ from one inequality to the next. */
export interface SeparableTerm {
  /** The term itself. */
  value(argument: number, index: number): number;
  /** Its first derivative. */
  slope(argument: number, index: number): number;
  /** Its second derivative. */
  curvature(argument: number, index: number): number;
}

/** Σ term(yᵢ) over the positive yᵢ. The others add nothing, and a NaN gives NaN. */
export function separableFold(term: SeparableTerm): Fold {
  return {
    value(point) {
      let sum = 0;
      for (let i = 0; i < point.length; i++) {
        if (!(point[i] <= 0)) sum += term.value(point[i], i);
      }
      return sum;
    },
    differentiate(point, derivatives) {
      for (let i = 0; i < point.length; i++) {
        const idle = point[i] <= 0;
        derivatives.gradient[i] = idle ? 0 : term.slope(point[i], i);
        derivatives.diagonal[i] = idle ? 0 : term.curvature(point[i], i);
      }
      derivatives.coupling = 0;
    },
  };
}

/** ‖max(0, y)‖ in the norm of an `order` from 1 to Infinity, raised to an `exponent` ≥ 1. */
export function normFold(shape: { readonly order: number; readonly exponent: number }): Fold {
  const { order, exponent } = shape;
  return {
    value: (point) => positiveNorm(point, order) ** exponent,
    differentiate(point, derivatives) {
      const { gradient, diagonal, direction } = derivatives;
      const norm = positiveNorm(point, order);
      clear(derivatives);
      if (norm === 0) return;
      const slope = exponent * norm ** (exponent - 1);
      const bend = exponent * norm ** (exponent - 2);
      if (order === Infinity) {
        const largest = point.indexOf(norm);
        gradient[largest] = slope;
        diagonal[largest] = (exponent - 1) * bend;
        return;
      }
      for (let i = 0; i < point.length; i++) {
        if (point[i] <= 0) continue;
        const share = point[i] / norm;
        direction[i] = share ** (order - 1);
        gradient[i] = slope * direction[i];
        if (order > 1) diagonal[i] = (order - 1) * bend * share ** (order - 2);
      }
      derivatives.coupling = (exponent - order) * bend;
    },
  };
}

function clear(derivatives: AggregatorDerivatives): void {
  derivatives.gradient.fill(0);
  derivatives.diagonal.fill(0);
  derivatives.direction.fill(0);
  derivatives.coupling = 0;
}

/** Divides by the largest entry first, so that no power overflows and not all underflow. */
function positiveNorm(point: Float64Array, order: number): number {
  let largest = 0;
  for (let i = 0; i < point.length; i++) largest = Math.max(largest, point[i]);
  if (largest === 0 || largest === Infinity || order === Infinity) return largest;
  let sum = 0;
  for (let i = 0; i < point.length; i++) {
    if (point[i] > 0) sum += (point[i] / largest) ** order;
  }
  return largest * sum ** (1 / order);
}
