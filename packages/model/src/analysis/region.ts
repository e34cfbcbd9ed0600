import type { Box } from "@inset/core";
import { HessianBound } from "./hessian-bound.js";
import type { IndexedDefinition } from "./indexed-definition.js";
import { point, scale } from "./interval.js";
import { type RangedGraph, rangesOver } from "./ranges.js";
import { Sweep } from "./sweep.js";

/** A problem's functions over one box. */
export class Region {
  readonly ranged: RangedGraph;
  readonly sweep: Sweep;

  constructor(
    readonly definition: IndexedDefinition,
    readonly box: Box,
  ) {
    this.ranged = rangesOver(definition.graph, box);
    this.sweep = new Sweep(this.ranged);
  }

  /** An empty sum, to which terms can be added. */
  hessianBound(): HessianBound {
    const { lower, upper } = this.box;
    return new HessianBound(this.sweep, (variable) => lower[variable] === upper[variable]);
  }

  /** Adds a multiple of one function's quadratic terms. */
  addQuadraticTerms(bound: HessianBound, index: number, weight: number): void {
    const { first, second, values } = this.definition.quadratic;
    const { rowStarts, columns } = this.definition.quadraticTerms;
    for (let entry = rowStarts[index]; entry < rowStarts[index + 1]; entry++) {
      const term = columns[entry];
      bound.addProduct(first[term], second[term], scale(point(values[term]), weight));
    }
  }
}
