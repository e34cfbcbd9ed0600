import { InputError, type Method, type Problem, type RunOptions, requireNumber } from "@inset/core";
import { optionAdvice, requireOptionsObject, requirePart } from "@inset/core/internal";

const OPTIONS: readonly string[] = [
  "epsilon",
  "relativeEpsilon",
  "timeLimit",
  "maxIterations",
  "warmStart",
  "trace",
  "onProgress",
  "onDiscard",
  "signal",
] satisfies (keyof RunOptions)[];

/** Throws an `InputError` for anything that JavaScript callers can get wrong. */
export function checkRequest(method: Method, problem: Problem<unknown>, options: RunOptions): void {
  requirePart("method", method, "method");
  checkProblem(problem);
  requireOptionsObject("runMethod", options, OPTIONS);
  for (const key of Object.keys(options)) {
    if (!OPTIONS.includes(key)) {
      throw new InputError(`is not an option${optionAdvice(key, OPTIONS)}`, { path: key });
    }
  }
  const { epsilon, relativeEpsilon, timeLimit, maxIterations, warmStart } = options;
  if (epsilon !== undefined) requireNumber("epsilon", epsilon, { above: 0 });
  if (relativeEpsilon !== undefined)
    requireNumber("relativeEpsilon", relativeEpsilon, { above: 0 });
  if (timeLimit !== undefined)
    requireNumber("timeLimit", timeLimit, { atLeast: 0, atMost: Infinity });
  if (maxIterations !== undefined) {
    requireNumber("maxIterations", maxIterations, { integer: true, atLeast: 0, atMost: Infinity });
  }
  if (options.trace !== undefined && typeof options.trace !== "boolean") {
    throw new InputError("must be true or false", { path: "trace" });
  }
  for (const path of ["onProgress", "onDiscard"] as const) {
    if (options[path] === undefined || typeof options[path] === "function") continue;
    throw new InputError("must be a function", { path });
  }
  if (warmStart === undefined) return;
  checkVector("warmStart.x", warmStart?.x, problem.variables.lower.length);
  if (warmStart.y) checkVector("warmStart.y", warmStart.y, problem.constraints.lower.length);
  // A result's own z is infinite where a slope is.
  const z = warmStart.z && Array.from(warmStart.z, (value) => (isInfinite(value) ? 0 : value));
  if (z) checkVector("warmStart.z", z, problem.variables.lower.length);
}

function isInfinite(value: number): boolean {
  return value === Infinity || value === -Infinity;
}

function checkProblem(problem: Problem<unknown>): void {
  if (typeof problem?.evaluate !== "function") {
    throw new InputError("must be a problem, such as model({ … }) gives", { path: "problem" });
  }
  checkVector("variables.start", problem.variables.start, problem.variables.lower.length);
  for (const part of ["variables", "constraints"] as const) {
    const { lower, upper } = problem[part];
    for (let i = 0; i < lower.length; i++) {
      if (lower[i] < Infinity && upper[i] > -Infinity) continue;
      const path = `${part}.${problem[part].name(i)}`;
      throw new InputError(`no number lies between ${lower[i]} and ${upper[i]}`, { path });
    }
  }
}

function checkVector(path: string, vector: ArrayLike<number> | undefined, length: number): void {
  if (vector?.length !== length) {
    throw new InputError(`must have ${length} entries, but has ${vector?.length ?? "none"}`, {
      path,
    });
  }
  for (let i = 0; i < length; i++) {
    if (!Number.isFinite(vector[i])) requireNumber(`${path}[${i}]`, vector[i]);
  }
}
