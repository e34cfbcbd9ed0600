import { addScaled, norm } from "@inset/linalg/internal";
import type { Cursor, Sample } from "./cursor.js";
import { estimatedGap, provedGap } from "./gap.js";
import { type HalfSpace, NearestPoint } from "./nearest-point.js";
import { setScaled, sizeOf } from "./vectors.js";

/** The tangent plane at a sample. For a convex function it lies nowhere above the graph. */
interface Cut extends HalfSpace, Sample {
  /** The length of the gradient, or 1 if that is 0. */
  steepness: number;
  /** How far it lies below the value at the current point. */
  depth: number;
}

/** A step may miss the level by this share of the fall that it aims for. */
const SLACK = 0.05;
/** Steps longer than this many times the size of the point are not considered. */
const HORIZON = 1e6;
/** A plane this many rounding errors above the graph shows that the function is not convex. */
const CLEARLY = 1e4;
/** Planes then bound nothing, and the gap that they show is taken to be this many times larger. */
const DISTRUST = 100;

/**
 * How far a sample's tangent plane lies below the value at a point, allowing for rounding. It is
 * negative for a plane clearly above, which the method mirrors so that it cuts nothing off here.
 */
export function depthBelow(point: Sample, { x, gradient, value }: Sample): number {
  let depth = point.value - value;
  let size = Math.abs(point.value) + Math.abs(value);
  for (let j = 0; j < x.length; j++) {
    const term = gradient[j] * (point.x[j] - x[j]);
    depth -= term;
    size += Math.abs(term) + Math.abs(gradient[j] * x[j]);
  }
  const rounding = 2 * Number.EPSILON * size;
  return depth < -CLEARLY * rounding ? depth : Math.abs(depth) + rounding;
}

/** A model of the function by tangent planes, around a cursor's point. */
export class Bundle {
  /** The factor by which an estimated gap is enlarged. */
  distrust = 1;
  readonly #cursor: Cursor;
  readonly #nearest: NearestPoint;
  readonly #capacity: number;
  readonly #bounds: { halfSpace: HalfSpace; variable: number; sign: number }[] = [];
  readonly #aggregate: Float64Array;
  /** The most recently useful last. */
  #cuts: Cut[] = [];

  constructor(cursor: Cursor) {
    const n = cursor.held.length;
    this.#cursor = cursor;
    this.#nearest = new NearestPoint(n);
    this.#capacity = 4 * n + 20;
    this.#aggregate = new Float64Array(n);
    for (const sign of [-1, 1]) {
      const limits = cursor.objective.box[sign < 0 ? "lower" : "upper"];
      for (let variable = 0; variable < n; variable++) {
        if (!Number.isFinite(limits[variable])) continue;
        const halfSpace = { normal: new Float64Array(n), limit: 0, slack: 0, multiplier: 0 };
        halfSpace.normal[variable] = sign;
        this.#bounds.push({ halfSpace, variable, sign });
      }
    }
    this.reset();
  }

  /** Forgets every plane but the one at the current point. */
  reset(): void {
    this.#cuts = [];
    this.add(this.#cursor.here);
  }

  /** Adds the plane at a sample, in place of the longest unused one when the bundle is full. */
  add({ x, gradient, value }: Sample): void {
    if (this.#cuts.length === this.#capacity) this.#cuts.shift();
    const steepness = norm(gradient) || 1;
    const normal = new Float64Array(x.length);
    setScaled(normal, 1 / steepness, gradient);
    const sample = { x: x.slice(), gradient: gradient.slice(), value };
    this.#cuts.push({ ...sample, normal, steepness, depth: 0, limit: 0, slack: 0, multiplier: 0 });
  }

  /** The shortest step within the box over which the model falls this much. */
  stepFor(fall: number, checkpoint: () => void): Float64Array | undefined {
    const { here, stepBounds, objective } = this.#cursor;
    for (const cut of this.#cuts) {
      const depth = depthBelow(here, cut);
      if (depth < 0 && objective.modulus === undefined) this.distrust = DISTRUST;
      cut.depth = Math.abs(depth);
      cut.limit = (cut.depth - fall) / cut.steepness;
      cut.slack = (SLACK * fall) / cut.steepness;
    }
    for (const { halfSpace, variable, sign } of this.#bounds) {
      halfSpace.limit = sign < 0 ? -stepBounds.lower[variable] : stepBounds.upper[variable];
    }
    const halfSpaces = [...this.#cuts, ...this.#bounds.map(({ halfSpace }) => halfSpace)];
    const radius = HORIZON * sizeOf(here.x);
    const found = this.#nearest.solve(halfSpaces, radius, checkpoint);
    const active = new Set(this.#nearest.active);
    for (const cut of this.#cuts) if (!active.has(cut)) cut.multiplier = 0;
    this.#cuts.sort((a, b) => Math.sign(a.multiplier) - Math.sign(b.multiplier));
    return found ? this.#nearest.point : undefined;
  }

  /**
   * After `stepFor` found no step, the gap shown by the average of the planes that were in the way.
   * Any average of them is a lower bound, so errors in the multipliers cannot make it too small.
   */
  gap(): { estimate: number; bound: number } {
    const cursor = this.#cursor;
    const aggregate = this.#aggregate.fill(0);
    const total = this.#cuts.reduce((sum, cut) => sum + cut.multiplier / cut.steepness, 0);
    if (!(total > 0 && total < Infinity)) return { estimate: Infinity, bound: Infinity };
    let depth = 0;
    for (const cut of this.#cuts) {
      const weight = cut.multiplier / cut.steepness / total;
      addScaled(aggregate, weight, cut.gradient);
      depth += weight * cut.depth;
    }
    return {
      estimate: this.distrust * (depth + estimatedGap(cursor, aggregate)),
      bound: provedGap(cursor, aggregate, depth),
    };
  }
}
