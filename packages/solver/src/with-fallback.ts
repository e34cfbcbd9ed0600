import type { Method, Problem, Run, Task } from "@inset/core";
import { requirePart } from "@inset/core/internal";
import { betterOutcome, isConclusive } from "@inset/kit";

/**
 * Runs the first method and, unless it settles the problem, the second from the same start. If
 * neither does, the more informative outcome stands.
 */
export function withFallback(first: Method, second: Method): Method {
  requirePart("withFallback.first", first, "method");
  requirePart("withFallback.second", second, "method");
  function* run(problem: Problem<unknown>, task: Task): Run {
    const outcome = yield* first.run(problem, task);
    if (isConclusive(outcome, problem, task)) return outcome;
    const other = yield* second.run(problem, task);
    return isConclusive(other, problem, task) ? other : betterOutcome(outcome, other);
  }
  return { name: `${first.name}, then ${second.name}`, run };
}

/** @deprecated Use {@link withFallback}. */
export function fallOver(first: Method, second: Method): Method {
  requirePart("fallOver.first", first, "method");
  requirePart("fallOver.second", second, "method");
  return withFallback(first, second);
}
