import { InputError } from "@inset/core";
import { nodesOf } from "../code/operands.js";
import { errorAt } from "./excerpt.js";
import { parseFormula, type Scope } from "./parser.js";
import type { Nodes } from "./shaped.js";

/** Runs a step of reading, and blames its faults on a part of the model. */
export function within<Outcome>(path: string, step: () => Outcome): Outcome {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { reason, place } = error;
    // The cause keeps the stack, which leads to the line of the user's code.
    const options = { cause: error };
    throw new InputError(
      place.path ? `${place.path} ${reason}` : reason,
      { ...place, path },
      options,
    );
  }
}

/** The nodes of a formula with no comparison, or of an expression, a number or a list. */
export function readExpression(value: unknown, scope: Scope): Nodes {
  if (typeof value !== "string") return nodesOf(scope.builder, value);
  const { sides, relations } = parseFormula(value, scope);
  if (relations.length === 0) return sides[0];
  throw errorAt(value, value.search(/[<>=≤≥⩽⩾]/), "a comparison belongs under subjectTo");
}
