import type { SparsePattern } from "@inset/core";
import { bytes, floats, ints } from "@inset/core/internal";
import { IntList } from "../graph/int-list.js";
import { groupByKey, PatternBuilder } from "./pattern-builder.js";
import { times } from "./rules.js";
import type { Skeleton } from "./skeleton.js";

/**
 * Sparse gradients of chosen bases.
 *
 * A gradient is stored for each variable, each chosen junction, and each junction that two stored
 * ones share. Every other junction belongs to one stored *owner*, and is crossed in reverse mode,
 * so that a long sum costs its length. An edge that ends at a stored base is an *inlet*.
 */
export class Gradients {
  /** Has a row for each base up to the last chosen, which is empty where no gradient is stored. */
  readonly pattern: SparsePattern;
  /** The entries, as of the latest `update`. */
  readonly values: Float64Array;
  private readonly skeleton: Skeleton;
  /** The edges that are not inlets, from the last to the first. */
  private readonly innerEdges: Int32Array;
  /** The inlets, by ascending owner. */
  private readonly inlets: Int32Array;
  /** Where each entry of each inlet's gradient goes in its owner's. */
  private readonly targets: Int32Array;
  /** 1 for each junction that is stored. */
  private readonly stored: Uint8Array;
  /** The derivative of its owner with respect to each junction. */
  private readonly adjoints: Float64Array;

  /** `chosen` is 1 for each base whose gradient is wanted. */
  constructor(skeleton: Skeleton, chosen: Uint8Array) {
    // Junctions after the last chosen one are not under any, and are often most of the objective.
    const reach = Math.max(0, chosen.lastIndexOf(1) + 1 - skeleton.variableCount);
    const { stored, innerEdges, inletOwners } = assignOwners(skeleton, chosen, reach);
    const inletsByOwner = groupByKey(inletOwners, reach);
    const { pattern, targets } = mergeInlets(skeleton, inletsByOwner);
    this.skeleton = skeleton;
    this.pattern = pattern;
    this.values = floats(pattern.columns.length).fill(1, 0, skeleton.variableCount);
    this.innerEdges = innerEdges;
    this.inlets = inletsByOwner.columns;
    this.targets = targets;
    this.stored = stored;
    this.adjoints = floats(stored.length);
  }

  /** Computes the gradients from the first derivatives along the edges. */
  update(edgeSlopes: Float64Array): void {
    const { values, innerEdges, inlets, targets, stored, adjoints } = this;
    if (inlets.length === 0) return;
    const { variableCount, edges } = this.skeleton;
    const { rowStarts } = this.pattern;
    adjoints.set(stored);
    for (let index = 0; index < innerEdges.length; index++) {
      const edge = innerEdges[index];
      adjoints[edges[edge] - variableCount] += times(adjoints[edge >> 1], edgeSlopes[edge]);
    }
    values.fill(0, variableCount);
    let target = 0;
    for (let index = 0; index < inlets.length; index++) {
      const edge = inlets[index];
      const base = edges[edge];
      const weight = times(adjoints[edge >> 1], edgeSlopes[edge]);
      if (base < variableCount) {
        values[targets[target++]] += weight;
        continue;
      }
      for (let entry = rowStarts[base]; entry < rowStarts[base + 1]; entry++) {
        values[targets[target++]] += times(weight, values[entry]);
      }
    }
  }
}

function assignOwners({ variableCount, edges }: Skeleton, chosen: Uint8Array, reach: number) {
  const owners = ints(reach).fill(-1);
  const stored = bytes(reach);
  for (let junction = reach - 1; junction >= 0; junction--) {
    if (chosen[variableCount + junction]) owners[junction] = junction;
    const owner = owners[junction];
    if (owner < 0) continue;
    if (owner === junction) stored[junction] = 1;
    for (let edge = 2 * junction; edge < 2 * junction + 2; edge++) {
      const below = edges[edge] - variableCount;
      if (below >= 0) owners[below] = owners[below] < 0 || owners[below] === owner ? owner : below;
    }
  }
  const innerEdges = new IntList(reach);
  const inletOwners = ints(2 * reach).fill(-1);
  for (let edge = 2 * reach - 1; edge >= 0; edge--) {
    if (owners[edge >> 1] < 0) continue;
    const below = edges[edge] - variableCount;
    if (below < 0 || stored[below]) inletOwners[edge] = owners[edge >> 1];
    else innerEdges.push(edge);
  }
  return { stored, innerEdges: innerEdges.view(), inletOwners };
}

/** The columns of a stored junction are those of its inlets together. */
function mergeInlets({ variableCount, edges }: Skeleton, inletsByOwner: SparsePattern) {
  const { rowStarts: inletStarts, columns: inlets } = inletsByOwner;
  const reach = inletStarts.length - 1;
  const baseCount = variableCount + reach;
  const builder = new PatternBuilder(baseCount, variableCount, variableCount + inlets.length);
  const { rowStarts, columns } = builder;
  const targets = new IntList(inlets.length);
  builder.addIdentity();
  for (let owner = 0; owner < reach; owner++) {
    if (inletStarts[owner] === inletStarts[owner + 1]) {
      builder.skipRow();
      continue;
    }
    for (let index = inletStarts[owner]; index < inletStarts[owner + 1]; index++) {
      const base = edges[inlets[index]];
      builder.addAll(columns.items, rowStarts[base], rowStarts[base + 1]);
    }
    builder.closeRow();
    for (let index = inletStarts[owner]; index < inletStarts[owner + 1]; index++) {
      const base = edges[inlets[index]];
      for (let entry = rowStarts[base]; entry < rowStarts[base + 1]; entry++) {
        targets.push(builder.position(columns.items[entry]));
      }
    }
  }
  return { pattern: builder.pattern(), targets: targets.items };
}
