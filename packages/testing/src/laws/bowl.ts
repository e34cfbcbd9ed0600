import type { Objective } from "@inset/core";
import fc from "fast-check";
import { along, dot, magnitude, sum, uniform, vector } from "../numbers.js";
import { densePattern, lowerTrianglePattern } from "../patterns.js";

/**
 * The convex function height + Σ (aⱼdⱼ²/2 + qⱼdⱼ⁴ + kⱼ|dⱼ| + sⱼdⱼ) + (vᵀd)²/2 of d = x − optimum.
 * A slope sⱼ presses on a bound at the optimum, so the least value is `height`.
 */
export interface Bowl {
  readonly optimum: Float64Array;
  readonly height: number;
  /** a. */
  readonly curvatures: Float64Array;
  /** q. */
  readonly quartics: Float64Array;
  /** k. */
  readonly kinks: Float64Array;
  /** s. */
  readonly slopes: Float64Array;
  /** v. */
  readonly valley: Float64Array;
  /** From the optimum to the start, before that is moved into the box. */
  readonly offset: Float64Array;
}

/** Bowls in one to three variables. */
export function bowls(kinked: boolean): fc.Arbitrary<Bowl> {
  return fc.integer({ min: 1, max: 3 }).chain((size) =>
    fc.record({
      optimum: vector(uniform(-3, 3), size),
      height: uniform(-10, 10),
      curvatures: vector(magnitude(0.5, 5), size),
      quartics: vector(fc.constantFrom(0, 0.5), size),
      kinks: vector(fc.constantFrom(0, kinked ? 2 : 0), size),
      slopes: vector(fc.constantFrom(0, 0, 1, -1), size),
      valley: vector(uniform(-1, 1), size),
      offset: vector(uniform(-2, 2), size),
    }),
  );
}

/** The start, within the box. */
export function startOf({ optimum, offset, slopes }: Bowl): Float64Array {
  return optimum.map((value, j) => value + (slopes[j] * offset[j] < 0 ? -offset[j] : offset[j]));
}

/** The bowl as a minimizer sees it. */
export function objectiveOf(bowl: Bowl): Objective {
  const { optimum, height, curvatures, quartics, kinks, slopes, valley } = bowl;
  const size = optimum.length;
  const hessian = lowerTrianglePattern(size);
  return {
    box: {
      lower: optimum.map((value, j) => (slopes[j] > 0 ? value : -Infinity)),
      upper: optimum.map((value, j) => (slopes[j] < 0 ? value : Infinity)),
    },
    modulus: Math.min(...curvatures),
    value(x) {
      const offset = along(x, optimum, -1);
      const terms = offset.map(
        (d, j) =>
          (curvatures[j] * d * d) / 2 +
          quartics[j] * d ** 4 +
          kinks[j] * Math.abs(d) +
          slopes[j] * d,
      );
      return height + sum(terms) + dot(valley, offset) ** 2 / 2;
    },
    gradient(x, gradient) {
      const offset = along(x, optimum, -1);
      const separable = offset.map(
        (d, j) =>
          curvatures[j] * d + 4 * quartics[j] * d ** 3 + kinks[j] * Math.sign(d) + slopes[j],
      );
      gradient.set(along(separable, valley, dot(valley, offset)));
    },
    hessian: {
      hessian,
      rows: densePattern(1, size),
      evaluate(x, values) {
        values.hessian.fill(0);
        along(x, optimum, -1).forEach((d, j) => {
          values.hessian[hessian.rowStarts[j] + j] = curvatures[j] + 12 * quartics[j] * d * d;
        });
        values.rows.set(valley);
        values.weights[0] = 1;
      },
    },
  };
}
