import { requireNumber } from "@inset/core";

/** Rejects a `maxIterations` that is neither a positive whole number nor Infinity. */
export function requireIterations(factory: string, maxIterations: number): void {
  const range = { atLeast: 1, atMost: Infinity, integer: true };
  requireNumber(`${factory}.maxIterations`, maxIterations, range);
}
