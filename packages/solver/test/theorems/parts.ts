import type { Aggregator, Barrier, Iterate, Method, Minimizer, Penalty } from "@inset/core";
import * as inset from "@inset/solver";
import fc from "fast-check";
import { type Case, cases, magnitude, uniform, valuesAt } from "./cases.js";

export const PENALTIES = [
  inset.powerSum({ exponent: 1 }),
  inset.powerSum({ exponent: 1.5 }),
  inset.powerSum({ exponent: 2 }),
  inset.powerSum({ exponent: 3 }),
  inset.normPenalty({ order: 4, exponent: 2 }),
  inset.maxPenalty(),
  inset.huberPenalty({ threshold: 0.1 }),
  inset.exponentialPenalty(),
];

/** Those that can reach their level in doubles. */
export const POWER_BARRIERS = [
  inset.inverseSum(),
  inset.inversePowerSum(),
  inset.normBarrier(),
  inset.maxBarrier(),
];

export const BARRIERS = [...POWER_BARRIERS, inset.log1pBarrier(), inset.logBarrier()];

/** The minimizers that suit each smoothness and cope with the large weights of the theorems. */
const MINIMIZERS = {
  kinked: [inset.levelBundle()],
  differentiable: [inset.bfgs(), inset.lbfgs()],
  "twice-differentiable": [inset.newton(), inset.newton(), inset.trustRegion(), inset.bfgs()],
};

/** One of these penalties or barriers, with a minimizer that suits it. */
export function pairs<Part extends Aggregator>(parts: readonly Part[]) {
  return fc.constantFrom(...parts).chain((part) =>
    fc.constantFrom(...MINIMIZERS[part.smoothness]).map((minimizer) => ({
      part,
      minimizer,
      [fc.toStringMethod]: () => `${part.name} by ${minimizer.name}`,
    })),
  );
}

/** A problem, an ε, and Theorem 3's margin p for them with its cost L·σ⁻¹(p). */
export function insetCases(problems: fc.Arbitrary<Case> = cases()) {
  return fc
    .tuple(problems, magnitude(1e-3, 1e-1), uniform(0.5, 0.99))
    .map(([given, share, fraction]) => {
      const { lipschitz, sigma } = given.constants;
      const epsilon =
        share * (valuesAt(given.problem, given.slaterPoint).objective - given.optimum.value || 1);
      const rule = inset.fromSigma({ lipschitz, sigma, fraction });
      const { size, cost } = rule.prepare(given.problem)({
        epsilon,
        multiplierSum: 0,
        rounding: 0,
      });
      Object.assign(rule, { [fc.toStringMethod]: () => `fraction ${fraction}` });
      return { given, epsilon, rule, margin: size, cost };
    });
}

/** The minimum of one auxiliary function, with the problem's values there. */
export type Stage = Iterate & ReturnType<typeof valuesAt> & { gap: number; error: number };

/** Runs the first step of a method, and reports the minimizer's own δ beside it. */
function firstStage(
  given: Case,
  methodWith: (minimizer: Minimizer) => Method,
  minimizer: Minimizer,
  start: Float64Array,
): Stage {
  let error = 0;
  const watched: Minimizer = {
    ...minimizer,
    *minimize(objective, from, goal) {
      const minimum = yield* minimizer.minimize(objective, from, goal);
      error = Math.max(error, minimum.status === "unbounded" ? Infinity : minimum.error);
      return minimum;
    },
  };
  const task = {
    start,
    epsilon: () => 1,
    isFeasible: () => false,
    isConvex: () => false,
    prove: () => undefined,
    checkpoint() {},
  };
  for (const step of methodWith(watched).run(given.problem, task)) {
    if (step instanceof Float64Array) continue;
    const values = valuesAt(given.problem, step.x);
    return { ...step, ...values, gap: values.objective - given.optimum.value, error };
  }
  throw new Error("the method ended before its first step");
}

/** A minimum counts as exact when its δ is below this. */
export const EXACT = 1e-8;

interface Request<Part> {
  readonly given: Case;
  readonly pair: { readonly part: Part; readonly minimizer: Minimizer };
  readonly weight: number;
}

/** x(C), the minimum of f + C·V, as Algorithm 1 finds it. Nothing when there is no exact one. */
export function penaltyMinimum({
  given,
  pair,
  weight,
  margin,
}: Request<Penalty> & { margin: number }) {
  const methodWith = (minimizer: Minimizer) =>
    inset.penaltyMethod({
      penalty: pair.part,
      margin: inset.fixedMargin({ size: margin }),
      schedule: () => weight,
      minimizer,
    });
  const stage = firstStage(given, methodWith, pair.minimizer, given.slaterPoint);
  const penalty = pair.part.value(stage.values.map((value) => value + margin));
  return stage.error <= EXACT ? { ...stage, penalty } : undefined;
}

/** x(τ), the minimum of f + τ·b, as Algorithm 2 finds it. Nothing when there is no exact one. */
export function barrierMinimum({ given, pair, weight }: Request<Barrier>) {
  const methodWith = (minimizer: Minimizer) =>
    inset.barrierMethod({
      barrier: pair.part,
      margin: inset.adaptiveMargin(),
      schedule: () => weight,
      minimizer,
    });
  const stage = firstStage(given, methodWith, pair.minimizer, given.slaterPoint);
  return stage.error <= EXACT ? stage : undefined;
}

/** The paper's b, from the values of the inequalities. */
export function barrierAt(barrier: Barrier, values: Float64Array): number {
  return barrier.value(values.map((value) => -1 / value));
}

/** The paper's m. */
export function countOf({ problem }: Case): number {
  return inset.listInequalities(problem.constraints).count;
}
