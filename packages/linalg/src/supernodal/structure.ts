import { NONE } from "../arrays.js";
import {
  type EliminationTree,
  type PermutedPattern,
  permute,
  requireStorable,
} from "../elimination-tree.js";
import type { Pacer } from "../pacer.js";
import type { SparsePattern } from "../types.js";
import { postorder, renumber } from "./postorder.js";

/** The most columns in a panel. A square of this order stays in the fastest cache. */
export const MAX_WIDTH = 60;

/**
 * L cut into panels: runs of columns that share their rows, each stored as a dense block by rows.
 * A panel's first rows are its own columns, so it begins with a square on the diagonal.
 */
export interface Panels {
  /** The first column of each panel. Like the other starts, it has one more entry at the end. */
  readonly columnStarts: Int32Array;
  /** Where each panel begins in `rows`. */
  readonly rowStarts: Int32Array;
  /** Where each panel begins among the entries of L. */
  readonly entryStarts: Int32Array;
  /** The rows of each panel, ascending. */
  readonly rows: Int32Array;
}

/** All that a supernodal factorisation knows before it sees any values. */
export interface SupernodalStructure extends Panels {
  /** The original row at each position. */
  readonly order: Int32Array;
  /** For each of the original values, its place among the entries of L. */
  readonly slots: Int32Array;
  /** For each position, the place of its diagonal entry among the original values. */
  readonly diagonals: Int32Array;
  /** Where each panel's updates begin in `updates`. */
  readonly updateStarts: Int32Array;
  /** Pairs of an earlier panel, and the first of its rows that is a column of the one updated. */
  readonly updates: Int32Array;
}

/** Lays out the factor of a pattern, given a fill-reducing order and the tree in that order. */
export function supernodalStructure(
  pattern: SparsePattern,
  fill: { readonly order: Int32Array; readonly tree: EliminationTree },
  pacer: Pacer,
): SupernodalStructure {
  const nodes = postorder(fill.tree);
  const tree = renumber(fill.tree, nodes);
  const order = nodes.map((node) => fill.order[node]);
  const panels = layOutPanels(findPanels(tree), tree.counts);
  const diagonals = order.map((row) => pattern.rowStarts[row + 1] - 1);
  const links = new RowLister(panels, tree.parents, permute(pattern, order, pacer)).run(pacer);
  return { ...panels, ...links, order, diagonals };
}

/** Cuts the columns into panels, storing some zeros where that makes a narrow panel wider. */
function findPanels({ parents, counts }: EliminationTree): Int32Array {
  const starts = [0];
  for (let j = 1, width = 1, zeros = 0; j <= parents.length; j++, width++) {
    if (parents[j - 1] === j && width < MAX_WIDTH) {
      zeros += width * (counts[j] + 1 - counts[j - 1]);
      const stored = (width + 1) * (counts[j] + 1 + width / 2);
      if (zeros <= stored * tolerableZeros(width)) continue;
    }
    starts.push(j);
    width = 0;
    zeros = 0;
  }
  return Int32Array.from(starts);
}

/** The share of zeros at which widening a panel stops paying. */
function tolerableZeros(width: number): number {
  return width < 4 ? 0.6 : width < 16 ? 0.3 : 0.1;
}

function layOutPanels(columnStarts: Int32Array, counts: Int32Array): Panels {
  const rowStarts = new Int32Array(columnStarts.length);
  const entryStarts = new Int32Array(columnStarts.length);
  for (let next = 1; next < columnStarts.length; next++) {
    const width = columnStarts[next] - columnStarts[next - 1];
    const height = width + counts[columnStarts[next] - 1];
    requireStorable(entryStarts[next - 1] + width * height, counts.length);
    rowStarts[next] = rowStarts[next - 1] + height;
    entryStarts[next] = entryStarts[next - 1] + width * height;
  }
  const rows = new Int32Array(rowStarts[columnStarts.length - 1]);
  return { columnStarts, rowStarts, entryStarts, rows };
}

/** Adds each row of L to the panels that it crosses, noting which panels update which. */
class RowLister {
  readonly #panels: Panels;
  readonly #parents: Int32Array;
  readonly #matrix: PermutedPattern;
  readonly #panelOf: Int32Array;
  readonly #heights: Int32Array;
  readonly #lastRows: Int32Array;
  readonly #slots: Int32Array;
  readonly #updates: number[] = [];

  constructor(panels: Panels, parents: Int32Array, matrix: PermutedPattern) {
    this.#panels = panels;
    this.#parents = parents;
    this.#matrix = matrix;
    this.#panelOf = new Int32Array(parents.length);
    this.#heights = new Int32Array(panels.columnStarts.length - 1);
    this.#lastRows = new Int32Array(this.#heights.length).fill(NONE);
    this.#slots = new Int32Array(matrix.sources.length);
  }

  run(pacer: Pacer) {
    const { columnStarts } = this.#panels;
    const updateStarts = new Int32Array(columnStarts.length);
    for (let panel = 0; panel < this.#heights.length; panel++) {
      for (let row = columnStarts[panel]; row < columnStarts[panel + 1]; row++) {
        this.#panelOf[row] = panel;
      }
    }
    for (let row = 0; row < this.#parents.length; row++) {
      pacer.advance(this.#listRow(row));
      updateStarts[this.#panelOf[row] + 1] = this.#updates.length;
    }
    return { slots: this.#slots, updateStarts, updates: new Int32Array(this.#updates) };
  }

  /** Returns the number of steps taken. */
  #listRow(row: number): number {
    const { columnStarts, entryStarts } = this.#panels;
    const { rowStarts, columns, sources } = this.#matrix;
    const panelOf = this.#panelOf;
    const firstColumn = columnStarts[panelOf[row]];
    let crossed = 1;
    this.#append(panelOf[row], row);
    for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
      const home = panelOf[columns[k]];
      for (let panel = home; this.#lastRows[panel] !== row; crossed++) {
        if (this.#lastRows[panel] < firstColumn) this.#updates.push(panel, this.#heights[panel]);
        this.#append(panel, row);
        panel = panelOf[this.#parents[columnStarts[panel + 1] - 1]];
      }
      const width = columnStarts[home + 1] - columnStarts[home];
      const rowStart = entryStarts[home] + (this.#heights[home] - 1) * width;
      this.#slots[sources[k]] = rowStart + columns[k] - columnStarts[home];
    }
    return crossed + rowStarts[row + 1] - rowStarts[row];
  }

  #append(panel: number, row: number): void {
    this.#panels.rows[this.#panels.rowStarts[panel] + this.#heights[panel]++] = row;
    this.#lastRows[panel] = row;
  }
}
