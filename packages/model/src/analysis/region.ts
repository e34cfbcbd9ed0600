import type { Box } from "@inset/core";
import { ints } from "@inset/core/internal";
import type { IndexedDefinition } from "./indexed-definition.js";
import { type RangedGraph, rangesOver } from "./ranges.js";
import { Sweep } from "./sweep.js";

/** A problem's functions over one box, with workspace that is made when first needed. */
export class Region {
  readonly ranged: RangedGraph;
  #sweep: Sweep | undefined;
  #innerSweep: Sweep | undefined;
  #positions: Int32Array | undefined;

  constructor(
    readonly definition: IndexedDefinition,
    readonly box: Box,
  ) {
    this.ranged = rangesOver(definition.graph, box);
  }

  get sweep(): Sweep {
    this.#sweep ??= new Sweep(this.ranged);
    return this.#sweep;
  }

  /** For use during a run of the other. */
  get innerSweep(): Sweep {
    this.#innerSweep ??= new Sweep(this.ranged);
    return this.#innerSweep;
  }

  /** A slot for each variable and one more, lent to one matrix at a time. */
  get positions(): Int32Array {
    this.#positions ??= ints(this.box.lower.length + 1);
    return this.#positions;
  }

  isFixed(variable: number): boolean {
    return this.box.lower[variable] === this.box.upper[variable];
  }
}
