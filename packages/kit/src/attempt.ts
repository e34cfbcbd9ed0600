import type { Method, Problem, Run, Task } from "@inset/core";

/**
 * Runs a method, and lists that in the result's `attempts`. A wrapper gives the reason whenever it
 * runs one again, or another in its place. Only the innermost of nested attempts is listed.
 */
export function* attempt(
  method: Method,
  problem: Problem<unknown>,
  task: Task,
  reason?: string,
): Run {
  task.attempts?.begin(method.name, reason);
  const outcome = yield* method.run(problem, task);
  task.attempts?.end(outcome.kind);
  return outcome;
}
