import { checkOptions, type Minimizer, type Minimum, type Objective } from "@inset/core";
import fc from "fast-check";
import { magnitude } from "../numbers.js";
import { type Bowl, bowls, objectiveOf, startOf } from "./bowl.js";
import { demand, demandAtMost, demandEqual, type LawOptions, lawKeys, lawsOf } from "./law.js";

/** How hard to try a minimizer. */
export interface MinimizerLawOptions extends LawOptions {
  /** How near it must come to the least value of a well-conditioned function. 1e-6 by default. */
  readonly accuracy?: number;
}

/**
 * Throws unless the minimizer finds the minima of convex functions as rough as it says it can
 * handle, stays within the box, steps back from NaN, and reports truthfully.
 */
export function assertMinimizerLaws(minimizer: Minimizer, options: MinimizerLawOptions = {}): void {
  checkOptions("assertMinimizerLaws", options, { ...lawKeys, accuracy: "optional" });
  const { accuracy = 1e-6 } = options;
  const law = lawsOf(minimizer, { runs: 20, ...options });
  const cases = bowls(minimizer.needs === "kinked");
  const minimize = (bowl: Bowl, objective = objectiveOf(bowl), tolerance = accuracy / 100) =>
    finish(minimizer.minimize(objective, startOf(bowl), { tolerance, checkpoint() {} }));
  const demandMinimum = ({ height }: Bowl, value: number) =>
    demandAtMost(
      ["the value at its point", value],
      ["the least value plus the accuracy", height + accuracy],
      0,
    );

  law("it never evaluates outside the box", cases, (bowl) => {
    minimize(bowl, guarded(objectiveOf(bowl)));
  });
  law("it finds the minimum, and reports the value there", cases, (bowl) => {
    const { x, value, status } = minimize(bowl);
    demandEqual(
      ["the value that it reports", value],
      ["the value at its point", objectiveOf(bowl).value(x)],
    );
    demand(status !== "unbounded", ["its status", status], ["but the least value is", bowl.height]);
    demandMinimum(bowl, value);
  });
  law("it changes no argument and keeps no state", cases, (bowl) => {
    const [objective, start] = [objectiveOf(bowl), startOf(bowl)];
    const goal = { tolerance: accuracy, checkpoint() {} };
    const run = () => finish(minimizer.minimize(objective, start, goal)).x.slice();
    const [first, second] = [run(), run()];
    demandEqual(["the start afterwards", start], ["the start before", startOf(bowl)]);
    demandEqual(["the second point", second], ["the first", first]);
  });
  law("the error that it reports is true", fc.tuple(cases, magnitude(1e-8, 1)), (given) => {
    const [bowl, tolerance] = given;
    const { status, value, error, proved } = minimize(bowl, objectiveOf(bowl), tolerance);
    const reported = ["the error that it reports", error] as const;
    demand(error >= 0, reported, ["must be at least", 0]);
    if (status === "converged") demandAtMost(reported, ["the tolerance", tolerance], 0);
    if (proved)
      demandAtMost(["the true error", value - bowl.height], reported, 1 + Math.abs(value));
  });
  law("it steps back from NaN", cases, (bowl) => {
    const objective = objectiveOf(bowl);
    const ceiling = objective.value(startOf(bowl)) + 0.1;
    const value = (x: Float64Array) =>
      objective.value(x) <= ceiling ? objective.value(x) : Number.NaN;
    demandMinimum(bowl, value(minimize(bowl, { ...objective, value }).x));
  });
}

function finish(run: Generator<Float64Array, Minimum>): Minimum {
  for (;;) {
    const step = run.next();
    if (step.done) return step.value;
  }
}

/** The same function, which throws outside its box. */
function guarded(objective: Objective): Objective {
  const { box, hessian } = objective;
  const inside = (x: Float64Array) => {
    if (x.every((value, j) => value >= box.lower[j] && value <= box.upper[j])) return x;
    throw new RangeError(`evaluated at (${x.join(", ")}), outside the box`);
  };
  return {
    ...objective,
    value: (x) => objective.value(inside(x)),
    gradient: (x, gradient) => objective.gradient(inside(x), gradient),
    hessian: hessian && {
      ...hessian,
      evaluate: (x, values) => hessian.evaluate(inside(x), values),
    },
  };
}
