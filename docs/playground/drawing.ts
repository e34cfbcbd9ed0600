import type { DiscardedBox } from "@inset/solver";
import { quantileSorted, range } from "d3-array";
import { contours } from "d3-contour";
import { scaleLinear } from "d3-scale";
import simplify from "simplify-js";
import { ASPECT, type Point } from "./frames.js";
import { GRID, type Landscape } from "./landscape.js";

/** The size of a drawing, in SVG units. */
export const WIDTH = 600;
export const HEIGHT = WIDTH / ASPECT;

const CONTOURS = 12;
/** How far a simplified line may stray, in SVG units. */
const TOLERANCE = 0.15;

/** Turns a landscape into SVG coordinates and paths. */
export function drawingOf({ frame, region, objective, slack, boundaries }: Landscape) {
  const x = scaleLinear(frame[0], [0, WIDTH]);
  const y = scaleLinear(frame[1], [HEIGHT, 0]);
  const fromColumn = scaleLinear([0, GRID], region[0].map(x));
  const fromRow = scaleLinear([0, GRID], region[1].map(y));
  const line = (points: readonly Point[]) => {
    const placed = points.map(([column, row]) => ({ x: fromColumn(column), y: fromRow(row) }));
    const kept = simplify(placed, TOLERANCE, true);
    return `M${kept.map((point) => `${point.x.toFixed(1)} ${point.y.toFixed(1)}`).join("L")}`;
  };
  const curve = (values: number[], level: number) =>
    ringsAbove(values, level).flatMap(withoutEdges).map(line).join("");

  return {
    x,
    y,
    contours: levelsOf(objective).map((level) => curve(objective, level)),
    boundaries: boundaries.map(({ values, limit, equality }) => ({
      path: curve(values, limit),
      equality,
    })),
    /** Cut to just beyond the picture, since a box may be infinite. */
    box({ lower, upper }: DiscardedBox) {
      const cut = (at: number, size: number) => Math.min(Math.max(at, -1), size + 1).toFixed(1);
      const [left, right] = [lower, upper].map((corner) => cut(x(finite(corner[0])), WIDTH));
      const [bottom, top] = [lower, upper].map((corner) => cut(y(finite(corner[1])), HEIGHT));
      return `M${left} ${top}H${right}V${bottom}H${left}Z`;
    },
    /** D(p). The feasible set of the inequalities is D(0). */
    insetSet: (margin: number) =>
      ringsAbove(slack, margin)
        .map((ring) => `${line(ring)}Z`)
        .join(""),
  };
}

/** A scale gives NaN for an infinity, and for anything that overflows on the way. */
function finite(value: number): number {
  return Math.min(Math.max(value, -1e100), 1e100);
}

function ringsAbove(values: number[], level: number): Point[][] {
  return contours().size([GRID, GRID]).contour(values, level).coordinates.flat();
}

/** Cuts out of a ring the stretches along the grid's edge, which only serve to close it. */
function withoutEdges(ring: readonly Point[]): Point[][] {
  const onEdge = (k: number) => ring[k].some((value) => value === 0 || value === GRID);
  const starts = [...ring.keys()].filter((k) => k === 0 || (onEdge(k) && onEdge(k - 1)));
  return starts
    .map((from, k) => ring.slice(from, starts[k + 1]))
    .filter(({ length }) => length > 1);
}

/** Squared shares of the area space the rings around a minimum evenly. */
function levelsOf(values: readonly number[]): number[] {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  return range(CONTOURS).flatMap((k) => quantileSorted(sorted, ((k + 0.7) / CONTOURS) ** 2) ?? []);
}
