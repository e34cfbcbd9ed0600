import type { Method, Problem, Run, Task } from "@inset/core";
import { requirePart } from "@inset/core/internal";
import { betterOutcome, isConclusive, runRestated } from "@inset/kit";
import { chooseScales, MISJUDGED } from "./choose-scales.js";
import { type Scales, scaledProblem } from "./scaled-problem.js";

/**
 * Runs a method with the objective, the rows and the variables brought to moderate sizes. A remote
 * start gives poor scales, so a run that falls short resumes once with those of its last point.
 */
export function withScaling(method: Method): Method {
  requirePart("withScaling.method", method, "method");
  return { name: method.name, run: (problem, task) => runScaled(method, problem, task) };
}

function* runScaled(method: Method, problem: Problem<unknown>, task: Task): Run {
  function runWith(scales: Scales, task: Task): Run {
    const isOne = (scale: number) => scale === 1;
    const unscaled =
      scales.objective === 1 && scales.rows.every(isOne) && scales.units.every(isOne);
    return unscaled
      ? method.run(problem, task)
      : runRestated(method, scaledProblem(problem, scales), task);
  }

  const first = chooseScales(problem, task.start, task.multipliers !== undefined);
  const outcome = yield* runWith(first, task);
  if (isConclusive(outcome, problem, task) || !outcome.x.every(Number.isFinite)) return outcome;
  const second = chooseScales(problem, outcome.x);
  if (!differ(first, second)) return outcome;
  const other = yield* runWith(second, { ...task, start: outcome.x, multipliers: undefined });
  return isConclusive(other, problem, task) ? other : betterOutcome(outcome, other);
}

function differ(first: Scales, second: Scales): boolean {
  const apart = (a: number, b: number) => Math.max(a / b, b / a) > MISJUDGED;
  return (
    apart(first.objective, second.objective) ||
    first.rows.some((scale, i) => apart(scale, second.rows[i])) ||
    first.units.some((unit, j) => apart(unit, second.units[j]))
  );
}
