import { InputError } from "@inset/core";
import { arrange, filledFrom, floats, ints } from "@inset/core/internal";
import { symbolsOf } from "../code/symbols.js";
import { compiler } from "../graph/compile.js";
import type { Graph } from "../graph/graph.js";
import { requireKeys, senseOf } from "../input.js";
import { showShape } from "./axes.js";
import { copyOf } from "./data.js";
import {
  declareExpression,
  declareParameter,
  declareSet,
  declareTable,
  namedEntries,
} from "./declarations.js";
import { readExpression, within } from "./formulas.js";
import type { ModelValues, None } from "./inference.js";
import { layouts } from "./layout.js";
import { ParametricGraph } from "./parameters.js";
import { revise, type Source } from "./revision.js";
import { Rows } from "./rows.js";
import { Scope, type Section } from "./scope.js";
import type { Nodes } from "./shaped.js";
import type {
  Model,
  ModelSpecification,
  ParameterValues,
  SetSpecifications,
  TableSpecifications,
  VariableSpecifications,
} from "./specification.js";
import { readTable } from "./tables.js";
import { asNodes } from "./values.js";
import { VariableList } from "./variables.js";

const modelKeys = [
  "sets",
  "tables",
  "parameters",
  "variables",
  "expressions",
  "minimize",
  "maximize",
  "subjectTo",
];

/**
 * Makes a problem with exact sparse derivatives, from formulas in strings or built in code.
 * The specification is checked in full, and later changes to it do not reach the model.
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
): Model<ModelValues<Variables, Sets, Tables>, Parameters, Sets & Tables>;
export function model(specification: unknown): Model<unknown> {
  return build(requireKeys("", specification, modelKeys));
}

function build(given: Source): Model<unknown> {
  const sense = senseOf(given);
  const scope = new Scope();
  let symbols: Record<string, unknown> | undefined;
  const resolve = (part: unknown): unknown => {
    if (typeof part !== "function") return part;
    symbols ??= symbolsOf(scope);
    return part(symbols);
  };
  const { tables, inputs, variables, expressions } = declareAll(scope, given, resolve);
  const objective = within(sense, () => readExpression(resolve(given[sense]), scope));
  if (typeof objective !== "number") {
    const reason = `must be one number, but is ${showShape(objective.axes)}. Take its sum`;
    throw new InputError(reason, { path: sense });
  }
  const subjectTo = given.subjectTo === undefined ? [] : given.subjectTo;
  const rows = new Rows(
    scope,
    within("subjectTo", () => resolve(subjectTo)),
  );
  const functions = [...rows.roots(), objective];
  const roots = filledFrom(ints(functions.length), functions);
  const linear = { rowStarts: ints(roots.length + 1), columns: ints(0), values: floats(0) };
  const graphs = new ParametricGraph(scope.builder.graph(), roots, scope.structure);
  const layoutIn = layouts(variables.declarations, rows.families, expressions);
  const compile = compiler();
  const instantiate = (graph: Graph, source: Source): Model<unknown> => {
    const definition = {
      sense,
      variables: variables.variablesIn(graph),
      constraints: rows.constraintsIn(graph),
      graph,
      roots,
      linear,
    };
    const layout = layoutIn(graph);
    return Object.assign(compile(definition), {
      layout,
      valuesAt: (x: readonly number[]) => arrange(layout.variables, x),
      withParameters(changes: unknown) {
        const { next, assignments, misfit } = revise(source, changes, inputs);
        const changed = assignments && graphs.changed(graph, assignments);
        if (!changed) return build(next);
        if (misfit) throw misfit;
        return instantiate(changed, next);
      },
    });
  };
  return instantiate(graphs.initial, {
    ...(copyOf({ ...given, tables: undefined }) as Source),
    tables,
  });
}

/** Declares every name first, so that definitions may come in any order, and then works them out. */
function declareAll(scope: Scope, given: Source, resolve: (part: unknown) => unknown) {
  const section = (key: Section) => namedEntries(key, given[key] === undefined ? {} : given[key]);
  const tables = section("tables").map(([name, table]) => [name, readTable(name, table)] as const);
  const inputs = new Map<string, Nodes>();
  for (const [name, table] of tables) declareTable(scope, name, table);
  for (const [name, set] of section("sets")) declareSet(scope, name, set);
  for (const [name, data] of section("parameters")) declareParameter(scope, name, data, inputs);
  const variables = new VariableList(scope, given.variables);
  for (const [name, part] of section("expressions")) declareExpression(scope, name, part, resolve);
  for (const name of [...scope.names("sets"), ...scope.names("parameters")]) scope.get(name);
  variables.shape();
  const expressions = scope
    .names("expressions")
    .map((name) => ({ name, nodes: asNodes(scope.builder, scope.get(name)) }));
  variables.readSettings();
  return { tables: Object.fromEntries(tables), inputs, variables, expressions };
}
