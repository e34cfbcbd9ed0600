// The results that give σ. Level sets are convex, so the point t along an outward normal is at
// distance t from the set: no projection, and so none of the code under test, supplies the truth.
import { listInequalities, type Sigma } from "@inset/core";
import {
  composedSigma,
  derivedModulus,
  linearPlusModulus,
  linearSigma,
  model,
  sampledSigma,
  scaledSigma,
  slaterSigma,
  stronglyConvex,
} from "@inset/solver";
import fc from "fast-check";
import {
  along,
  type Case,
  cases,
  directions,
  discs,
  edgeOf,
  gradientAt,
  magnitude,
  randomCases,
  uniform,
  valuesAt,
  WITH_QUASICONVEX,
} from "./cases.js";
import { property } from "./property.js";

const probes = (problems: fc.Arbitrary<Case>) =>
  fc.record({
    given: problems,
    direction: directions,
    share: uniform(0, 1),
    distance: magnitude(1e-4, 1e2),
    fromOptimum: fc.nat(3).map((draw) => draw === 0),
  });

/** A point on the edge of a level set within this depth, and weights of the rows that meet there. */
function footOf({ given, direction, share, fromOptimum }, depth: number) {
  // Rays meet faces, and the optimum is often a corner.
  if (fromOptimum && given.optimum.multipliers.some(Boolean)) return { ...given.optimum, level: 0 };
  const level = -share * depth;
  const x = edgeOf(given, direction, level);
  const { values, largest } = valuesAt(given.problem, x);
  const { signs } = listInequalities(given.problem.constraints);
  return { x, level, multipliers: values.map((value, i) => (value === largest ? signs[i] : 0)) };
}

/** The level, and how far g is above it at the probe's distance from the level set. */
function riseAt(probe, depth: number) {
  const { problem } = probe.given;
  const { x, level, multipliers } = footOf(probe, depth);
  const normal = gradientAt(problem, x, 0, multipliers);
  const outside = along(x, normal, probe.distance / Math.hypot(...normal));
  return { level, rise: valuesAt(problem, outside).largest - level };
}

const slackOf = ({ problem, slaterPoint }: Case) => -valuesAt(problem, slaterPoint).largest;

/** σ(t) ≤ g(x) − λ, for the σ that `sigmaOf` gives. */
const boundedBy = (sigmaOf: (given: Case) => Sigma) => (probe) => {
  const sigma = sigmaOf(probe.given);
  const { rise } = riseAt(probe, Math.min(sigma.depth, 0.999 * slackOf(probe.given)));
  return { left: sigma.value(probe.distance), right: rise, allowance: 1e-11 * (1 + rise) };
};

const linearOf = (given: Case, radius = given.constants.radius) =>
  linearSigma({ slack: slackOf(given), radius, depth: slackOf(given) / 50 });

property("Fact 1: a convex g with a bounded level set has σ(t) = βt", {
  cases: probes(cases()),
  claim: boundedBy(({ problem, slaterPoint, constants: { radius, sigma } }) =>
    slaterSigma({ point: slaterPoint, radius, depth: sigma.depth }).estimate(problem),
  ),
  runs: 150,
  met: 1,
  tightness: 0.98,
  controls: {
    "the radius is too small": boundedBy((given) => linearOf(given, 0.9 * given.constants.radius)),
  },
});

/** The level sets of τφ are those of φ, at τ times the level. */
const scaledBy =
  (sigmaOf: (sigma: Sigma, factor: number) => Sigma) =>
  ([probe, factor]) => {
    const scaled = sigmaOf(probe.given.constants.sigma, factor);
    const { rise } = riseAt(probe, scaled.depth / factor);
    return {
      left: scaled.value(probe.distance),
      right: factor * rise,
      allowance: 1e-11 * (1 + rise),
    };
  };

property("Fact 2: τφ has τσ, at τ times the levels", {
  cases: fc.tuple(probes(cases()), magnitude(0.02, 1)),
  claim: scaledBy((sigma, factor) => scaledSigma({ sigma, factor })),
  runs: 150,
  met: 1,
  tightness: 0.98,
  controls: {
    "σ is not scaled": scaledBy((sigma, factor) => ({ ...sigma, depth: factor * sigma.depth })),
    "the levels are not scaled, as printed": ([probe, factor]) =>
      probe.given.constants.sigma.depth / factor < slackOf(probe.given)
        ? scaledBy((sigma) => ({ ...scaledSigma({ sigma, factor }), depth: sigma.depth }))([
            probe,
            factor,
          ])
        : undefined,
  },
});

