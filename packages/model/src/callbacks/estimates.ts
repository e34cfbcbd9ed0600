import type { Variables } from "@inset/core";
import { floats } from "@inset/core/internal";
import { Differences } from "./differences.js";
import { addWeighted, type Layer } from "./stack.js";

/** Gives a full matrix, by rows, for the Hessian of a weighted sum of the functions of layers. */
export type HessianEstimate = (x: Float64Array, weights: Float64Array) => Float64Array;

/** Near the square root of the rounding error of a gradient. */
const GRADIENT_STEP = 3e-8;

/** Differences the gradients that are given, and the values twice where none are. */
export function differencedHessian(
  layers: readonly Layer[],
  variables: Variables,
): HessianEstimate {
  const size = variables.start.length;
  const matrix = floats(size * size);
  const withGradients = layers.filter(({ differences }) => !differences);
  let weights = matrix;
  const ofGradients = new Differences(variables, size, (x, gradient) => {
    gradient.fill(0);
    for (const layer of withGradients) {
      layer.differentiate(x, layer.slopes);
      addWeighted(layer, layer.slopes, weights, gradient);
    }
  });
  return (x, givenWeights) => {
    weights = givenWeights;
    ofGradients.firstOrder(x, matrix, GRADIENT_STEP);
    for (const { differences, offset, block } of layers) {
      differences?.addHessian(x, weights.subarray(offset, offset + block.size), matrix);
    }
    return matrix;
  };
}

/** Powell's damped BFGS. `refresh` brings the slopes of the layers to a point. */
export function learnedHessian(
  layers: readonly Layer[],
  size: number,
  refresh: (x: Float64Array) => void,
): HessianEstimate {
  const model = new BfgsModel(size);
  const [previousPoint, step, change] = [floats(size), floats(size), floats(size)];
  const previousSlopes = layers.map(({ slopes }) => floats(slopes.length));
  let started = false;
  return (x, weights) => {
    refresh(x);
    change.fill(0);
    layers.forEach((layer, index) => {
      const slopes = previousSlopes[index];
      for (let entry = 0; entry < slopes.length; entry++) {
        slopes[entry] = layer.slopes[entry] - slopes[entry];
      }
      addWeighted(layer, slopes, weights, change);
      slopes.set(layer.slopes);
    });
    for (let index = 0; index < size; index++) step[index] = x[index] - previousPoint[index];
    if (started) model.update(step, change);
    previousPoint.set(x);
    started = true;
    return model.matrix;
  };
}

class BfgsModel {
  readonly matrix: Float64Array;
  private readonly image: Float64Array;
  private scaled = false;

  constructor(size: number) {
    this.matrix = floats(size * size);
    this.image = floats(size);
    this.setDiagonal(1);
  }

  /** Learns that the gradient changes so over the step. It may overwrite `change`. */
  update(step: Float64Array, change: Float64Array): void {
    const { matrix, image } = this;
    const size = step.length;
    const observed = dot(step, change, 0);
    if (!this.scaled && observed > 0 && observed < Infinity) {
      this.setDiagonal(observed / dot(step, step, 0));
      this.scaled = true;
    }
    for (let row = 0; row < size; row++) image[row] = dot(step, matrix, row * size);
    const predicted = dot(step, image, 0);
    if (!(predicted > 0 && Number.isFinite(observed + predicted))) return;
    // Blending in the prediction keeps the matrix positive definite.
    const trust = observed >= 0.2 * predicted ? 1 : (0.8 * predicted) / (predicted - observed);
    for (let row = 0; row < size; row++)
      change[row] = trust * change[row] + (1 - trust) * image[row];
    const blended = trust * observed + (1 - trust) * predicted;
    for (let row = 0; row < size; row++) {
      const gain = change[row] / blended;
      const loss = image[row] / predicted;
      for (let column = 0; column < size; column++) {
        matrix[row * size + column] += gain * change[column] - loss * image[column];
      }
    }
  }

  private setDiagonal(value: number): void {
    const size = this.image.length;
    this.matrix.fill(0);
    for (let row = 0; row < size; row++) this.matrix[row * size + row] = value;
  }
}

function dot(vector: Float64Array, other: Float64Array, offset: number): number {
  let sum = 0;
  for (let index = 0; index < vector.length; index++) sum += vector[index] * other[offset + index];
  return sum;
}
