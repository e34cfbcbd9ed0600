import { MAX_WIDTH, type Panels } from "./structure.js";

/** The side of the square of entries that a kernel keeps in registers. */
export const TILE = 4;

/** The arrays of one factorisation. They lie in one buffer, which WebAssembly can share. */
export interface Workspace extends Panels {
  /** The panels of L. What lies on and above the diagonal has no meaning once they are final. */
  readonly entries: Float64Array;
  /** The diagonal of D. */
  readonly pivots: Float64Array;
  /** The size of all that has been summed into each pivot. */
  readonly magnitudes: Float64Array;
  /** The vector being solved for. */
  readonly vector: Float64Array;
  /** Room for some rows of L·D. */
  readonly scaled: Float64Array;
  /** Entry (i, j) of the panel being factored is at `rowOffsets[i] + j`. */
  readonly rowOffsets: Int32Array;
}

/** Returns the pivot to use in a column, given the computed one. */
export type Settle = (column: number, pivot: number) => number;

/** The dense arithmetic on a workspace. Rows and columns are counted within their panel. */
export interface Kernels {
  /**
   * Subtracts a panel's part of L·D·Lᵀ from the panel being factored, whose columns include the
   * rows of `source` from `begin` up to `end`. Only columns of `source` before `begin` take part.
   */
  update(source: number, begin: number, end: number): void;
  /** Finishes up to `TILE` columns of a panel, which have had their updates from all before. */
  eliminate(panel: number, begin: number, end: number): void;
  /** Solves L·y = `vector` in place, for the columns of the panels below `count`. */
  forward(count: number): void;
  /** Solves D·Lᵀ·x = `vector` in place, likewise. */
  backward(count: number): void;
}

/** A workspace and the kernels that work on it. */
export interface Engine {
  readonly workspace: Workspace;
  readonly kernels: Kernels;
}

function lengthsOf({ columnStarts, entryStarts }: Panels) {
  const count = columnStarts.length - 1;
  // A tile may read, and then ignore, some rows past the last panel.
  return { size: columnStarts[count], entries: entryStarts[count] + TILE * MAX_WIDTH };
}

/** The size of the buffer that `createWorkspace` needs. */
export function workspaceBytes(panels: Panels): number {
  const { size, entries } = lengthsOf(panels);
  const numbers = MAX_WIDTH * MAX_WIDTH + entries + 3 * size;
  return 8 * numbers + 4 * (size + 3 * panels.columnStarts.length + panels.rows.length);
}

/** Divides a buffer into the arrays for a factor with these panels. */
export function createWorkspace(panels: Panels, buffer: ArrayBuffer): Workspace {
  const { size, entries } = lengthsOf(panels);
  let offset = 0;
  const numbers = (length: number) => {
    offset += 8 * length;
    return new Float64Array(buffer, offset - 8 * length, length);
  };
  const indices = (length: number) => {
    offset += 4 * length;
    return new Int32Array(buffer, offset - 4 * length, length);
  };
  const copy = (source: Int32Array) => {
    const target = indices(source.length);
    target.set(source);
    return target;
  };
  return {
    scaled: numbers(MAX_WIDTH * MAX_WIDTH),
    entries: numbers(entries),
    pivots: numbers(size),
    magnitudes: numbers(size),
    vector: numbers(size),
    rowOffsets: indices(size),
    columnStarts: copy(panels.columnStarts),
    rowStarts: copy(panels.rowStarts),
    entryStarts: copy(panels.entryStarts),
    rows: copy(panels.rows),
  };
}
