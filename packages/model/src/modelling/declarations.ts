import { InputError, requireNumber } from "@inset/core";
import { describe, isList, isRecord, mostVariables } from "../input.js";
import { type Label, Labels, showShape } from "./axes.js";
import { type Data, pathOf, readData } from "./data.js";
import { formulaRecipe, readExpression, recipeAt, within } from "./formulas.js";
import { parseFormula } from "./parser.js";
import type { Scope } from "./scope.js";
import { type Nodes, shapedAs } from "./shaped.js";
import type { Table } from "./tables.js";
import { Collection, type Value } from "./values.js";

/** The entries of a section of a model. */
export function namedEntries(path: string, value: unknown): [string, unknown][] {
  if (isRecord(value)) return Object.entries(value);
  throw new InputError(`must be an object of names, but is ${describe(value)}`, { path });
}

/** Declares a table, which formulas use by its columns. */
export function declareTable(scope: Scope, name: string, table: Table): void {
  scope.columns.add(name, table);
  scope.define("tables", name, {
    make() {
      throw new InputError(`"${name}" is a table. Name a column, as in ${name}.${table.names[0]}`);
    },
  });
}

/** Declares a set. A list or a column is read at once, so that it can give maps their order. */
export function declareSet(scope: Scope, name: string, given: unknown): void {
  const path = `sets.${name}`;
  const register = (labels: Labels) => {
    scope.sets.push(labels);
    return Collection.ofSet(labels);
  };
  const labels = within(path, () => plainSet(scope, path, given));
  if (labels) {
    const set = register(labels);
    scope.define("sets", name, { make: () => set });
  } else {
    const finish = (value: Value) => register(setOf(scope, value));
    scope.define("sets", name, formulaRecipe(path, String(given), scope, finish));
  }
}

/** The labels of a set, a range or a vector of data. */
export function setOf(scope: Scope, value: Value): Labels {
  if (value instanceof Collection && value.set) return value.set;
  const isVector = typeof value !== "number" && "axes" in value && value.axes.length === 1;
  if (!isVector && !(value instanceof Collection)) {
    throw new InputError(
      "must be a list of labels, a range or a column. For 0 to n − 1, write range(n)",
    );
  }
  const { length } = value instanceof Collection ? value.axis : value.nodes;
  if (length > mostVariables)
    throw new InputError(`a set may have at most ${mostVariables} labels`);
  scope.spend(length);
  return new Labels(
    value instanceof Collection
      ? value.list()
      : value.nodes.map((node) => scope.numberOf(node, "a label")),
  );
}

/** Undefined for a formula that has to be worked out. */
function plainSet(scope: Scope, path: string, given: unknown): Labels | undefined {
  if (typeof given === "string") {
    const { steps, clauses } = parseFormula(given);
    const [step] = steps;
    const isColumn = steps.length === 1 && clauses.length === 0 && step.kind === "column";
    return isColumn ? scope.columns.setOf(step.table, step.column) : undefined;
  }
  if (!isList(given)) {
    throw new InputError(
      `must be a list of labels, a range or a column, but is ${describe(given)}`,
    );
  }
  return new Labels(
    Array.from(given, (label, position): Label => {
      if (typeof label === "string" || (typeof label === "number" && Number.isFinite(label)))
        return label;
      const reason = `a label is text or a number, but this is ${describe(label)}`;
      throw new InputError(reason, { path: `${path}[${position}]` });
    }),
  );
}

/** Declares a parameter. One that is all numbers is added to `inputs`, since those can be replaced. */
export function declareParameter(
  scope: Scope,
  name: string,
  given: unknown,
  inputs: Map<string, Nodes>,
): void {
  const path = `parameters.${name}`;
  const make = () => {
    const data = readData(path, given, () => scope.sets);
    const nodes = data.entries.map((entry, index) =>
      typeof entry === "string"
        ? readEntry(scope, pathOf(path, data.axes, index), entry)
        : scope.builder.parameter(numberIn(path, data, index)),
    );
    const value = shapedAs(data.axes, nodes);
    if (data.entries.every((entry) => typeof entry === "number")) inputs.set(name, value);
    return value;
  };
  const isFormula = typeof given === "string";
  scope.define(
    "parameters",
    name,
    isFormula ? formulaRecipe(path, given, scope) : recipeAt(path, make),
  );
}

/** An entry of data, which must be a finite number. */
export function numberIn(path: string, { axes, entries }: Data, index: number): number {
  const entry = entries[index];
  if (typeof entry === "number" && Number.isFinite(entry)) return entry;
  return requireNumber(pathOf(path, axes, index), entry);
}

/** The node of an entry of a list or a map, which may be a formula. */
export function readEntry(scope: Scope, path: string, entry: unknown): number {
  return within(path, () => {
    const value = readExpression(entry, scope);
    if (typeof value === "number") return value;
    throw new InputError(`must be one number, but is ${showShape(value.axes)}`);
  });
}

/** Declares a named expression. `resolve` calls a function that builds it. */
export function declareExpression(
  scope: Scope,
  name: string,
  given: unknown,
  resolve: (part: unknown) => unknown,
): void {
  const path = `expressions.${name}`;
  const make = () => {
    if (typeof given === "function") return readExpression(resolve(given), scope);
    const { axes, entries } = readData(path, given, () => scope.sets);
    return shapedAs(
      axes,
      entries.map((entry, at) => readEntry(scope, pathOf(path, axes, at), resolve(entry))),
    );
  };
  const isFormula = typeof given === "string";
  scope.define(
    "expressions",
    name,
    isFormula ? formulaRecipe(path, given, scope) : recipeAt(path, make),
  );
}
