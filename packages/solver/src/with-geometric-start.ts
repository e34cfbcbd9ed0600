import type { Method, Problem, Run, Task } from "@inset/core";
import { floats, requirePart } from "@inset/core/internal";
import { attempt } from "@inset/kit";
import { inScales } from "./scaling/with-scaling.js";

/** Sums become dense in logarithms, so only problems of this many variables are restated. */
const SMALL = 300;
/** The gap in log f, which is a share of f. */
const RELATIVE_GAP = 1e-7;
/** A convex problem that takes more iterations has no solution. */
const MOST_ITERATIONS = 100;
/** Beyond e to this power, a variable is on its way to 0 or to infinity. */
const LARGEST_LOGARITHM = 50;

/**
 * Starts a geometric program from its solution in logarithms, which also gives each variable its unit.
 * There it is convex, and variables of
 * 1e-3 and 1e7 are alike. The answer and all that is claimed of it come from the problem as given.
 */
export function withGeometricStart(method: Method): Method {
  requirePart("withGeometricStart.method", method, "method");
  function* run(problem: Problem<unknown>, task: Task): Run {
    const isCandidate =
      !task.multipliers && task.start.length <= SMALL && problem.constraints.linear?.includes(0);
    const convex = isCandidate ? problem.inLogarithms?.() : undefined;
    if (!convex) return yield* method.run(problem, task);

    const { lower, upper } = problem.variables;
    const outward = (u: Float64Array) =>
      u.map((value, j) => Math.min(upper[j], Math.max(lower[j], Math.exp(value))));
    const multipliers = floats(problem.constraints.lower.length);
    const search = attempt(
      method,
      convex,
      taskInLogarithms(convex, task),
      "a geometric program, in logarithms",
    );
    let step = search.next();
    for (let iterations = 0; !step.done && iterations < MOST_ITERATIONS; step = search.next()) {
      if (step.value instanceof Float64Array) yield outward(step.value);
      else {
        iterations++;
        yield { ...step.value, x: outward(step.value.x), multipliers };
      }
    }
    if (!step.done) task.attempts?.end("stopped");
    const found = step.done && step.value.kind === "converged" ? step.value.x : undefined;
    if (!found?.every((u) => Math.abs(u) < LARGEST_LOGARITHM)) {
      return yield* attempt(method, problem, task, "as written");
    }
    const units = found.map((u) => 2 ** Math.round(u / Math.LN2));
    const scales = { objective: 1, rows: multipliers.map(() => 1), units };
    return yield* attempt(
      inScales(method, scales),
      problem,
      { ...task, start: outward(found) },
      "as written",
    );
  }
  return { name: method.name, run };
}

/** Only a start is wanted, so nothing is proved and any converged point will do. */
function taskInLogarithms({ variables }: Problem<unknown>, task: Task): Task {
  const { lower, upper } = variables;
  return {
    start: task.start.map((x, j) =>
      Math.min(upper[j], Math.max(lower[j], x > 0 ? Math.log(x) : 0)),
    ),
    epsilon: () => RELATIVE_GAP,
    isFeasible: () => true,
    isConvex: () => true,
    prove: () => undefined,
    refutes: () => false,
    attempts: task.attempts,
    checkpoint: () => task.checkpoint(),
  };
}
