import { InputError, type SparsePattern } from "@inset/core";
import { floats, ints } from "@inset/core/internal";
import { describe, isList } from "../input.js";
import type { Callback } from "./guard.js";

/** The most entries of a dense matrix of derivatives. */
export const mostEntries = 50_000_000;

/** The row and the column of an entry. */
export type Position = readonly [row: number, column: number];

/** The entries that the user lists for a sparse matrix, in any order and perhaps more than once. */
export class DeclaredPattern implements SparsePattern {
  /** Its place in the specification. */
  readonly path: string;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  private readonly places: Int32Array;
  private readonly listed: Float64Array;

  constructor(path: string, positions: readonly Position[], height: number) {
    const { rowStarts, columns, places } = compress(positions, height);
    this.path = path;
    this.rowStarts = rowStarts;
    this.columns = columns;
    this.places = places;
    this.listed = floats(places.length);
  }

  /** Fills `out`, in the order of `columns`, with what the callback lists. Repeats add up. */
  fill(callback: Callback, x: Float64Array, out: Float64Array, weights?: Float64Array): void {
    const { places, listed } = this;
    callback.vector(x, listed, weights);
    out.fill(0);
    for (let index = 0; index < places.length; index++) out[places[index]] += listed[index];
  }
}

/** The pattern of a Jacobian, if one is given. */
export function readJacobianPattern(path: string, value: unknown, height: number, width: number) {
  if (value === undefined) return undefined;
  return new DeclaredPattern(path, readPositions(path, value, height, width), height);
}

/** The pattern of a Hessian as its lower triangle, if one is given. */
export function readHessianPattern(path: string, value: unknown, size: number) {
  if (value === undefined) return undefined;
  const positions = readPositions(path, value, size, size);
  const seen = new Set<number>();
  const lower = positions.map(([row, column], index): Position => {
    if (row !== column && seen.has(column * size + row)) {
      const reason = `mirrors [${column}, ${row}]. A Hessian is symmetric, so list only one of them`;
      throw new InputError(reason, { path: `${path}[${index}]` });
    }
    seen.add(row * size + column);
    return row < column ? [column, row] : [row, column];
  });
  return new DeclaredPattern(path, lower, size);
}

function readPositions(path: string, value: unknown, height: number, width: number): Position[] {
  if (!Array.isArray(value)) {
    const reason = `must be a list of [row, column] pairs, but is ${describe(value)}`;
    throw new InputError(reason, { path });
  }
  return Array.from(value, (pair: unknown, index) => {
    const refuse = (reason: string) => new InputError(reason, { path: `${path}[${index}]` });
    if (!isList(pair) || pair.length !== 2) {
      throw refuse(`must be a pair [row, column], but is ${describe(pair)}`);
    }
    const within = (name: string, at: unknown, count: number) => {
      if (typeof at === "number" && Number.isInteger(at) && at >= 0 && at < count) return at;
      throw refuse(`the ${name} must be an integer from 0 to ${count - 1}, but is ${describe(at)}`);
    };
    return [within("row", pair[0], height), within("column", pair[1], width)];
  });
}

/** Sorts positions into a pattern. `places` tells the entry that each became. */
export function compress(positions: readonly Position[], height: number) {
  const order = Array.from(positions.keys()).sort(
    (a, b) => positions[a][0] - positions[b][0] || positions[a][1] - positions[b][1],
  );
  const [rowStarts, places] = [ints(height + 1), ints(order.length)];
  const columns: number[] = [];
  for (const index of order) {
    const [row, column] = positions[index];
    if (rowStarts[row + 1] === 0 || columns.at(-1) !== column) {
      columns.push(column);
      rowStarts[row + 1]++;
    }
    places[index] = columns.length - 1;
  }
  for (let row = 0; row < height; row++) rowStarts[row + 1] += rowStarts[row];
  return { rowStarts, columns: Int32Array.from(columns), places };
}

/** The position of each entry, in order. */
export function positionsOf({ rowStarts, columns }: SparsePattern): Position[] {
  let row = 0;
  return Array.from(columns, (column, entry) => {
    while (rowStarts[row + 1] <= entry) row++;
    return [row, column];
  });
}

/** Each row holds the first so many columns. */
export function densePattern(rowCount: number, lengthOf: (row: number) => number): SparsePattern {
  const rowStarts = ints(rowCount + 1);
  for (let row = 0; row < rowCount; row++) rowStarts[row + 1] = rowStarts[row] + lengthOf(row);
  const columns = ints(rowStarts[rowCount]);
  for (let row = 0; row < rowCount; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      columns[entry] = entry - rowStarts[row];
    }
  }
  return { rowStarts, columns };
}

/** The rows of several patterns, one below another. */
export function stackedPattern(patterns: readonly SparsePattern[]): SparsePattern {
  const rowStarts = ints(patterns.reduce((sum, part) => sum + part.rowStarts.length - 1, 1));
  const columns = ints(patterns.reduce((sum, part) => sum + part.columns.length, 0));
  let row = 0;
  for (const part of patterns) {
    const first = rowStarts[row];
    columns.set(part.columns, first);
    for (const end of part.rowStarts.subarray(1)) rowStarts[++row] = first + end;
  }
  return { rowStarts, columns };
}
