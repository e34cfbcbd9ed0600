import { bytes } from "@inset/core/internal";
import type { Definition } from "../graph/definition.js";
import { FirstOrder } from "./first-order.js";
import { SecondOrder } from "./second-order.js";
import { type Skeleton, skeletonOf, Trait } from "./skeleton.js";

/** All that is worked out once for definitions that differ only in constant nodes and limits. */
export interface Plan {
  /** Of the graph. */
  readonly skeleton: Skeleton;
  /** 1 for each affine row. */
  readonly linear: Uint8Array;
  /** Whether the objective is at most quadratic. */
  readonly quadraticObjective: boolean;
  /** Whether some function has kinks or jumps. */
  readonly kinked: boolean;
  /** The plan for first derivatives. */
  readonly firstOrder: FirstOrder;
  /** The plan for second derivatives, which is made when first asked for. */
  secondOrder(): SecondOrder;
}

/** Takes time in proportion to the size of the graph and of the Jacobian. */
export function planOf(definition: Definition): Plan {
  const { graph, roots, variables, quadratic } = definition;
  const skeleton = skeletonOf(graph, variables.start.length);
  const rowCount = roots.length - 1;
  const traitsOf = (index: number) => (roots[index] < 0 ? 0 : skeleton.traits[roots[index]]);
  const linear = bytes(rowCount);
  let allTraits = traitsOf(rowCount);
  for (let row = 0; row < rowCount; row++) {
    linear[row] = (traitsOf(row) & Trait.degree) <= 1 ? 1 : 0;
    allTraits |= traitsOf(row);
  }
  for (let term = 0; quadratic && term < quadratic.functions.length; term++) {
    if (quadratic.functions[term] < rowCount) linear[quadratic.functions[term]] = 0;
  }
  let secondOrder: SecondOrder | undefined;
  return {
    skeleton,
    linear,
    quadraticObjective: (traitsOf(rowCount) & Trait.degree) <= 2,
    kinked: (allTraits & Trait.kinked) !== 0,
    firstOrder: new FirstOrder(definition, skeleton),
    secondOrder: () => (secondOrder ??= new SecondOrder(definition, skeleton)),
  };
}
