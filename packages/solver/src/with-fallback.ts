import type { Method, Problem, Run, Task } from "@inset/core";
import { requirePart } from "@inset/core/internal";
import { attempt, isConclusive, retry } from "@inset/kit";

/**
 * Runs the first method and, unless it settles the problem, the second from the same start. If
 * neither does, the more informative outcome stands.
 */
export function withFallback(first: Method, second: Method): Method {
  requirePart("withFallback.first", first, "method");
  requirePart("withFallback.second", second, "method");
  function* run(problem: Problem<unknown>, task: Task): Run {
    const outcome = yield* attempt(first, problem, task);
    if (isConclusive(outcome, problem, task)) return outcome;
    const reason = "fallback: the first method fell short";
    return yield* retry(outcome, { method: second, problem, task, reason });
  }
  return { name: `${first.name}, then ${second.name}`, run };
}

/** @deprecated Use {@link withFallback}. */
export function fallOver(first: Method, second: Method): Method {
  requirePart("fallOver.first", first, "method");
  requirePart("fallOver.second", second, "method");
  return withFallback(first, second);
}
