import type { Interval } from "./interval.js";
import {
  leftCurvature,
  leftSlope,
  type Operation,
  rightCurvature,
  rightSlope,
} from "./partials.js";

/** The bits of a shape. */
export const CONVEX = 1;
export const CONCAVE = 2;
export const AFFINE = 3;

/** The shape of a function times a weight. */
export function weighted(shape: number, weight: Interval): number {
  const kept = weight.low >= 0 ? shape : 0;
  const flipped = weight.high <= 0 ? (shape >> 1) | ((shape & CONVEX) << 1) : 0;
  return shape === AFFINE ? AFFINE : kept | flipped;
}

/** The shape of an operator applied to one varying operand, the left or the right. */
export function composed(operation: Operation, isLeft: boolean, operandShape: number): number {
  const curvature = isLeft ? leftCurvature(operation) : rightCurvature(operation);
  const outer = (curvature.low >= 0 ? CONVEX : 0) | (curvature.high <= 0 ? CONCAVE : 0);
  if (outer === 0) return 0;
  return outer & weighted(operandShape, isLeft ? leftSlope(operation) : rightSlope(operation));
}
