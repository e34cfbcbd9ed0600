import type { Hessian, SparsePattern, Variables } from "@inset/core";
import { floats } from "@inset/core/internal";
import { colouredDifferences } from "./colouring.js";
import type { HessianEstimate } from "./estimates.js";
import { compress, type DeclaredPattern, densePattern, positionsOf } from "./patterns.js";
import { addWeighted, type Layer } from "./stack.js";

/** Gradients that are differences themselves are good to 1e-10, and this is about its cube root. */
const STEP_OVER_DIFFERENCES = 5e-4;

/** The Hessian of a sum of functions, with one weight for each function of the stack. */
interface WeightedHessian extends Pick<Hessian, "pattern"> {
  evaluate(x: Float64Array, weights: Float64Array, values: Float64Array): void;
}

/** Writes the entries of one layer's term. */
type Term = WeightedHessian["evaluate"];

/** Whether the layer's Hessian is given as a full matrix. */
export function hasDenseHessian({ block }: Layer): boolean {
  return block.hessian !== undefined && !block.hessianPattern;
}

/**
 * Adds up the Hessians of the layers, of which the objective is the last, and an estimate of those
 * that are missing. The sum is sparse if every term is.
 */
export function summedHessian(
  layers: readonly Layer[],
  variables: Variables,
  estimate: HessianEstimate | undefined,
): WeightedHessian {
  const size = variables.start.length;
  const objective = layers[layers.length - 1];
  const dense = layers.filter((layer) => hasDenseHessian(layer) && layer.block.size > 0);
  const sparse = layers.flatMap((layer) => {
    const own = layer.block.hessianPattern;
    if (!own) return [];
    const term = layer.block.hessian ? undefined : differencedTerm(layer, own, variables);
    return [{ layer, own, term, entries: floats(own.columns.length) }];
  });
  const positions = sparse.flatMap(({ own }) => positionsOf(own));
  const union = estimate || dense.length > 0 ? undefined : compress(positions, size);
  const pattern: SparsePattern = union ?? densePattern(size, (row) => row + 1);
  const places = union?.places ?? positions.map(([row, column]) => pattern.rowStarts[row] + column);
  const matrix = floats(dense.length > 0 ? size * size : 0);
  // A constraint's callback applies its weights itself, and the objective's takes none.
  const weightsFor = (layer: Layer, weights: Float64Array) =>
    layer === objective
      ? undefined
      : weights.subarray(layer.offset, layer.offset + layer.block.size);
  return {
    pattern,
    evaluate(x, weights, values) {
      values.fill(0, 0, pattern.columns.length);
      if (estimate) addSymmetricPart(estimate(x, weights), 1, values);
      for (const layer of dense) {
        layer.block.hessian?.matrix(x, matrix, weightsFor(layer, weights));
        addSymmetricPart(matrix, layer === objective ? weights[layer.offset] : 1, values);
      }
      let place = 0;
      for (const { layer, own, term, entries } of sparse) {
        const { hessian } = layer.block;
        if (hessian) own.fill(hessian, x, entries, weightsFor(layer, weights));
        else term?.(x, weights, entries);
        const factor = hessian && layer === objective ? weights[layer.offset] : 1;
        for (const entry of entries) values[places[place++]] += factor && factor * entry;
      }
    },
  };
}

/** Differences the layer's weighted gradient, by a few samples for each colour of the pattern. */
function differencedTerm(layer: Layer, triangle: DeclaredPattern, variables: Variables): Term {
  const lower = positionsOf(triangle);
  const upper = lower.map(([row, column]) => [column, row] as const);
  const full = compress([...lower, ...upper], variables.start.length);
  const [entries, slopes] = [floats(full.columns.length), floats(layer.slopes.length)];
  let weights = entries;
  const differences = colouredDifferences(
    { ...full, path: triangle.path },
    variables,
    (x, gradient) => {
      layer.differentiate(x, slopes);
      addWeighted(layer, slopes, weights, gradient.fill(0));
    },
    layer.block.jacobian ? undefined : STEP_OVER_DIFFERENCES,
  );
  return (x, givenWeights, out) => {
    weights = givenWeights;
    differences(x, entries);
    for (let k = 0; k < out.length; k++) {
      out[k] = (entries[full.places[k]] + entries[full.places[out.length + k]]) / 2;
    }
  };
}

/** Adds weight·(A + Aᵀ)/2 to a packed lower triangle. */
function addSymmetricPart(matrix: Float64Array, weight: number, triangle: Float64Array): void {
  if (weight === 0) return;
  const size = Math.sqrt(matrix.length) | 0;
  let entry = 0;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      triangle[entry++] +=
        0.5 * weight * (matrix[row * size + column] + matrix[column * size + row]);
    }
  }
}
