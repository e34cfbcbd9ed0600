import { barrierMethod, decreasing, runMethod } from "@inset/solver";
import fc from "fast-check";
import {
  between,
  cases,
  directions,
  edgeOf,
  magnitude,
  uniform,
  valuesAt,
  WITH_QUASICONVEX,
} from "./cases.js";
import {
  BARRIERS,
  barrierAt,
  barrierMinimum,
  countOf,
  EXACT,
  insetCases,
  POWER_BARRIERS,
  pairs,
} from "./parts.js";
import { property } from "./property.js";

const barrierWithin =
  (share: number) =>
  ([{ given, margin }, barrier, direction]) => {
    const { values } = valuesAt(given.problem, edgeOf(given, direction, -share * margin));
    const right = barrier.level(margin, values.length);
    return { left: barrierAt(barrier, values), right, allowance: 1e-12 * Math.abs(right) };
  };

property("Lemma 1: b ≤ s(1/p, …, 1/p) on D(p)", {
  cases: fc.tuple(insetCases(cases(WITH_QUASICONVEX)), fc.constantFrom(...BARRIERS), directions),
  claim: barrierWithin(1),
  runs: 150,
  met: 1,
  tightness: 0.999,
  controls: { "the point is outside D(p)": barrierWithin(0.9) },
});

/** A run that ends in anything but a feasible point with a true bound has an infinite gap. */
const finalGap =
  (stop: "level" | "gap", share = 1) =>
  ([{ given, epsilon, rule }, pair, factor]) => {
    const barrier = {
      ...pair.part,
      level: (margin, count) => share * pair.part.level(margin, count),
    };
    const schedule = decreasing({ factor });
    const method = barrierMethod({
      barrier,
      minimizer: pair.minimizer,
      margin: rule,
      schedule,
      stop,
    });
    const { status, x, certificate } = runMethod(method, given.problem, { epsilon });
    const { objective, largest } = valuesAt(given.problem, Float64Array.from(x));
    const { value } = given.optimum;
    const isTrue =
      status === "solved" && largest < 0 && !((certificate.bound ?? -Infinity) > value);
    return { left: isTrue ? objective - value : Infinity, right: epsilon };
  };

property("Theorem 6: with every optimum on the boundary, Algorithm 2 stops at an ε-solution", {
  cases: fc.tuple(
    insetCases(cases({ optima: ["boundary"] })),
    pairs(POWER_BARRIERS),
    uniform(3, 10),
  ),
  claim: finalGap("level"),
  runs: 60,
  met: 1,
  tightness: 0.55,
  controls: { "ᾱ is too low": finalGap("level", 0.2) },
});

property("The gap rule: Algorithm 2 stops at an ε-solution for every s and every optimum", {
  cases: fc.tuple(insetCases(), pairs(BARRIERS), uniform(3, 10)),
  claim: finalGap("gap"),
  runs: 60,
  met: 1,
  tightness: 0.55,
  controls: { "ᾱ is too low": finalGap("gap", 0.01) },
});

const gapBound =
  (shares: { level: number; error: number }) =>
  ([inset, pair, multiple, toward]) => {
    const { given, margin, cost } = inset;
    const level = pair.part.level(margin, countOf(given));
    const weight = (multiple * cost) / Math.abs(level);
    const stage = barrierMinimum({ given, pair, weight });
    if (!stage) return undefined;
    const { objective, values } = valuesAt(
      given.problem,
      between(stage.x, given.slaterPoint, toward),
    );
    const barrier = barrierAt(pair.part, values);
    const error =
      objective - stage.objective + weight * (barrier - barrierAt(pair.part, stage.values));
    const surplus = weight * Math.max(0, shares.level * level - barrier);
    return {
      left: objective - given.optimum.value,
      right: cost + surplus + shares.error * error,
      allowance: EXACT,
    };
  };

property("The barrier's gap: f − f* ≤ L·σ⁻¹(p) + τ·max(0, ᾱ − b) + δ", {
  cases: fc.tuple(
    insetCases(),
    pairs(BARRIERS),
    magnitude(0.1, 100),
    fc.oneof(fc.constant(0), magnitude(1e-4, 1)),
  ),
  claim: gapBound({ level: 1, error: 1 }),
  runs: 100,
  met: 0.9,
  tightness: 0.95,
  controls: {
    "ᾱ is too low": gapBound({ level: 0.1, error: 1 }),
    "δ is left out": gapBound({ level: 1, error: 0 }),
  },
});
