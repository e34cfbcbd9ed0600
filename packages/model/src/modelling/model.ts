import { InputError } from "@inset/core";
import { filledFrom, floats, ints } from "@inset/core/internal";
import { symbolsOf } from "../code/symbols.js";
import { GraphBuilder } from "../graph/builder.js";
import { compiler } from "../graph/compile.js";
import type { Graph } from "../graph/graph.js";
import { requireKeys, senseOf } from "../input.js";
import { Declarations } from "./declarations.js";
import { readExpression, within } from "./formulas.js";
import type { ModelValues, None } from "./inference.js";
import { ParametricGraph } from "./parameters.js";
import { Rows } from "./rows.js";
import type {
  Model,
  ModelSpecification,
  ParameterValues,
  SetSpecifications,
  TableSpecifications,
  VariableSpecifications,
} from "./specification.js";

const modelKeys = ["variables", "parameters", "minimize", "maximize", "subjectTo"];

/**
 * Makes a problem with exact sparse derivatives, from formulas in strings or built in code.
 * The specification is checked in full, and is neither kept nor changed.
 *
 * @example
 * ```ts
 * model({ variables: { x: {}, y: {} }, minimize: "x + y", subjectTo: ["x^2 + y^2 <= 2"] });
 * ```
 */
export function model<
  const Variables extends VariableSpecifications,
  Parameters extends ParameterValues = None,
  const Sets extends SetSpecifications = None,
  Tables extends TableSpecifications = None,
  Expressions = None,
>(
  specification: ModelSpecification<Variables, Parameters, Sets, Tables, Expressions>,
): Model<ModelValues<Variables, Sets>, Parameters, Tables>;
export function model(specification: unknown): Model<unknown> {
  const given = requireKeys("", specification, modelKeys);
  const sense = senseOf(given);
  const builder = new GraphBuilder();
  const scope = new Declarations(builder, given.variables, given.parameters);
  const resolve = (part: unknown): unknown =>
    typeof part === "function" ? part(symbolsOf(scope)) : part;
  const objective = within(sense, () => readExpression(resolve(given[sense]), scope));
  if (typeof objective !== "number") {
    throw new InputError("must be one number, but is a vector. Take its sum", { path: sense });
  }
  const subjectTo = given.subjectTo === undefined ? [] : given.subjectTo;
  const rows = new Rows(
    scope,
    within("subjectTo", () => resolve(subjectTo)),
  );
  const functions = [...rows.roots(), objective];
  const roots = filledFrom(ints(functions.length), functions);
  const linear = { rowStarts: ints(roots.length + 1), columns: ints(0), values: floats(0) };
  const graphs = new ParametricGraph(builder.graph(), scope.parameters);
  const compile = compiler();
  const instantiate = (graph: Graph): Model<unknown> => {
    const variables = scope.variablesIn(graph);
    const constraints = rows.constraintsIn(graph);
    return Object.assign(compile({ sense, variables, constraints, graph, roots, linear }), {
      valuesAt: (x: readonly number[]) => scope.valuesAt(x),
      withParameters: (changes: unknown) => instantiate(graphs.changed(graph, changes)),
    });
  };
  return instantiate(graphs.initial);
}
