import { bytes, floats, ints } from "@inset/core/internal";
import type { LinearRows } from "../presolve/linear-rows.js";
import { type ActiveSet, rowValue } from "./active-set.js";

/** The spacing of the grid, as a share of a row's size. It leaves 13 bits for sums to be exact in. */
export const GRID = 2 ** -40;
/** How many rows are tried as the one that takes up the others' rounding errors. */
const MOST_ROOTS = 12;
/** The search for a row's last bit runs from this many rounding errors down to its reciprocal. */
const REACH = 16;

/**
 * Points within rounding of one on the active set, at which the active inequalities may hold as
 * computed. The first lies on a binary grid, where round data give the same sums in any order.
 * The later ones use up the room that rounding leaves in each row, as decimal data need.
 */
export function* roundings(
  active: ActiveSet,
  point: Float64Array,
  targets: Float64Array,
): Generator<Float64Array> {
  const { rows, sides, limits, sizes, problem } = active;
  const { lower, upper } = problem.variables;
  const isInside = (x: Float64Array, j: number) => lower[j] < x[j] && x[j] < upper[j];
  const rounded = onGrid(active, point).map((value, j) =>
    isInside(point, j) ? Math.min(upper[j], Math.max(lower[j], value)) : point[j],
  );
  const movable = rounded.map((_, j) => Number(isInside(rounded, j)));
  const tight = [...sides.keys()].filter((i) => sides[i]).sort((a, b) => sizes[b] - sizes[a]);
  for (let root = -1; root < Math.min(MOST_ROOTS, tight.length); root++) {
    const x = rounded.slice();
    const first = Math.max(0, root);
    const roots = [...tight.slice(first), ...tight.slice(0, first)];
    for (const { row, entry } of triangularOrder(rows, roots, movable)) {
      const j = rows.columns[entry];
      const move = (change: number) => {
        x[j] = Math.min(upper[j], Math.max(lower[j], x[j] + change / rows.coefficients[entry]));
      };
      const holds = () => sides[row] * (limits[row] - rowValue(rows, row, x)) >= 0;
      move(targets[row] - rowValue(rows, row, x));
      if (root < 0 ? holds() : targets[row] !== limits[row]) continue;
      // Bisection for the outermost value that holds, which leaves most room for the other rows.
      const error = sides[row] * Number.EPSILON * sizes[row];
      move(-REACH * error);
      for (let step = REACH; step * REACH ** 2 >= 1; step /= 2) {
        const kept = x[j];
        move(step * error);
        if (!holds()) x[j] = kept;
      }
    }
    yield x;
  }
}

/** Rounds each variable to a power of two that is negligible in all of its active rows. */
function onGrid({ rows, limits, sizes }: ActiveSet, x: Float64Array) {
  const { rowStarts, columns, coefficients } = rows;
  const scales = floats(x.length).fill(Infinity);
  for (let i = 0; i < limits.length; i++) {
    if (Number.isNaN(limits[i])) continue;
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++)
      scales[columns[k]] = Math.min(scales[columns[k]], sizes[i] / Math.abs(coefficients[k]));
  }
  return x.map((value, j) => {
    const spacing = GRID * 2 ** Math.floor(Math.log2(scales[j]));
    const nearest = spacing * Math.round(value / spacing);
    return Number.isFinite(nearest) ? nearest + 0 : value;
  });
}

interface Pivot {
  readonly row: number;
  /** Where the variable that settles the row is, among the entries of the Jacobian. */
  readonly entry: number;
}

/**
 * Gives tight rows a variable each that moves none of the rows before them. Where no row has one,
 * the first that is left goes without. In a network, this is a spanning tree from its leaves up.
 */
function triangularOrder(
  { rowStarts, columns, coefficients }: LinearRows,
  tight: readonly number[],
  movable: Float64Array,
): Pivot[] {
  const isPlaced = bytes(rowStarts.length);
  // Once a variable is left in one row, the sums over its rows name that row and its entry.
  const [counts, rowSums, entrySums] = [0, 0, 0].map(() => ints(movable.length));
  const singletons: number[] = [];
  function tally(row: number, sign: number): void {
    for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
      const j = columns[k];
      if (!movable[j] || coefficients[k] === 0) continue;
      counts[j] += sign;
      rowSums[j] += sign * row;
      entrySums[j] += sign * k;
      if (counts[j] === 1) singletons.push(j);
    }
  }
  function place(row: number): void {
    isPlaced[row] = 1;
    tally(row, -1);
  }
  for (const row of tight) tally(row, 1);
  const pivots: Pivot[] = [];
  let next = 0;
  for (const root of tight) {
    while (next < singletons.length) {
      const j = singletons[next++];
      if (counts[j] !== 1) continue;
      pivots.push({ row: rowSums[j], entry: entrySums[j] });
      place(rowSums[j]);
    }
    if (!isPlaced[root]) place(root);
  }
  return pivots.reverse();
}
