import type { SparsePattern } from "@inset/core";
import { filledFrom, floats, ints } from "@inset/core/internal";
import { groupByKey } from "../derivatives/pattern-builder.js";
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

/** A symmetric matrix, taken apart. */
export interface Blocks {
  /** The variables that interact with no other, and their diagonal entries. */
  readonly singles: { readonly variables: number[]; readonly values: number[] };
  readonly blocks: Block[];
}

/** A symmetric matrix that is summed from entries known only to lie within intervals. */
export class IntervalMatrix {
  /** The variable of each row, in the order met, so that cost does not depend on their number. */
  readonly variables: number[] = [];
  entryCount = 0;
  /** Only the lower ends matter here. */
  private readonly diagonal: number[] = [];
  /** The row and the column of each entry below the diagonal, and its two ends. Repeats add up. */
  private places = ints(32);
  private ends = floats(32);

  /** `positions` has a slot for each variable, and may hold anything. */
  constructor(private readonly positions: Int32Array) {}

  rowOf(variable: number): number {
    const known = this.positions[variable];
    if (known < this.variables.length && this.variables[known] === variable) return known;
    this.positions[variable] = this.variables.length;
    this.diagonal.push(0);
    return this.variables.push(variable) - 1;
  }

  addToDiagonal(variable: number, low: number): void {
    const row = this.rowOf(variable);
    this.diagonal[row] = addDown(this.diagonal[row], low);
  }

  /** Adds to the entries (first, second) and (second, first), which may be the same one. */
  addPair(first: number, second: number, low: number, high: number): void {
    if (first === second) {
      this.addToDiagonal(first, addDown(low, low));
      return;
    }
    const at = 2 * this.entryCount++;
    if (at === this.places.length) {
      this.places = filledFrom(ints(4 * at), this.places);
      this.ends = filledFrom(floats(4 * at), this.ends);
    }
    const a = this.rowOf(first);
    const b = this.rowOf(second);
    this.places[at] = Math.max(a, b);
    this.places[at + 1] = Math.min(a, b);
    this.ends[at] = low;
    this.ends[at + 1] = high;
  }

  /** Splits the matrix into its connected blocks, and moves all uncertainty to the diagonal. */
  blocks(): Blocks {
    if (this.entryCount === 0) {
      return { singles: { variables: this.variables, values: this.diagonal }, blocks: [] };
    }
    const whole = this.assemble();
    const found: Blocks = { singles: { variables: [], values: [] }, blocks: [] };
    const { rowStarts, columns: rows } = components(whole.pattern);
    const position = ints(rows.length);
    for (let group = 0; group < rows.length; group++) {
      const size = rowStarts[group + 1] - rowStarts[group];
      if (size === 1) {
        const row = rows[rowStarts[group]];
        found.singles.variables.push(this.variables[row]);
        found.singles.values.push(whole.values[whole.pattern.rowStarts[row]]);
      } else if (size > 1) {
        const members = rows.subarray(rowStarts[group], rowStarts[group + 1]);
        const variables: number[] = [];
        for (const row of members) position[row] = variables.push(this.variables[row]) - 1;
        const { pattern, values } =
          size === rows.length ? whole : extract(whole, members, position);
        found.blocks.push({ variables, pattern, values });
      }
    }
    return found;
  }

  private assemble(): Triangle {
    const { places, ends } = this;
    const size = this.variables.length;
    const order = this.sortedEntries();
    const rowStarts = ints(size + 1);
    const columns = ints(order.length + size);
    const values = floats(order.length + size);
    let count = 0;
    for (let row = 0, next = 0; row < size; row++) {
      let diagonal = this.diagonal[row];
      while (next < order.length && places[order[next]] === row) {
        const column = places[order[next] + 1];
        let low = ends[order[next]];
        let high = ends[order[next] + 1];
        while (
          ++next < order.length &&
          places[order[next]] === row &&
          places[order[next] + 1] === column
        ) {
          low = addDown(low, ends[order[next]]);
          high = addUp(high, ends[order[next] + 1]);
        }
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
    return {
      pattern: { rowStarts, columns: columns.subarray(0, count) },
      values: values.subarray(0, count),
    };
  }

  /** The offsets of the entries, by row and then by column. */
  private sortedEntries(): Int32Array {
    const { places } = this;
    const keys = ints(this.entryCount);
    for (let entry = 0; entry < keys.length; entry++) keys[entry] = places[2 * entry + 1];
    const byColumn = groupByKey(keys, this.variables.length).columns;
    for (let place = 0; place < keys.length; place++) keys[place] = places[2 * byColumn[place]];
    const order = groupByKey(keys, this.variables.length).columns;
    for (let place = 0; place < keys.length; place++) order[place] = 2 * byColumn[order[place]];
    return order;
  }
}

type Triangle = Omit<Block, "variables">;

/** The rows of each connected component, ascending, under the last of them. */
function components({ rowStarts, columns }: SparsePattern): SparsePattern {
  const parent = ints(rowStarts.length - 1);
  const find = (start: number) => {
    let row = start;
    while (parent[row] !== row) {
      parent[row] = parent[parent[row]];
      row = parent[row];
    }
    return row;
  };
  for (let row = 0; row < parent.length; row++) {
    parent[row] = row;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1] - 1; entry++) {
      parent[find(columns[entry])] = row;
    }
  }
  for (let row = 0; row < parent.length; row++) parent[row] = find(row);
  return groupByKey(parent, parent.length);
}

function extract(whole: Triangle, members: Int32Array, position: Int32Array): Triangle {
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
