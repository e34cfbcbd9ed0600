import type { Aggregator, AggregatorDerivatives, OptionKeys } from "@inset/core";
import fc from "fast-check";
import { along, distance, dot, magnitude, norm, uniform, vector } from "../numbers.js";
import { demand, demandAtMost, demandEqual, type Law, type LawOptions, lawKeys } from "./law.js";

/** How hard to try a penalty or a barrier. */
export interface AggregatorLawOptions extends LawOptions {
  /** The number of inequalities, for a plugin that fits only one. From 1 to 5 by default. */
  readonly count?: number;
}

export const aggregatorLawKeys: OptionKeys<AggregatorLawOptions> = {
  ...lawKeys,
  count: "optional",
};

/** Builds cases for each number of inequalities that the options allow. */
export function forCounts<Case>(
  { count }: AggregatorLawOptions,
  cases: (count: number) => fc.Arbitrary<Case>,
): fc.Arbitrary<Case> {
  return fc.integer({ min: count ?? 1, max: count ?? 5 }).chain(cases);
}

/** Starts from NaN, so that an entry which the plugin fails to write shows. */
export function derivativesAt(aggregator: Aggregator, point: Float64Array): AggregatorDerivatives {
  const derivatives = {
    gradient: point.map(() => Number.NaN),
    diagonal: point.map(() => Number.NaN),
    direction: point.map(() => Number.NaN),
    coupling: 0,
  };
  aggregator.differentiate(point, derivatives);
  return derivatives;
}

/** Where an aggregator is defined. */
export interface Domain extends AggregatorLawOptions {
  /** Entries in general position. */
  readonly entry: fc.Arbitrary<number>;
  /** Entries that make zeros and ties, where kinks are found. */
  readonly corner: fc.Arbitrary<number>;
}

/** The laws that penalties and barriers share. */
export function checkAggregator(aggregator: Aggregator, law: Law, domain: Domain): void {
  const rays = (entry: fc.Arbitrary<number>) =>
    forCounts(domain, (count) =>
      fc.record({ point: vector(entry, count), direction: vector(uniform(-1, 1), count) }),
    );
  const anywhere = rays(fc.oneof(domain.entry, domain.corner));

  law("it changes no argument and keeps no state", anywhere, ({ point }) => {
    const copy = point.slice();
    const value = aggregator.value(point);
    derivativesAt(aggregator, point);
    aggregator.value(point.map((entry) => 2 * entry));
    demandEqual(["the argument afterwards", point], ["the argument before", copy]);
    demandEqual(["the second value", aggregator.value(point)], ["the first", value]);
  });
  law("it never falls as an argument grows", fc.tuple(anywhere, magnitude(1e-6, 1)), (given) => {
    const [{ point, direction }, length] = given;
    const higher = along(point, direction.map(Math.abs), length);
    demandAtMost(
      ["its value", aggregator.value(point)],
      ["its value further up", aggregator.value(higher)],
    );
  });
  law("its gradient is finite and not negative", anywhere, ({ point }) => {
    const { gradient } = derivativesAt(aggregator, point);
    const holds = gradient.every((slope) => slope >= 0 && slope < Infinity);
    demand(holds, ["its gradient", gradient], ["must be finite and at least", 0]);
  });
  if (aggregator.smoothness === "kinked") return;
  law("it is as smooth as it says", rays(domain.corner), (ray) => checkSmoothness(aggregator, ray));
  if (aggregator.smoothness === "differentiable") return;
  law("its Hessian is the slope of its gradient", rays(domain.entry), (ray) =>
    checkHessian(aggregator, ray),
  );
}

interface Ray {
  readonly point: Float64Array;
  readonly direction: Float64Array;
}

/** Across a shrinking gap the gradient's change must shrink: in proportion, if it has a slope. */
function checkSmoothness(aggregator: Aggregator, { point, direction }: Ray): void {
  const gradientAt = (length: number) =>
    derivativesAt(aggregator, along(point, direction, length)).gradient;
  const change = (length: number) => distance(gradientAt(length), gradientAt(-length));
  const shrinkage = aggregator.smoothness === "differentiable" ? 0.99 : 2e-4;
  demandAtMost(
    ["the change of its gradient within ±1e-10", change(1e-10)],
    [`${shrinkage} times that within ±1e-6`, shrinkage * change(1e-6)],
    norm(gradientAt(0)),
  );
}

/** Either one-sided difference will do, because the second derivative may jump. */
function checkHessian(aggregator: Aggregator, { point, direction }: Ray): void {
  const step = direction.map((entry, index) => entry * Math.abs(point[index]));
  const at = derivativesAt(aggregator, point);
  const separable = step.map((entry, index) => entry * at.diagonal[index]);
  const product =
    at.coupling === 0
      ? separable
      : along(separable, at.direction, at.coupling * dot(at.direction, step));
  const allowed = 1e-3 * norm(product) + 1e-6 * norm(at.gradient);
  const slopes = [1e-7, -1e-7].map((length) => {
    const moved = derivativesAt(aggregator, along(point, step, length)).gradient;
    return along(moved, at.gradient, -1).map((change) => change / length);
  });
  demand(
    slopes.some((slope) => distance(slope, product) <= allowed),
    ["its Hessian times a step", product],
    ["must be near the slope of its gradient along that step", slopes[0]],
  );
}

/** A function with a gradient, or a subgradient at a kink. */
export interface Sloped {
  value(point: Float64Array): number;
  gradient(point: Float64Array): Float64Array;
}

/** Far points test convexity, and near ones test the gradient. */
export function checkTangent(
  { value, gradient }: Sloped,
  point: Float64Array,
  far: Float64Array,
): void {
  const [height, slope, chord] = [value(point), gradient(point), along(far, point, -1)];
  const size = Math.abs(height) + norm(slope) * (norm(point) + norm(chord));
  for (const length of [1, 1e-2, 1e-4, 1e-6]) {
    demandAtMost(
      [
        `its tangent, ${length} of the way to the second point`,
        height + length * dot(slope, chord),
      ],
      ["its value there", value(along(point, chord, length))],
      size,
    );
  }
}
