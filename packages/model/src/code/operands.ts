import { InputError } from "@inset/core";
import type { GraphBuilder } from "../graph/builder.js";
import { Op } from "../graph/graph.js";
import { describe, entriesOf, isList, isRecord, type MatrixLike, rowsOf } from "../input.js";
import { type Axis, axisOf, Labels } from "../modelling/axes.js";
import { holds } from "../modelling/conditions.js";
import {
  align,
  axesOf,
  elementwise,
  listOf,
  type Nodes,
  requireSameShape,
  type Shaped,
} from "../modelling/shaped.js";
import type { Relation } from "../modelling/syntax.js";
import { labelsFrom } from "../modelling/values.js";

/** Deeper data are taken to contain themselves. */
const MOST_AXES = 32;

/** Entries under the labels of a set. */
export type ByLabel<Entry> = { readonly [label: string]: Entry };

/** What can stand for an expression of any shape. */
export type AnyOperand =
  | number
  | Built
  | MatrixLike
  | ArrayLike<number | Built>
  | readonly AnyOperand[]
  | { readonly [label: string]: AnyOperand };

/** Nodes in the graph of one model. */
export abstract class Built {
  /** @internal */
  readonly builder: GraphBuilder;
  /** @internal */
  readonly nodes: Nodes;

  /** @internal */
  constructor(builder: GraphBuilder, nodes: Nodes) {
    this.builder = builder;
    this.nodes = nodes;
  }
}

/** Expressions with a relation between each and the next. */
export interface Formula {
  /** The expressions. */
  readonly sides: readonly Nodes[];
  /** One fewer than the sides. */
  readonly relations: readonly Relation[];
}

/** A constraint built in code, with a row for each entry. */
export class Comparison {
  /** @internal */
  readonly builder: GraphBuilder;
  /** @internal */
  readonly formula: Formula;

  /** @internal */
  constructor(builder: GraphBuilder, formula: Formula) {
    this.builder = builder;
    this.formula = formula;
  }
}

/** The nodes of an expression, a number, or lists and objects by label of those. */
export function nodesOf(builder: GraphBuilder, operand: unknown, depth = 0): Nodes {
  if (operand instanceof Built) return requireBuilder(builder, operand).nodes;
  if (typeof operand === "number" && !Number.isNaN(operand)) return builder.constant(operand);
  if (depth === MOST_AXES) throw new InputError(`data may have at most ${MOST_AXES} axes`);
  const read = (entry: unknown) => nodesOf(builder, entry, depth + 1);
  const entries = rowsOf(entriesOf(operand));
  if (isList(entries)) return stack({ length: entries.length }, Array.from(entries, read));
  if (isRecord(entries) && !(entries instanceof Comparison) && Object.keys(entries).length > 0) {
    return stack(
      axisOf(new Labels(labelsFrom(Object.keys(entries)), false)),
      Object.values(entries).map(read),
    );
  }
  const found = operand instanceof Comparison ? "a constraint" : describe(operand);
  throw new InputError(`expected a number or an expression, but found ${found}`);
}

/** 1 at each entry where a comparison holds, and 0 elsewhere. */
export function truthOf(builder: GraphBuilder, condition: unknown): Nodes {
  if (!(condition instanceof Comparison)) {
    const found = condition instanceof Built ? "an expression" : describe(condition);
    throw new InputError(`expected a comparison such as x.atMost(1), but found ${found}`);
  }
  const { sides, relations } = requireBuilder(builder, condition).formula;
  return elementwise(sides, (...entries) =>
    relations
      .map((relation, at) => holds(builder, relation, entries[at], entries[at + 1]))
      .reduce((a, b) => builder.binary(Op.and, a, b)),
  );
}

/** Returns the expression or constraint if it was made in this graph. */
export function requireBuilder<Part extends Built | Comparison>(
  builder: GraphBuilder,
  part: Part,
): Part {
  if (part.builder === builder) return part;
  throw new InputError("this expression belongs to another model");
}

/** Puts parts of one shape along a new first axis. */
export function stack(axis: Axis, parts: readonly Nodes[]): Shaped {
  if (parts.every((part) => typeof part === "number")) return { axes: [axis], nodes: parts };
  for (const part of parts) requireSameShape(axesOf(parts[0]), axesOf(part));
  const { axes, operands } = align(parts);
  return { axes: [axis, ...axes], nodes: operands.flatMap(listOf) };
}

/** The graph of the first expression among the entries, or among those of lists within them. */
export function builderAmong(entries: unknown, depth = 0): GraphBuilder | undefined {
  if (entries instanceof Built) return entries.builder;
  if (depth === MOST_AXES || !(Array.isArray(entries) || isRecord(entries))) return undefined;
  for (const entry of Object.values(entries)) {
    const builder = builderAmong(entry, depth + 1);
    if (builder) return builder;
  }
  return undefined;
}
