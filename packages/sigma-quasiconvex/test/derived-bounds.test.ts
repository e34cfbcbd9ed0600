import { model } from "@inset/model";
import { slaterSigma } from "@inset/sigma-quasiconvex";
import { derivedModulus } from "@inset/sigma-uniform";
import { knownProblems } from "@inset/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LevelSet } from "../src/level-set.js";

/** σ(distance)/rise at points outside the deepest level set. Above 1, the bound is false. */
function* shares(estimator, known) {
  const problem = model(known.definition);
  const point = known.slaterPoint;
  // The slope is the chord's from the deepest level, so only a small depth can be nearly tight.
  const depth = estimator({ point }).estimate(problem).depth / 10;
  const sigma = estimator({ point, depth }).estimate(problem);
  const set = new LevelSet(problem, point, -sigma.depth);
  for (let k = 1; k <= 12; k++) {
    const x = set.clamp(point.map((entry, j) => entry + 1.3 ** (k - 4) * Math.sin(k * (j + 2))));
    if (!(set.rise(x) > 0)) continue;
    const foot = set.project(x);
    yield sigma.value(Math.hypot(...x.map((entry, j) => entry - foot[j]))) / set.rise(x);
  }
}

test.each([
  { estimator: slaterSigma, rows: ["linear", "ellipsoid"] },
  { estimator: derivedModulus, rows: ["ellipsoid"] },
])(
  "$estimator.name holds on random problems, and is at times nearly tight",
  ({ estimator, rows }) => {
    const problems = knownProblems({ rows, bounds: ["all"], maxVariables: 3 });
    const all = fc
      .sample(problems, { seed: 1, numRuns: 40 })
      .flatMap((known) => [...shares(estimator, known)]);
    expect(all.length).toBeGreaterThan(100);
    expect(Math.max(...all)).toBeLessThanOrEqual(1);
    expect(Math.max(...all)).toBeGreaterThan(0.8);
  },
);
