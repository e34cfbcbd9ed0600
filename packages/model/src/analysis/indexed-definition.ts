import type { SparsePattern } from "@inset/core";
import { floats, ints } from "@inset/core/internal";
import { groupByKey } from "../derivatives/pattern-builder.js";
import type { Definition, QuadraticParts } from "../graph/definition.js";

/** A minimisation whose quadratic terms can be found by function. */
export interface IndexedDefinition extends Definition {
  readonly quadratic: QuadraticParts;
  /** Row i lists the quadratic terms of function i. */
  readonly quadraticTerms: SparsePattern;
}

export function indexed(definition: Definition): IndexedDefinition {
  const none = ints(0);
  const { sense, variables, constraints, graph, roots, linear } = definition;
  const { quadratic = { functions: none, first: none, second: none, values: floats(0) } } =
    definition;
  const quadraticTerms = groupByKey(quadratic.functions, roots.length);
  return { sense, variables, constraints, graph, roots, linear, quadratic, quadraticTerms };
}
