import { InputError, type SparsePattern } from "@inset/core";
import { floats, ints } from "@inset/core/internal";
import { centralStep, Differences, type Sampler, type SizedVariables } from "./differences.js";
import { compress, mostEntries, positionsOf } from "./patterns.js";

/** A small start shows that a variable is less than 1 in size, but not less than this. */
const leastSize = 1e-2;

/** A pattern with its place in the specification. */
type NamedPattern = SparsePattern & { readonly path: string };

/**
 * Differences for a sparse Jacobian, after Curtis, Powell and Reid (1974). Columns that share no row
 * move together, so a banded matrix takes a few samples whatever its size. The sampler that is
 * returned writes the entries of the pattern.
 */
export function colouredDifferences(
  pattern: NamedPattern,
  variables: SizedVariables,
  sample: Sampler,
  relativeStep = centralStep,
): Sampler {
  const { rowStarts, columns } = pattern;
  const { lower, upper, start, scale, step, name } = variables;
  const [height, width] = [rowStarts.length - 1, start.length];
  const { colours, count } = colourColumns(pattern, width);
  const [origin, direction, point] = [floats(width), floats(width), floats(width)];
  const slopes = floats(height * count);
  const zeros = floats(count);
  // The function is differenced in one variable for each colour, which moves that whole group.
  const groups = { name, lower: floats(count), upper: floats(count).fill(1), start: zeros };
  const differences = new Differences(groups, height, (moves, out) => {
    for (let j = 0; j < width; j++) {
      const moved = origin[j] + moves[colours[j]] * direction[j];
      point[j] = Math.min(Math.max(moved, lower[j]), upper[j]);
    }
    sample(point, out);
  });
  return (x, out) => {
    origin.set(x);
    groups.lower.fill(-1);
    for (let j = 0; j < width; j++) {
      const [above, below] = [upper[j] - x[j], x[j] - lower[j]];
      const typical = Math.min(1, Math.max(Math.abs(start[j]) || 1, leastSize));
      const size = step ? step[j] / centralStep : (scale?.[j] ?? Math.max(Math.abs(x[j]), typical));
      const reach = Math.min(size, Math.max(above, below));
      direction[j] = above >= below ? reach : -reach;
      if (reach === 0) continue;
      const back = Math.min(above, below) / reach;
      groups.lower[colours[j]] = Math.max(groups.lower[colours[j]], -back);
    }
    differences.secondOrder(zeros, slopes, relativeStep);
    for (let row = 0; row < height; row++) {
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        const j = columns[entry];
        out[entry] = direction[j] === 0 ? 0 : slopes[row * count + colours[j]] / direction[j];
      }
    }
  };
}

/** Gives each column in turn the first colour that none of its rows has. */
function colourColumns(pattern: NamedPattern, width: number) {
  const { path, rowStarts, columns } = pattern;
  const mirrored = positionsOf(pattern).map(([row, column]) => [column, row] as const);
  const byColumn = compress(mirrored, width);
  const colours = ints(width);
  const takenFor = ints(width + 1).fill(-1);
  let count = 1;
  for (let j = 0; j < width; j++) {
    for (const row of byColumn.columns.subarray(byColumn.rowStarts[j], byColumn.rowStarts[j + 1])) {
      for (let entry = rowStarts[row]; columns[entry] < j; entry++) {
        takenFor[colours[columns[entry]]] = j;
      }
    }
    while (takenFor[colours[j]] === j) colours[j]++;
    count = Math.max(count, colours[j] + 1);
    if (count * (rowStarts.length - 1) > mostEntries) {
      throw new InputError("has rows too long for finite differences: give the values", { path });
    }
  }
  return { colours, count };
}
