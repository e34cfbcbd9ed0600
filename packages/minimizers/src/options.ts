import { InputError, type LineSearch, requireNumber } from "@inset/core";

/** Rejects a `maxIterations` that is neither a positive whole number nor Infinity. */
export function requireIterations(factory: string, maxIterations: number): void {
  const range = { atLeast: 1, atMost: Infinity, integer: true };
  requireNumber(`${factory}.maxIterations`, maxIterations, range);
}

/** Rejects a `lineSearch` that is not one, such as a factory that was not called. */
export function requireLineSearch(factory: string, lineSearch: LineSearch): void {
  if (typeof lineSearch?.search === "function") return;
  throw new InputError("must be a line search, such as strongWolfe()", {
    path: `${factory}.lineSearch`,
  });
}
