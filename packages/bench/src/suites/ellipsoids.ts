import {
  checkOptions,
  composedSigma,
  linearSigma,
  model,
  type Scalar,
  stronglyConvex,
  type Vector,
} from "@inset/solver";
import type { BenchProblem } from "../study/types.js";
import {
  dot,
  type FamilyOptions,
  family,
  familyKeys,
  norm,
  plus,
  type Random,
  ROUNDING,
} from "./family.js";

/** The set q(x) = Σ weights[j]·(x[j] − centre[j])² − level ≤ 0. Each weight is at least 1. */
interface Ellipsoid {
  readonly weights: number[];
  readonly centre: number[];
  readonly level: number;
}

/** Ellipsoids, and the point of their intersection that is nearest to a target outside it. */
interface Projection {
  readonly ellipsoids: Ellipsoid[];
  readonly optimal: number[];
  readonly target: number[];
  /** A point at which every q is negative. */
  readonly interior: number[];
  readonly start: number[];
}

/** With a cap on the rows, a problem grows only in proportion to its size. */
const MOST_ACTIVE = 5;

function rowAt({ weights, centre, level }: Ellipsoid, x: readonly number[]): number {
  return (
    dot(
      weights,
      plus(x, -1, centre).map((offset) => offset ** 2),
    ) - level
  );
}

/** Chooses the optimum, its active rows and their multipliers, and then a target to suit them. */
function drawProjection(size: number, random: Random): Projection {
  const direction = () => {
    const vector = random.vector(size);
    const length = norm(vector);
    return vector.map((entry) => entry / length);
  };
  const [optimal, outwards] = [direction(), direction()];
  const active = Math.min(size >> 1, MOST_ACTIVE);
  let target = optimal;
  const ellipsoids = Array.from({ length: 2 * active }, (_, row) => {
    const weights = random.vector(size, 1, 4);
    const normal = plus(outwards, 0.7, direction());
    const centre = optimal.map((entry, j) => entry - normal[j] / weights[j]);
    const level = rowAt({ weights, centre, level: 0 }, optimal);
    if (row >= active) return { weights, centre, level: level * random.between(1.1, 2) };
    target = plus(target, random.between(0.5, 1.5) / active, normal);
    return { weights, centre, level };
  });
  // Along −outwards each q has slope at most −0.6 and curvature at most 8.
  const interior = plus(optimal, -0.075, outwards);
  return { ellipsoids, optimal, target, interior, start: plus(optimal, 2, direction()) };
}

function member(projection: Projection, row: (q: Scalar) => Scalar) {
  const { ellipsoids, optimal, target, start } = projection;
  const q = (x: Vector, { weights, centre, level }: Ellipsoid) =>
    x.minus(centre).square().dot(weights).minus(level);
  return {
    optimum: norm(plus(optimal, -1, target)) ** 2 / 2,
    precision: ROUNDING,
    create: () =>
      model({
        variables: { x: { size: start.length, start } },
        minimize: ({ x }) => x.minus(target).square().sum().over(2),
        subjectTo: ({ x }) => ellipsoids.map((ellipsoid) => row(q(x, ellipsoid)).atMost(0)),
      }),
  };
}

/** A distance from the point that no feasible point exceeds. From the target, it is L. */
function reach({ ellipsoids }: Projection, point: readonly number[]): number {
  return Math.min(...ellipsoids.map((e) => norm(plus(point, -1, e.centre)) + Math.sqrt(e.level)));
}

function slackOf({ ellipsoids, interior }: Projection): number {
  return -Math.max(...ellipsoids.map((ellipsoid) => rowAt(ellipsoid, interior)));
}

/** Projections on intersections of ellipsoids, with known optimum, L, and σ(t) = t². */
export function uniformlyConvexFamily(options: FamilyOptions = {}): BenchProblem[] {
  checkOptions("uniformlyConvexFamily", options, familyKeys);
  return family("uniform", options, (size, random) => {
    const projection = drawProjection(size, random);
    const sigma = stronglyConvex({ modulus: 2, depth: slackOf(projection) / 2 });
    const lipschitz = reach(projection, projection.target);
    return { ...member(projection, (q) => q), constants: { lipschitz, sigma } };
  });
}

/**
 * The same sets, with each row h(q) = k·log(1 + q/k), which is quasiconvex but not convex. The
 * optimum, L, and σ(t) = h(βt) are known.
 */
export function quasiconvexFamily(options: FamilyOptions = {}): BenchProblem[] {
  checkOptions("quasiconvexFamily", options, familyKeys);
  return family("quasiconvex", options, (size, random) => {
    const projection = drawProjection(size, random);
    const k = 2 * Math.max(...projection.ellipsoids.map(({ level }) => level));
    const radius = reach(projection, projection.interior);
    const sigma = composedSigma({
      sigma: linearSigma({ slack: slackOf(projection), radius }),
      outer: (q) => k * Math.log1p(q / k),
      shape: "concave",
    });
    const lipschitz = reach(projection, projection.target);
    const row = (q: Scalar) => q.over(k).plus(1).log().times(k);
    return { ...member(projection, row), constants: { lipschitz, sigma } };
  });
}
