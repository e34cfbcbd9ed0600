import type { SparsePattern, Variables } from "@inset/core";
import { floats } from "@inset/core/internal";
import type { Block } from "./block.js";
import { colouredDifferences } from "./colouring.js";
import { Differences, type Sampler } from "./differences.js";
import { densePattern } from "./patterns.js";

/** A block with its place among the functions, and buffers for what it computes. */
export interface Layer {
  /** The callbacks. */
  readonly block: Block;
  /** The index of its first function. */
  readonly offset: number;
  /** Holds its latest values. */
  readonly values: Float64Array;
  /** The entries of its gradients: all of them, unless it declares a pattern. */
  readonly pattern: SparsePattern;
  /** Holds those entries of its latest gradients, by rows. */
  readonly slopes: Float64Array;
  /** Computes its gradients, by its callback or else by differences. */
  readonly differentiate: Sampler;
  /** Stands in for its gradients where they are not given. */
  readonly differences?: Differences;
}

/** Numbers the functions of the blocks one after another. */
export function stack(blocks: readonly Block[], variables: Variables): Layer[] {
  let offset = 0;
  return blocks.map((block) => {
    const { size } = block;
    offset += size;
    const pattern = block.jacobianPattern ?? densePattern(size, () => variables.start.length);
    return {
      block,
      offset: offset - size,
      values: floats(size),
      pattern,
      slopes: floats(pattern.columns.length),
      ...gradientsOf(block, variables),
    };
  });
}

function gradientsOf(
  { size, value, jacobian, jacobianPattern: pattern, noise }: Block,
  variables: Variables,
): Pick<Layer, "differentiate" | "differences"> {
  if (jacobian && pattern) return { differentiate: (x, out) => pattern.fill(jacobian, x, out) };
  if (jacobian) return { differentiate: (x, out) => jacobian.matrix(x, out) };
  const sample: Sampler = (x, out) => value.vector(x, out);
  const differences = new Differences(variables, size, sample, noise);
  if (pattern)
    return { differentiate: colouredDifferences(pattern, variables, sample), differences };
  return { differentiate: (x, out) => differences.jacobian(x, out), differences };
}

/** Adds the gradients of a layer, by rows in `slopes`, each times the weight of its function. */
export function addWeighted(
  { block, offset, pattern: { rowStarts, columns } }: Layer,
  slopes: Float64Array,
  weights: Float64Array,
  sum: Float64Array,
): void {
  for (let row = 0; row < block.size; row++) {
    const weight = weights[offset + row];
    if (weight === 0) continue;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      sum[columns[entry]] += weight * slopes[entry];
    }
  }
}
