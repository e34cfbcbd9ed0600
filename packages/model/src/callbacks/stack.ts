import type { Variables } from "@inset/core";
import { floats } from "@inset/core/internal";
import type { Block } from "./blocks.js";
import { Differences, type Sampler } from "./differences.js";

/** A block with its place among the functions, and buffers for what it computes. */
export interface Layer {
  /** The callbacks. */
  readonly block: Block;
  /** The index of its first function. */
  readonly offset: number;
  /** Holds its latest values. */
  readonly values: Float64Array;
  /** Holds its latest gradients, by rows. */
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
    return {
      block,
      offset: offset - size,
      values: floats(size),
      slopes: floats(size * variables.start.length),
      ...gradientsOf(block, variables),
    };
  });
}

function gradientsOf(
  { size, value, jacobian, noise }: Block,
  variables: Variables,
): Pick<Layer, "differentiate" | "differences"> {
  if (jacobian) return { differentiate: (x, out) => jacobian.matrix(x, out) };
  const differences = new Differences(variables, size, (x, out) => value.vector(x, out), noise);
  return { differentiate: (x, out) => differences.jacobian(x, out), differences };
}

/** Adds the gradients of a layer, by rows in `slopes`, each times the weight of its function. */
export function addWeighted(
  { block, offset }: Layer,
  slopes: Float64Array,
  weights: Float64Array,
  sum: Float64Array,
): void {
  for (let row = 0; row < block.size; row++) {
    const weight = weights[offset + row];
    if (weight === 0) continue;
    for (let column = 0; column < sum.length; column++) {
      sum[column] += weight * slopes[row * sum.length + column];
    }
  }
}