const ellipses = fc.record({
  long: magnitude(1, 4),
  angle: uniform(0, Math.PI),
  distance: magnitude(1e-4, 2),
});

/** Theorem 1's infimum for the arctangent of an ellipse: along the long axis, at an end level. */
function sampledAndTrue({ long, angle, distance }, samples: number) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const problem = model({
    variables: { x: {}, y: {} },
    minimize: "x",
    subjectTo: [`atan(((${cos}*x + ${sin}*y)/${long})^2 + (${cos}*y - ${sin}*x)^2 - 1) <= 0`],
  });
  const sigma = sampledSigma({ samples }).estimate(problem);
  const riseFrom = (level: number) =>
    Math.atan((Math.sqrt(1 + Math.tan(level)) + distance / long) ** 2 - 1) - level;
  return { sampled: sigma.value(distance), infimum: Math.min(riseFrom(0), riseFrom(-sigma.depth)) };
}

const nearInfimum = (samples: number) => (ellipse) => {
  const { sampled, infimum } = sampledAndTrue(ellipse, samples);
  return { left: Math.abs(Math.log(sampled / infimum)), right: Math.log(1.25) };
};

property("Theorem 1: a quasiconvex g has the infimum of its rises as σ, which sampling nears", {
  cases: ellipses,
  claim: nearInfimum(32),
  runs: 12,
  met: 1,
  controls: { "one normal stands for all": nearInfimum(1) },
});

const stronglyConvexCases = fc.oneof(randomCases({ rows: ["ellipsoid"] }), discs);

property("Theorem 2: a uniformly convex g has its modulus as σ", {
  cases: probes(stronglyConvexCases),
  claim: boundedBy(({ constants }) => stronglyConvex({ modulus: constants.modulus })),
  runs: 150,
  met: 1,
  tightness: 0.95,
  controls: {
    "the modulus is too large": boundedBy(({ constants }) =>
      stronglyConvex({ modulus: 1.2 * constants.modulus }),
    ),
  },
});

property("A strongly convex g has σ(t) = βt + δ(t)", {
  cases: fc.tuple(probes(stronglyConvexCases), fc.boolean()),
  claim: ([probe, derived]) =>
    boundedBy((given) => {
      const { problem, slaterPoint, constants } = given;
      if (derived) return derivedModulus({ point: slaterPoint }).estimate(problem);
      const modulus = stronglyConvex({ modulus: constants.modulus });
      return linearPlusModulus({ linear: linearOf(given), modulus });
    })(probe),
  runs: 150,
  met: 1,
  tightness: 0.98,
  controls: {
    "β is used below its depth": ([probe]) =>
      boundedBy(({ constants }) => ({ ...constants.sigma, depth: Infinity }))(probe),
  },
});

const OUTER_FUNCTIONS = [
  { outer: Math.atan, shape: "s-shaped" },
  { outer: Math.expm1, shape: "convex" },
  { outer: (inner) => inner - Math.hypot(1, inner) / 2 + 0.5, shape: "concave" },
];

const composedWith =
  (declare) =>
  ([probe, { outer, shape }]) => {
    const sigma = probe.given.constants.sigma;
    const { level, rise } = riseAt(probe, sigma.depth);
    const left = composedSigma({ sigma, outer, shape: declare(shape) }).value(probe.distance);
    return left < Infinity
      ? { left, right: outer(level + rise) - outer(level), allowance: 1e-11 * (1 + left) }
      : undefined;
  };

property("An increasing function h of a convex g has σ(t) = h(λ + βt) − h(λ) at its worst level", {
  cases: fc.tuple(probes(cases()), fc.constantFrom(...OUTER_FUNCTIONS)),
  claim: composedWith((shape) => shape),
  runs: 150,
  met: 0.9,
  tightness: 0.98,
  controls: { "only the level 0 is looked at": composedWith(() => "concave") },
});

property("The σ that comes with a random problem is an error bound", {
  cases: probes(fc.oneof(cases(WITH_QUASICONVEX), randomCases({ rows: ["quasiconvex"] }))),
  claim: boundedBy(({ constants }) => constants.sigma),
  runs: 200,
  met: 1,
  tightness: 0.98,
  controls: { "a quasiconvex row is taken for convex": boundedBy((given) => linearOf(given)) },
});
