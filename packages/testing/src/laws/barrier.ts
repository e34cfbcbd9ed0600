import { type Barrier, checkOptions } from "@inset/core";
import fc from "fast-check";
import { magnitude, vector } from "../numbers.js";
import {
  type AggregatorLawOptions,
  aggregatorLawKeys,
  checkAggregator,
  checkTangent,
  derivativesAt,
  forCounts,
} from "./aggregator.js";
import { demandAbove, demandAtMost, lawsOf } from "./law.js";

/**
 * Throws unless the barrier is monotone, grows without limit in each argument, makes b convex, has
 * the derivatives and the smoothness that it claims, and gives Lemma 1's level.
 */
export function assertBarrierLaws(barrier: Barrier, options: AggregatorLawOptions = {}): void {
  checkOptions("assertBarrierLaws", options, aggregatorLawKeys);
  const law = lawsOf(barrier, options);
  const entry = magnitude(1e-2, 1e3);
  const corner = fc.constantFrom(1, 2);
  checkAggregator(barrier, law, { ...options, entry, corner });

  const points = forCounts(options, (count) => vector(entry, count));
  law("it grows without limit in each argument", points, (point) => {
    for (const row of point.keys()) {
      const [near, nearer] = [1e20, 1e40].map((t) => barrier.value(point.with(row, t)));
      if (nearer === Infinity) continue;
      demandAbove(
        [`its value with argument ${row} at 1e40`, nearer],
        ["1.01 times that at 1e20", 1.01 * near],
      );
    }
  });

  const invert = (slacks: Float64Array) => slacks.map((slack) => 1 / slack);
  const ofSlacks = {
    value: (slacks: Float64Array) => barrier.value(invert(slacks)),
    gradient: (slacks: Float64Array) =>
      derivativesAt(barrier, invert(slacks)).gradient.map(
        (slope, row) => -slope / slacks[row] ** 2,
      ),
  };
  const slacks = (count: number) => vector(fc.oneof(entry, corner), count);
  const pairs = forCounts(options, (count) => fc.tuple(slacks(count), slacks(count)));
  law("as a function of the slacks, it lies above its tangents", pairs, ([point, far]) =>
    checkTangent(ofSlacks, point, far),
  );

  const margins = forCounts(options, (count) =>
    fc.record({ margin: magnitude(1e-10, 2), count: fc.constant(count) }),
  );
  law("its level is at least s(1/p, …, 1/p)", margins, ({ margin, count }) =>
    demandAtMost(
      ["s(1/p, …, 1/p)", barrier.value(new Float64Array(count).fill(1 / margin))],
      ["its level", barrier.level(margin, count)],
    ),
  );
}
