import { checkOptions, type Penalty } from "@inset/core";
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
import { demandAbove, demandEqual, demandPositive, lawsOf } from "./law.js";

/**
 * Throws unless the penalty is 0 just where no argument is positive, is convex and monotone, has
 * the derivatives and the smoothness that it claims, and gives a safe level.
 */
export function assertPenaltyLaws(penalty: Penalty, options: AggregatorLawOptions = {}): void {
  checkOptions("assertPenaltyLaws", options, aggregatorLawKeys);
  const law = lawsOf(penalty, options);
  const positive = magnitude(1e-4, 4);
  const negative = positive.map((size) => -size);
  const entry = fc.oneof(positive, negative);
  const corner = fc.constantFrom(0, 0, -1, 1);
  const anywhere = (count: number) => vector(fc.oneof(entry, corner), count);

  law(
    "it is 0 if no argument is positive, else positive",
    forCounts(options, anywhere),
    (point) => {
      const compare = point.some((y) => y > 0) ? demandAbove : demandEqual;
      compare(["its value", penalty.value(point)], ["zero", 0]);
    },
  );
  checkAggregator(penalty, law, { ...options, entry, corner });

  const sloped = {
    value: (point: Float64Array) => penalty.value(point),
    gradient: (point: Float64Array) => derivativesAt(penalty, point).gradient,
  };
  const pairs = forCounts(options, (count) => fc.tuple(anywhere(count), anywhere(count)));
  law("it lies above its tangents", pairs, ([point, far]) => checkTangent(sloped, point, far));

  const margins = forCounts(options, (count) =>
    fc.record({ margin: magnitude(1e-10, 2), others: vector(negative, count) }),
  );
  law("it exceeds its safe level once an argument exceeds the margin", margins, (given) => {
    const { margin, others } = given;
    const level = penalty.safeLevel(margin, others.length);
    demandPositive(["its safe level", level]);
    for (const row of others.keys()) {
      const value = penalty.value(others.with(row, margin * (1 + 1e-9)));
      demandAbove(
        [`its value with argument ${row} just past the margin`, value],
        ["its safe level", level],
      );
    }
  });
}
