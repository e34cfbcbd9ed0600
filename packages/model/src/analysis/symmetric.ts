import type { SparsePattern } from "@inset/core";
import { groupByKey } from "../derivatives/pattern-builder.js";
import { filledFrom, floats, ints } from "../graph/arrays.js";
import { addDown, addUp } from "./directed.js";

/**
 * A connected block of a symmetric matrix, as a lower triangle with every diagonal entry. It lies
 * below the true block: their difference is positive semidefinite.
 */
export interface Block {
  /** The variable of each row. */
  readonly variables: readonly number[];
  readonly pattern: SparsePattern;
  readonly values: Float64Array;
}

/** A symmetric matrix that is summed from entries known only to lie within intervals. */
export class IntervalMatrix {
  /** The variable of each row, in the order met, so that cost does not depend on their number. */
  private readonly variables: number[] = [];
  private readonly rowOf = new Map<number, number>();
  /** Only the lower ends matter here. */
  private readonly diagonal: number[] = [];
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];
  private readonly lows: number[] = [];
  private readonly highs: number[] = [];

  get entryCount(): number {
    return this.rows.length;
  }

  addToDiagonal(variable: number, low: number): void {
    const row = this.row(variable);
    this.diagonal[row] = addDown(this.diagonal[row], low);
  }

  /** Adds to the entries (first, second) and (second, first), which may be the same one. */
  addPair(first: number, second: number, low: number, high: number): void {
    if (first === second) {
      this.addToDiagonal(first, addDown(low, low));
      return;
    }
    const a = this.row(first);
    const b = this.row(second);
    this.rows.push(Math.max(a, b));
    this.columns.push(Math.min(a, b));
    this.lows.push(low);
    this.highs.push(high);
  }

  /** Splits the matrix into its connected blocks, and moves all uncertainty to the diagonal. */
  blocks(): { singles: Map<number, number>; blocks: Block[] } {
    const { pattern, values } = this.assemble();
    const singles = new Map<number, number>();
    const blocks: Block[] = [];
    const position = ints(this.variables.length);
    for (const members of components(pattern)) {
      const variables = members.map((row) => this.variables[row]);
      if (members.length === 1) {
        singles.set(variables[0], values[pattern.rowStarts[members[0]]]);
        continue;
      }
      for (let index = 0; index < members.length; index++) position[members[index]] = index;
      blocks.push({ variables, ...extract({ pattern, values }, members, position) });
    }
    return { singles, blocks };
  }

  private row(variable: number): number {
    let row = this.rowOf.get(variable);
    if (row === undefined) {
      row = this.variables.push(variable) - 1;
      this.rowOf.set(variable, row);
      this.diagonal.push(0);
    }
    return row;
  }

  private assemble(): Triangle {
    const { rows, lows, highs } = this;
    const size = this.variables.length;
    const order = sorted(rows, this.columns, size);
    const rowStarts = ints(size + 1);
    const columns = ints(order.length + size);
    const values = floats(order.length + size);
    let count = 0;
    for (let row = 0, next = 0; row < size; row++) {
      let diagonal = this.diagonal[row];
      while (next < order.length && rows[order[next]] === row) {
        const column = this.columns[order[next]];
        let low = 0;
        let high = 0;
        do {
          low = addDown(low, lows[order[next]]);
          high = addUp(high, highs[order[next++]]);
        } while (
          next < order.length &&
          rows[order[next]] === row &&
          this.columns[order[next]] === column
        );
        const middle = low === high ? low : low / 2 + high / 2;
        columns[count] = column;
        values[count++] = middle;
        if (low === high) continue;
        // 2|xy| ≤ t·x² + y²/t. Taking t from the diagonal makes this independent of units.
        const radius = Math.max(high - middle, middle - low) * (1 + 1e-12);
        const balance = Math.sqrt(this.diagonal[row] / this.diagonal[column]);
        const ratio = balance > 0 && balance < Infinity ? balance : 1;
        const other = rowStarts[column + 1] - 1;
        diagonal = addDown(diagonal, -radius * ratio);
        values[other] = addDown(values[other], -radius / ratio);
      }
      columns[count] = row;
      values[count++] = diagonal;
      rowStarts[row + 1] = count;
    }
    return { pattern: { rowStarts, columns }, values };
  }
}

type Triangle = Omit<Block, "variables">;

/** The indices of entries, by row and then by column. */
function sorted(rows: readonly number[], columns: readonly number[], size: number): Int32Array {
  const byColumn = groupByKey(filledFrom(ints(columns.length), columns), size).columns;
  const keys = ints(rows.length);
  for (let place = 0; place < keys.length; place++) keys[place] = rows[byColumn[place]];
  const order = groupByKey(keys, size).columns;
  for (let place = 0; place < order.length; place++) order[place] = byColumn[order[place]];
  return order;
}

/** The rows of each connected component, ascending. */
function components({ rowStarts, columns }: SparsePattern): number[][] {
  const parent = ints(rowStarts.length - 1);
  const find = (start: number) => {
    let row = start;
    while (parent[row] !== row) row = parent[row] = parent[parent[row]];
    return row;
  };
  for (let row = 0; row < parent.length; row++) {
    parent[row] = row;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1] - 1; entry++) {
      parent[find(columns[entry])] = row;
    }
  }
  const groups: number[][] = [];
  const groupOf = ints(parent.length);
  for (let row = 0; row < parent.length; row++) {
    const root = find(row);
    groupOf[root] ||= groups.push([]);
    groups[groupOf[root] - 1].push(row);
  }
  return groups;
}

function extract(whole: Triangle, members: readonly number[], position: Int32Array): Triangle {
  const from = whole.pattern.rowStarts;
  const rowStarts = ints(members.length + 1);
  members.forEach((row, index) => {
    rowStarts[index + 1] = rowStarts[index] + from[row + 1] - from[row];
  });
  const columns = ints(rowStarts[members.length]);
  const values = floats(columns.length);
  let count = 0;
  for (const row of members) {
    for (let entry = from[row]; entry < from[row + 1]; entry++) {
      columns[count] = position[whole.pattern.columns[entry]];
      values[count++] = whole.values[entry];
    }
  }
  return { pattern: { rowStarts, columns }, values };
}
