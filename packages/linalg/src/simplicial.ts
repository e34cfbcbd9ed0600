import { accumulate, gather, scatter } from "./arrays.js";
import type { EliminationTree, PermutedPattern } from "./elimination-tree.js";
import { Pacer } from "./pacer.js";
import { PivotRule } from "./pivots.js";
import type { Factorization, Inertia, Pivoting } from "./types.js";

/** The entries of L below the diagonal, both by columns and by rows. */
export interface SimplicialStructure {
  readonly matrix: PermutedPattern;
  readonly columnStarts: Int32Array;
  /** The row of each entry, ascending within a column. */
  readonly rows: Int32Array;
  readonly rowStarts: Int32Array;
  /** The columns of each row, each after those that it depends on. */
  readonly columns: Int32Array;
  /** For each entry by rows, its place by columns. */
  readonly slots: Int32Array;
}

/** Lists the entries of L once, so that no factorisation has to walk the tree. */
export function simplicialStructure(
  matrix: PermutedPattern,
  { parents, counts }: EliminationTree,
  pacer: Pacer,
): SimplicialStructure {
  const size = counts.length;
  const columnStarts = new Int32Array(size + 1);
  columnStarts.set(counts, 1);
  const rows = new Int32Array(accumulate(columnStarts));
  const rowStarts = new Int32Array(size + 1);
  const columns = new Int32Array(rows.length);
  const slots = new Int32Array(rows.length);
  const structure = { matrix, columnStarts, rows, rowStarts, columns, slots };
  const next = columnStarts.slice();
  const lastRow = new Int32Array(size);
  const stack = new Int32Array(size);
  for (let i = 0, count = 0; i < size; i++) {
    // Each path grows at the bottom of the stack, then moves to the top, ahead of its ancestors.
    let top = size;
    lastRow[i] = i;
    for (let k = matrix.rowStarts[i]; k < matrix.rowStarts[i + 1]; k++) {
      let length = 0;
      for (let j = matrix.columns[k]; lastRow[j] !== i; j = parents[j]) {
        lastRow[j] = i;
        stack[length++] = j;
      }
      while (length > 0) stack[--top] = stack[--length];
    }
    pacer.advance(size - top + 10);
    for (; top < size; top++, count++) {
      columns[count] = stack[top];
      slots[count] = next[stack[top]]++;
      rows[slots[count]] = i;
    }
    rowStarts[i + 1] = count;
  }
  return structure;
}

/** LDLᵀ one row at a time, which is fastest when the columns of L are short. */
export class SimplicialFactorization implements Factorization {
  readonly #structure: SimplicialStructure;
  readonly #lower: Float64Array;
  readonly #pivots: Float64Array;
  readonly #work: Float64Array;

  constructor(structure: SimplicialStructure) {
    this.#structure = structure;
    this.#lower = new Float64Array(structure.rows.length);
    this.#pivots = new Float64Array(structure.matrix.order.length);
    this.#work = new Float64Array(this.#pivots.length);
  }

  factor(values: Float64Array, pivoting: Pivoting, checkpoint: () => void): Inertia {
    const rule = new PivotRule(pivoting);
    this.#work.fill(0);
    this.#factorRows(values, rule, new Pacer(checkpoint));
    return rule.inertia;
  }

  solve(vector: Float64Array): void {
    const { order } = this.#structure.matrix;
    gather(this.#work, vector, order);
    this.#forward(this.#work);
    this.#backward(this.#work);
    scatter(vector, this.#work, order);
  }

  /** Row i of L·D solves a triangular system with the rows above it. */
  #factorRows(values: Float64Array, rule: PivotRule, pacer: Pacer): void {
    const { matrix, columnStarts, rows, rowStarts, columns, slots } = this.#structure;
    const { order, sources, rowStarts: entryStarts, columns: entryColumns } = matrix;
    const lower = this.#lower;
    const pivots = this.#pivots;
    const row = this.#work;
    for (let i = 0; i < pivots.length; i++) {
      for (let k = entryStarts[i], end = entryStarts[i + 1]; k < end; k++) {
        row[entryColumns[k]] = values[sources[k]];
      }
      let pivot = row[i];
      let magnitude = Math.abs(pivot);
      let work = 10;
      row[i] = 0;
      for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) {
        const j = columns[k];
        const start = columnStarts[j];
        const slot = slots[k];
        const scaled = row[j];
        row[j] = 0;
        for (let above = start; above < slot; above++) row[rows[above]] -= lower[above] * scaled;
        const entry = scaled / pivots[j];
        lower[slot] = entry;
        pivot -= entry * scaled;
        magnitude += Math.abs(entry * scaled);
        work += slot - start + 1;
      }
      pivots[i] = rule.settle(order[i], pivot, magnitude);
      pacer.advance(work);
    }
  }

  #forward(x: Float64Array): void {
    const { columnStarts, rows } = this.#structure;
    const lower = this.#lower;
    for (let j = 0, k = 0; j < x.length; j++) {
      const known = x[j];
      for (const end = columnStarts[j + 1]; k < end; k++) x[rows[k]] -= lower[k] * known;
    }
  }

  #backward(x: Float64Array): void {
    const { columnStarts, rows } = this.#structure;
    const lower = this.#lower;
    const pivots = this.#pivots;
    for (let j = x.length - 1, k = rows.length - 1; j >= 0; j--) {
      let sum = x[j] / pivots[j];
      for (const start = columnStarts[j]; k >= start; k--) sum -= lower[k] * x[rows[k]];
      x[j] = sum;
    }
  }
}
