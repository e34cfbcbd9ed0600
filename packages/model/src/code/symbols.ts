import type { Declarations } from "../modelling/declarations.js";
import { expressionOf } from "./shapes.js";

/** What the functions of a specification get: each name that is declared so far. */
export function symbolsOf(scope: Declarations): Record<string, unknown> {
  const { builder, symbols } = scope;
  return Object.fromEntries(
    scope
      .givenNames()
      .map((name) => [name, expressionOf(builder, symbols.get(name.normalize()) ?? 0)]),
  );
}
