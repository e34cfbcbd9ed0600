import type { Scope } from "../modelling/scope.js";
import { asNodes, Collection, type Value } from "../modelling/values.js";
import { expressionOf } from "./shapes.js";

/** What the functions of a specification get. Sets and columns of text are lists of labels. */
export function symbolsOf(scope: Scope): Record<string, unknown> {
  const { builder, columns } = scope;
  const tables = new Set(scope.names("tables"));
  const symbolOf = (value: Value) =>
    value instanceof Collection ? value.list() : expressionOf(builder, asNodes(builder, value));
  return lazyRecord(scope.names(), (name) => {
    if (!tables.has(name)) return symbolOf(scope.get(name));
    const table = name.normalize();
    return lazyRecord(columns.namesIn(table), (column) =>
      symbolOf(checked(columns.get(table, column))),
    );
  });
}

/** A column that mixes numbers and text is taken for numbers with a bad cell, and not for labels. */
function checked(column: Value): Value {
  if (!(column instanceof Collection && column.fault)) return column;
  if (column.list().some((label) => /^[-+−]?[\d.,]+(e[-+]?\d+)?$/i.test(`${label}`)))
    throw column.fault;
  return column;
}

/** An expression is built, and a column is checked, only when a function asks for it. */
function lazyRecord(names: readonly string[], make: (name: string) => unknown) {
  const record: Record<string, unknown> = {};
  for (const name of names) {
    let value: unknown;
    Object.defineProperty(record, name, { enumerable: true, get: () => (value ??= make(name)) });
  }
  return record;
}
