import type { Method, Problem, Result, RunOptions } from "@inset/core";
import { checkRequest } from "./check-request.js";
import { resultIfCrossed } from "./crossed-limits.js";
import { Supervisor } from "./supervisor.js";

/** How long the asynchronous form works before it lets other tasks run: about half a frame. */
const SLICE_MILLISECONDS = 8;

/**
 * Runs a method on a problem as given, and checks its outcome. This is `solve` without the default
 * solver, for programs that install only the parts that they use.
 */
export function runMethod<Values>(
  method: Method,
  problem: Problem<Values>,
  options: RunOptions = {},
): Result<Values> {
  const supervisor = begin(method, problem, options);
  for (;;) {
    const result = supervisor.advance();
    if (result) return result;
  }
}

/** Like {@link runMethod}, but pauses between steps so that a page or a server stays responsive. */
export async function runMethodAsync<Values>(
  method: Method,
  problem: Problem<Values>,
  options: RunOptions = {},
): Promise<Result<Values>> {
  const supervisor = begin(method, problem, options);
  for (let resumed = performance.now(); ; ) {
    const result = supervisor.advance();
    if (result) return result;
    if (performance.now() - resumed < SLICE_MILLISECONDS) continue;
    await pause();
    resumed = performance.now();
  }
}

/** No method is shown limits that cross. */
function begin<Values>(
  method: Method,
  problem: Problem<Values>,
  options: RunOptions,
): Pick<Supervisor<Values>, "advance"> {
  checkRequest(method, problem, options);
  const result = resultIfCrossed(method, problem, options);
  return result ? { advance: () => result } : new Supervisor(method, problem, options);
}

/** Node's `setImmediate` is quicker than a timer, which waits at least a millisecond. */
function pause(): Promise<void> {
  const host: { setImmediate?(task: () => void): unknown; setTimeout(task: () => void): unknown } =
    globalThis;
  return new Promise((resume) =>
    host.setImmediate ? host.setImmediate(resume) : host.setTimeout(resume),
  );
}
