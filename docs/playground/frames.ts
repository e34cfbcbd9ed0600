import type { DiscardedBox, Problem } from "@inset/solver";
import { extent } from "d3-array";
import { type Frame, GRID, type Span, sampleAt, survey } from "./landscape.js";

/** The values of the two variables. */
export type Point = readonly number[];

/** The width of a picture over its height. */
export const ASPECT = 3 / 2;

/** Spans that differ by more than this factor keep their own scales. */
const MOST_STRETCH = 6;

/** Shows the path, and all of the feasible set if that ends nearby. */
export function wholeFrame(problem: Problem, path: readonly Point[]): Frame {
  const { region, slack } = survey(problem, around(path, 8, 1));
  const feasible = [...slack.keys()].filter((index) => slack[index] >= 0);
  const outline = feasible.map((index) => sampleAt(region, index));
  const { lower, upper } = problem.variables;
  const bounded = region.every(([from, to], j) => {
    const cell = (to - from) / GRID;
    const [least, most] = spanOf(outline, j);
    return (from === lower[j] || least > from + cell) && (to === upper[j] || most < to - cell);
  });
  return bounded && outline.length > 0 ? around([...path, ...outline], 1.2, 0) : around(path, 3, 1);
}

/** Shows all of the finite boxes that a search discarded, if there are any. */
export function searchFrame(
  boxes: readonly DiscardedBox[],
  path: readonly Point[],
): Frame | undefined {
  const corners = boxes
    .flatMap(({ lower, upper }) => [lower, upper])
    .filter((corner) => corner.every(Number.isFinite));
  return corners.length > 0 ? around([...corners, ...path], 1.04, 0) : undefined;
}

/** Shows the end of the path, with its last point in the middle. */
export function closeFrame(path: readonly Point[]): Frame {
  const last = path.slice(-4);
  const centre = path[path.length - 1];
  const mirrored = last.map((point) => point.map((x, j) => 2 * centre[j] - x));
  return around([...last, ...mirrored], 1.3, 0);
}

/** A frame `zoom` times as large as the points need, which is taken to be at least `least`. */
function around(points: readonly Point[], zoom: number, least: number): Frame {
  const spans = [spanOf(points, 0), spanOf(points, 1)];
  const shape = [ASPECT, 1];
  const sizes = spans.map(([from, to], j) =>
    Math.max((to - from) / shape[j], least, 1e-11 * (Math.abs(from) || 1)),
  );
  const largest = Math.max(...sizes);
  const sameScale = largest <= MOST_STRETCH * Math.min(...sizes);
  return spans.map(([from, to], j) => {
    const half = (zoom * shape[j] * (sameScale ? largest : sizes[j])) / 2;
    return [(from + to) / 2 - half, (from + to) / 2 + half];
  });
}

function spanOf(points: readonly Point[], axis: number): Span {
  const [from = 0, to = 0] = extent(points, (point) => point[axis]);
  return [from, to];
}
