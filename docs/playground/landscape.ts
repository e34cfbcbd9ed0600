import type { Problem } from "@inset/solver";

/** The least and the greatest value along one axis. */
export type Span = readonly [number, number];

/** A rectangle: a span for each of the two variables. */
export type Frame = readonly Span[];

/** The samples along each side of a grid. */
export const GRID = 160;

const MOST_BOUNDARIES = 24;

/** One finite limit of a row. */
interface Boundary {
  readonly row: number;
  readonly limit: number;
  readonly equality: boolean;
  /** The samples of the row. */
  readonly values: number[];
}

/** The functions of a problem in two variables, sampled row by row on a grid. */
export interface Landscape {
  readonly frame: Frame;
  /** The part of the frame within the bounds, which is all that the grid covers. */
  readonly region: Frame;
  readonly objective: number[];
  /** −g: the least slack of an inequality. The inset set D(p) is where it is at least p. */
  readonly slack: number[];
  readonly boundaries: readonly Boundary[];
}

/** Samples a problem over a frame. */
export function survey(problem: Problem, frame: Frame): Landscape {
  const { variables } = problem;
  const { lower, upper } = problem.constraints;
  const region = frame.map(([from, to], j): Span => {
    const clamp = (x: number) => Math.min(Math.max(x, variables.lower[j]), variables.upper[j]);
    return [clamp(from), clamp(to)];
  });
  const inequalities = [...lower.keys()].filter((row) => lower[row] !== upper[row]);
  const landscape: Landscape = {
    frame,
    region,
    objective: [],
    slack: [],
    boundaries: boundariesOf(problem),
  };
  const point = new Float64Array(2);
  const rows = new Float64Array(lower.length);
  const leastSlack = (least: number, row: number) =>
    Math.min(least, rows[row] - lower[row], upper[row] - rows[row]);
  for (let index = 0; index < GRID * GRID; index++) {
    point.set(sampleAt(region, index));
    landscape.objective.push(problem.evaluate(point, rows));
    landscape.slack.push(inequalities.reduce(leastSlack, Infinity));
    for (const { row, values } of landscape.boundaries) values.push(rows[row]);
  }
  return landscape;
}

function boundariesOf({ constraints: { lower, upper } }: Problem): Boundary[] {
  return [...lower.keys()]
    .flatMap((row) => {
      const equality = lower[row] === upper[row];
      const limits = equality ? [lower[row]] : [lower[row], upper[row]].filter(Number.isFinite);
      return limits.map((limit) => ({ row, limit, equality, values: [] }));
    })
    .slice(0, MOST_BOUNDARIES);
}

/** Where a sample was taken: in the middle of its cell, as d3-contour assumes. */
export function sampleAt(region: Frame, index: number): number[] {
  const cell = [index % GRID, Math.floor(index / GRID)];
  return region.map(([from, to], j) => from + ((to - from) * (cell[j] + 0.5)) / GRID);
}
