import {
  checkOptions,
  declareSigma,
  InputError,
  type Problem,
  requireNumber,
  type SigmaEstimator,
  type SlaterOptions,
  slaterPointReader,
} from "@inset/core";
import { LevelSet } from "./level-set.js";
import { along, axis, norm, unit } from "./vectors.js";

/** Options of {@link sampledSigma}. */
export interface SampledSigmaOptions extends SlaterOptions {
  /** How many outward normals to follow from each of three level sets. Default: 32. */
  readonly samples?: number;
  /** The same seed gives the same σ. Default: 1. */
  readonly seed?: number;
}

/** σ is measured at distances that differ by this factor, from about 1e-6 to 16 times the set. */
const DISTANCE_RATIO = 4;
const DISTANCE_POWERS = { least: -10, count: 13 };
/** A set that reaches this many times farther than along any axis counts as unbounded. */
const FAR = 1e6;

/**
 * Theorem 1's σ(t) = inf {g(x) − λ : dist(x, {g ≤ λ}) = t}, for quasiconvex inequalities with a
 * bounded feasible set. A least sample lies above the infimum, which is the unsafe side: this σ
 * may steer a run, but never proves a result.
 */
export function sampledSigma(options: SampledSigmaOptions = {}): SigmaEstimator {
  checkOptions("sampledSigma", options, {
    samples: "optional",
    seed: "optional",
    point: "optional",
    depth: "optional",
  });
  const { samples = 32, seed = 1 } = options;
  requireNumber("sampledSigma.samples", samples, { integer: true, atLeast: 1 });
  requireNumber("sampledSigma.seed", seed, { integer: true });
  const readPoint = slaterPointReader("sampledSigma", options);
  const name = "growth along sampled normals";
  return {
    name,
    estimate(problem) {
      const { x, depth } = readPoint(problem);
      const size = boundedSize(problem, new LevelSet(problem, x, 0));
      const { least, count } = DISTANCE_POWERS;
      const distances = Array.from(
        { length: count },
        (_, k) => size * DISTANCE_RATIO ** (least + k),
      );
      const rises = distances.map(() => Infinity);
      const random = normalDeviates(seed);
      for (const level of [-depth, -depth / 2, 0]) {
        const set = new LevelSet(problem, x, level);
        for (let sample = 0; sample < samples; sample++) {
          // Near points mostly project on faces, and far ones on corners.
          const outside = along(x, unit(x.map(random)), size * 2 ** (1 + (sample % 4)));
          followNormal(set, set.clamp(outside), distances).forEach((rise, k) => {
            rises[k] = Math.min(rises[k], rise);
          });
        }
      }
      return declareSigma({ name, basis: "sampled", depth, value: interpolate(distances, rises) });
    },
  };
}

/**
 * How far the set reaches from its center. Rays alone would miss a set that is open in a single
 * direction, but far out on one of the axes a point projects far out on such a set.
 */
function boundedSize({ variables }: Problem<unknown>, set: LevelSet): number {
  const { center } = set;
  const reach = (x: Float64Array) => norm(along(x, center, -1));
  const axes = [...center.keys()].flatMap((j) => [1, -1].map((sign) => ({ j, sign })));
  const out = (j: number, sign: number, distance: number) =>
    along(center, axis(center.length, j, sign), distance);
  const horizon = FAR ** 2 * Math.max(1, norm(center));
  const exits = axes.map(({ j, sign }) => reach(set.exit(set.clamp(out(j, sign, horizon)))));
  const size = Math.max(...exits);
  const far = Math.min(FAR * size, horizon);
  const limit = far / (2 * Math.sqrt(center.length));
  for (const { j, sign } of axes) {
    if (Number.isFinite(sign > 0 ? variables.upper[j] : variables.lower[j])) continue;
    if (reach(set.project(out(j, sign, far))) < limit) continue;
    throw new InputError(
      `Theorem 1 needs a bounded level set, but as ${variables.name(j)} ` +
        `${sign > 0 ? "rises" : "falls"} the feasible set seems unbounded; give finite bounds`,
      { path: "sampledSigma" },
    );
  }
  return size;
}

/**
 * The rise of g at each distance along the normal through a point; Infinity where the normal has
 * left the bounds. Each point is projected anew, so the error shrinks with the distance.
 */
function followNormal(set: LevelSet, outside: Float64Array, distances: number[]): number[] {
  const rises = distances.map(() => Infinity);
  if (set.rise(outside) <= 0) return rises;
  let foot = set.project(outside);
  let normal = unit(along(outside, foot, -1));
  for (let k = distances.length - 1; k >= 0 && normal.every(Number.isFinite); k--) {
    const x = set.clamp(along(foot, normal, distances[k]));
    const rise = set.rise(x);
    if (!(rise > 0)) continue;
    foot = set.project(x);
    const offset = along(x, foot, -1);
    normal = unit(offset);
    const share = norm(offset) / distances[k];
    if (share > 0.9) rises[k] = rise / share;
  }
  return rises;
}

/** A power law between neighbouring samples and below the first, and a constant after the last. */
function interpolate(distances: number[], rises: number[]): (distance: number) => number {
  const knots = distances
    .map((distance, k) => ({ distance, rise: Math.min(...rises.slice(k)) }))
    .filter(({ rise }) => rise < Infinity);
  if (knots.length < 2) {
    const reason = "found no point within the bounds that lies outside a level set";
    throw new InputError(`${reason}; more samples may find one`, { path: "sampledSigma" });
  }
  return (distance) => {
    const next = knots.findIndex((knot) => knot.distance > distance);
    if (next < 0) return knots[knots.length - 1].rise;
    const [low, high] = knots.slice(Math.max(0, next - 1));
    const power = Math.log(high.rise / low.rise) / Math.log(DISTANCE_RATIO);
    return low.rise * (distance / low.distance) ** (next === 0 ? Math.max(1, power) : power);
  };
}

/** Box and Muller's transform of the minimal standard generator of Park and Miller. */
function normalDeviates(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = (Math.abs(seed) % (modulus - 1)) + 1;
  const uniform = () => {
    state = (state * 48271) % modulus;
    return state / modulus;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}
