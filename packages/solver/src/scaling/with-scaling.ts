import type { Method, Problem, Run, Task } from "@inset/core";
import { requirePart } from "@inset/core/internal";
import { attempt, isConclusive, retry, runRestated } from "@inset/kit";
import { chooseScales } from "./choose-scales.js";
import { informativeStart } from "./informative-start.js";
import { type Scales, scaledProblem } from "./scaled-problem.js";

/** Scales that are off by less than this factor are not what held a method back. */
const MISJUDGED = 1e3;

/**
 * Runs a method with the objective, the constraints and the variables brought to moderate sizes. A
 * remote start gives poor scales, so a run that falls short resumes where the scales are others: at
 * its last point, and then at the best feasible one.
 */
export function withScaling(method: Method): Method {
  requirePart("withScaling.method", method, "method");
  return { name: method.name, run: (problem, task) => runScaled(method, problem, task) };
}

function* runScaled(method: Method, problem: Problem<unknown>, given: Task): Run {
  const task = given.multipliers
    ? given
    : { ...given, start: informativeStart(problem, given.start) };
  const first = chooseScales(problem, task.start, task.multipliers !== undefined);
  let outcome = yield* attempt(inScales(method, first), problem, task);
  for (const place of ["last", "best feasible"]) {
    if (isConclusive(outcome, problem, task)) break;
    const start = place === "last" ? outcome.x : task.incumbent?.();
    if (!start?.every(Number.isFinite)) continue;
    const scales = chooseScales(problem, start);
    if (!differ(first, scales)) continue;
    outcome = yield* retry(outcome, {
      method: inScales(method, scales),
      problem,
      task: { ...task, start, multipliers: undefined },
      reason: `rescaled: the start's scales do not suit the ${place} point`,
    });
  }
  return outcome;
}

export function inScales(method: Method, scales: Scales): Method {
  const isOne = (scale: number) => scale === 1;
  if (scales.objective === 1 && scales.rows.every(isOne) && scales.units.every(isOne))
    return method;
  return {
    name: method.name,
    run: (problem, task) => runRestated(method, scaledProblem(problem, scales), task),
  };
}

function differ(first: Scales, second: Scales): boolean {
  const apart = (a: number, b: number) => Math.max(a / b, b / a) > MISJUDGED;
  return (
    apart(first.objective, second.objective) ||
    first.rows.some((scale, i) => apart(scale, second.rows[i])) ||
    first.units.some((unit, j) => apart(unit, second.units[j]))
  );
}
