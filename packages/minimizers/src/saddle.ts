import { dot, maxNorm, scatter } from "@inset/linalg/internal";
import type { Cursor } from "./cursor.js";
import { type Operator, TruncatedCg } from "./truncated-cg.js";
import { sizeOf } from "./vectors.js";

/** Conjugate gradients that get this far have met any clearly negative curvature. */
const ACCURACY = 1e-6;
const MAX_PRODUCTS = 50;
/** The relative step for a difference of gradients. */
const DIFFERENCE = 1e-8;

/**
 * Looks for negative curvature with a few Hessian products, and moves downhill along it. Without a
 * Hessian the products are differences of gradients.
 */
export function escapeSaddle(cursor: Cursor, hessian = gradientDifferences(cursor)): boolean {
  const n = cursor.held.length;
  const solver = new TruncatedCg(hessian, n);
  const vector = new Float64Array(n);
  scatter(vector);
  const truncation = {
    radius: Infinity,
    accuracy: ACCURACY,
    maxSteps: Math.min(2 * n, MAX_PRODUCTS),
  };
  if (solver.solve(vector, cursor.held, truncation)) return cursor.probe(solver.direction);
  // Differences can show a slight positive curvature at a flat inflection, as x³ has at 0.
  return maxNorm(cursor.here.gradient) === 0 && cursor.probe(vector);
}

function gradientDifferences(cursor: Cursor): Operator {
  return {
    multiply(v, product) {
      const { here, trial } = cursor;
      const step = (DIFFERENCE * sizeOf(here.x)) / maxNorm(v);
      const defined = cursor.look(v, step).change < Infinity;
      for (let j = 0; j < v.length; j++) {
        product[j] = defined ? (trial.gradient[j] - here.gradient[j]) / step : 0;
      }
      return dot(v, product);
    },
  };
}
