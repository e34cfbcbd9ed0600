import type { Panels } from "./structure.js";
import {
  createWorkspace,
  type Engine,
  type Kernels,
  type Settle,
  type Workspace,
  workspaceBytes,
} from "./workspace.js";

/** The kernels in plain TypeScript, for where WebAssembly is missing or forbidden. */
export function portableEngine(panels: Panels, settle: Settle): Engine {
  const workspace = createWorkspace(panels, new ArrayBuffer(workspaceBytes(panels)));
  return { workspace, kernels: new PortableKernels(workspace, settle) };
}

class PortableKernels implements Kernels {
  readonly #workspace: Workspace;
  readonly #settle: Settle;
  /** The sums of a tile of two rows and four columns. */
  readonly #tile = new Float64Array(8);
  // The panel in hand.
  #firstColumn = 0;
  #firstRow = 0;
  #firstEntry = 0;
  #width = 0;
  #height = 0;

  constructor(workspace: Workspace, settle: Settle) {
    this.#workspace = workspace;
    this.#settle = settle;
  }

  update(source: number, begin: number, end: number): void {
    this.#select(source);
    const { entries, rows, rowOffsets } = this.#workspace;
    const depth = Math.min(this.#width, begin);
    const firstRow = this.#firstRow;
    for (let j = begin; j < end; j += 4) {
      const columns = Math.min(4, end - j);
      this.#scaleRows(j, columns, depth);
      for (let i = j; i < this.#height; i += 2) {
        this.#multiplyTile(i, depth);
        for (let row = 0; row < 2 && i + row < this.#height; row++) {
          const offset = rowOffsets[rows[firstRow + i + row]];
          for (let column = 0; column < columns; column++) {
            entries[offset + rows[firstRow + j + column]] -= this.#tile[4 * row + column];
          }
        }
      }
    }
  }

  eliminate(panel: number, begin: number, end: number): void {
    this.#select(panel);
    const { entries, pivots, magnitudes, rows, scaled } = this.#workspace;
    for (let i = begin; i < this.#height; i++) {
      const start = this.#rowStart(i);
      const row = rows[this.#firstRow + i];
      let sum = 0;
      for (let j = begin; j < Math.min(i, end); j++) {
        const above = this.#rowStart(j);
        let value = entries[start + j];
        for (let k = begin; k < j; k++) value -= scaled[k] * entries[above + k];
        const entry = value / pivots[this.#firstColumn + j];
        scaled[j] = value;
        entries[start + j] = entry;
        sum += entry * value;
        magnitudes[row] += Math.abs(entry * value);
      }
      if (i < end) pivots[row] = this.#settle(row, entries[start + i] - sum);
    }
  }

  forward(count: number): void {
    const { entries, rows, vector } = this.#workspace;
    for (let panel = 0; panel < count; panel++) {
      this.#select(panel);
      const first = this.#firstColumn;
      for (let i = 1; i < this.#height; i++) {
        const start = this.#rowStart(i);
        const length = Math.min(i, this.#width);
        let sum = 0;
        for (let j = 0; j < length; j++) sum += entries[start + j] * vector[first + j];
        vector[rows[this.#firstRow + i]] -= sum;
      }
    }
  }

  backward(count: number): void {
    const { entries, pivots, rows, vector } = this.#workspace;
    for (let panel = count - 1; panel >= 0; panel--) {
      this.#select(panel);
      const first = this.#firstColumn;
      for (let j = first; j < first + this.#width; j++) vector[j] /= pivots[j];
      for (let i = this.#height - 1; i > 0; i--) {
        const start = this.#rowStart(i);
        const length = Math.min(i, this.#width);
        const known = vector[rows[this.#firstRow + i]];
        for (let j = 0; j < length; j++) vector[first + j] -= entries[start + j] * known;
      }
    }
  }

  #select(panel: number): void {
    const { columnStarts, rowStarts, entryStarts } = this.#workspace;
    this.#firstColumn = columnStarts[panel];
    this.#firstRow = rowStarts[panel];
    this.#firstEntry = entryStarts[panel];
    this.#width = columnStarts[panel + 1] - this.#firstColumn;
    this.#height = rowStarts[panel + 1] - this.#firstRow;
  }

  #rowStart(row: number): number {
    return this.#firstEntry + row * this.#width;
  }

  /** Interleaves up to four rows of L·D in `scaled`. */
  #scaleRows(first: number, count: number, depth: number): void {
    const { entries, pivots, scaled } = this.#workspace;
    for (let row = 0; row < count; row++) {
      const start = this.#rowStart(first + row);
      for (let k = 0; k < depth; k++) {
        scaled[4 * k + row] = entries[start + k] * pivots[this.#firstColumn + k];
      }
    }
  }

  /** Multiplies two rows of L by the four in `scaled`, with the eight sums in registers. */
  #multiplyTile(row: number, depth: number): void {
    const { entries, scaled } = this.#workspace;
    const upperStart = this.#rowStart(row);
    const lowerStart = this.#rowStart(row + 1);
    let upper0 = 0;
    let upper1 = 0;
    let upper2 = 0;
    let upper3 = 0;
    let lower0 = 0;
    let lower1 = 0;
    let lower2 = 0;
    let lower3 = 0;
    for (let k = 0; k < depth; k++) {
      const upper = entries[upperStart + k];
      const lower = entries[lowerStart + k];
      upper0 += upper * scaled[4 * k];
      lower0 += lower * scaled[4 * k];
      upper1 += upper * scaled[4 * k + 1];
      lower1 += lower * scaled[4 * k + 1];
      upper2 += upper * scaled[4 * k + 2];
      lower2 += lower * scaled[4 * k + 2];
      upper3 += upper * scaled[4 * k + 3];
      lower3 += lower * scaled[4 * k + 3];
    }
    const tile = this.#tile;
    tile[0] = upper0;
    tile[1] = upper1;
    tile[2] = upper2;
    tile[3] = upper3;
    tile[4] = lower0;
    tile[5] = lower1;
    tile[6] = lower2;
    tile[7] = lower3;
  }
}
