import { InputError } from "@inset/core";
import { nodesOf } from "../code/operands.js";
import { expand } from "./expansion.js";
import { parseFormula } from "./parser.js";
import { DefinitionError, type Recipe, type Scope } from "./scope.js";
import type { Nodes } from "./shaped.js";
import { asNodes, type Value } from "./values.js";

/** Runs a step of reading, and blames its faults on a part of the model. */
export function within<Outcome>(path: string, step: () => Outcome, Fault = InputError): Outcome {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof DefinitionError) throw error;
    const { reason, place } = error;
    // The cause keeps the stack, which leads to the line of the user's code.
    const options = { cause: error };
    if (place.path?.startsWith(path)) throw new Fault(reason, place, options);
    throw new Fault(place.path ? `${place.path} ${reason}` : reason, { ...place, path }, options);
  }
}

/** The value of a formula with no comparison. */
export function readFormula(text: string, scope: Scope): Value {
  return expand(parseFormula(text), scope);
}

/** The nodes of a formula with no comparison, or of an expression, a number or a list. */
export function readExpression(value: unknown, scope: Scope): Nodes {
  if (typeof value !== "string") return nodesOf(scope.builder, value);
  return asNodes(scope.builder, readFormula(value, scope));
}

/** A recipe whose faults belong to its path, whichever formula first uses it. */
export function recipeAt(path: string, make: () => Value, uses?: readonly string[]): Recipe {
  return { uses, make: () => within(path, make, DefinitionError) };
}

/** The recipe of a name that a formula defines. `finish` checks and converts its value. */
export function formulaRecipe(
  path: string,
  text: string,
  scope: Scope,
  finish = (value: Value): Value => {
    const nodes = asNodes(scope.builder, value);
    // Under a name, the terms of a generator are an array like any other.
    return typeof nodes === "number" ? nodes : { axes: nodes.axes, nodes: nodes.nodes };
  },
): Recipe {
  const syntax = within(path, () => parseFormula(text));
  return recipeAt(path, () => finish(expand(syntax, scope)), syntax.names);
}
