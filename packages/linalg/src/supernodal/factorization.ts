import { gather, scatter } from "../arrays.js";
import { Pacer } from "../pacer.js";
import { PivotRule } from "../pivots.js";
import type { Factorization, Inertia, Pivoting } from "../types.js";
import { fastestEngine } from "./simd-kernels.js";
import type { SupernodalStructure } from "./structure.js";
import { type Kernels, type Settle, TILE, type Workspace } from "./workspace.js";

/** Left-looking LDLᵀ by dense panels, which is fastest when the columns of L are long. */
export class SupernodalFactorization implements Factorization {
  readonly #structure: SupernodalStructure;
  readonly #workspace: Workspace;
  readonly #kernels: Kernels;
  #rule = new PivotRule({ signs: new Int8Array(), quasiDefinite: false });

  constructor(structure: SupernodalStructure, createEngine = fastestEngine) {
    const settle: Settle = (column, pivot) =>
      this.#rule.settle(structure.order[column], pivot, this.#workspace.magnitudes[column]);
    const engine = createEngine(structure, settle);
    this.#structure = structure;
    this.#workspace = engine.workspace;
    this.#kernels = engine.kernels;
  }

  factor(values: Float64Array, pivoting: Pivoting, checkpoint: () => void): Inertia {
    const { columnStarts } = this.#structure;
    const pacer = new Pacer(checkpoint);
    this.#rule = new PivotRule(pivoting);
    this.#load(values);
    for (let panel = 0; panel + 1 < columnStarts.length; panel++) {
      this.#begin(panel);
      this.#applyUpdates(panel, pacer);
      this.#finish(panel, pacer);
    }
    return this.#rule.inertia;
  }

  solve(vector: Float64Array): void {
    const { order, columnStarts } = this.#structure;
    gather(this.#workspace.vector, vector, order);
    this.#kernels.forward(columnStarts.length - 1);
    this.#kernels.backward(columnStarts.length - 1);
    scatter(vector, this.#workspace.vector, order);
  }

  #load(values: Float64Array): void {
    const { slots, diagonals } = this.#structure;
    const { entries, magnitudes } = this.#workspace;
    scatter(entries.fill(0), values, slots);
    for (let j = 0; j < diagonals.length; j++) magnitudes[j] = Math.abs(values[diagonals[j]]);
  }

  /** Makes this the panel that updates go to. */
  #begin(panel: number): void {
    const { columnStarts, rowStarts, entryStarts, rows, rowOffsets } = this.#workspace;
    const width = columnStarts[panel + 1] - columnStarts[panel];
    let offset = entryStarts[panel] - columnStarts[panel];
    for (let k = rowStarts[panel]; k < rowStarts[panel + 1]; k++, offset += width) {
      rowOffsets[rows[k]] = offset;
    }
  }

  #applyUpdates(panel: number, pacer: Pacer): void {
    const { columnStarts, rowStarts, rows, updateStarts, updates } = this.#structure;
    const nextColumn = columnStarts[panel + 1];
    for (let k = updateStarts[panel]; k < updateStarts[panel + 1]; k += 2) {
      const source = updates[k];
      const begin = updates[k + 1];
      const height = rowStarts[source + 1] - rowStarts[source];
      let end = begin + 1;
      while (end < height && rows[rowStarts[source] + end] < nextColumn) end++;
      this.#kernels.update(source, begin, end);
      const depth = columnStarts[source + 1] - columnStarts[source];
      pacer.advance((height - begin) * (end - begin) * depth);
    }
  }

  /** Factors a panel in narrow strips, so that most of this work too is done by `update`. */
  #finish(panel: number, pacer: Pacer): void {
    const { columnStarts, rowStarts } = this.#structure;
    const width = columnStarts[panel + 1] - columnStarts[panel];
    for (let begin = 0; begin < width; begin += TILE) {
      const end = Math.min(begin + TILE, width);
      if (begin > 0) this.#kernels.update(panel, begin, end);
      this.#kernels.eliminate(panel, begin, end);
    }
    pacer.advance((rowStarts[panel + 1] - rowStarts[panel]) * width * width);
  }
}
