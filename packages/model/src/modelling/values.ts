import { InputError } from "@inset/core";
import type { GraphBuilder } from "../graph/builder.js";
import { type Axis, axisOf, type Label, type Labels, showLabel } from "./axes.js";
import { mostVectorEntries } from "./operations.js";
import type { Nodes } from "./shaped.js";

/** What a part of a formula stands for while it is expanded. */
export type Value = Nodes | Member | Collection;

/** A label that is text. One that is a number is an ordinary node. */
export class Member {
  /** The text. */
  readonly label: string;
  /** Where it was taken from, unless it was written out. */
  readonly source: Collection | undefined;
  /** Its position in the source. */
  readonly position: number;

  /** A label, perhaps at a position in a collection. */
  constructor(label: string, source?: Collection, position = 0) {
    this.label = label;
    this.source = source;
    this.position = position;
  }
}

/** Labels in order: a set, a range, a column of text or a list. */
export class Collection {
  /** Its length, and the labels that index it. */
  readonly axis: Axis;
  /** The label at a position. */
  readonly labelAt: (position: number) => Label;
  /** The labels themselves, if this is a declared set. */
  readonly set: Labels | undefined;
  /** Why a column could not be read as numbers. */
  readonly fault: InputError | undefined;

  /** Labels on an axis. */
  constructor(
    axis: Axis,
    labelAt: (position: number) => Label,
    about: Partial<Pick<Collection, "set" | "fault">> = {},
  ) {
    this.axis = axis;
    this.labelAt = labelAt;
    this.set = about.set;
    this.fault = about.fault;
  }

  /** A declared set. */
  static ofSet(set: Labels): Collection {
    return new Collection(axisOf(set), (position) => set.list[position], { set });
  }

  /** The value at a position. */
  at(builder: GraphBuilder, position: number): number | Member {
    const label = this.labelAt(position);
    return typeof label === "number" ? builder.constant(label) : new Member(label, this, position);
  }

  /** All the labels. */
  list(): Label[] {
    const { length } = this.axis;
    if (length <= mostVectorEntries) return Array.from({ length }, (_, at) => this.labelAt(at));
    throw new InputError(`${length} entries are more than the limit of ${mostVectorEntries}`);
  }
}

/** A value as numbers, which a label that is text is not. */
export function asNodes(builder: GraphBuilder, value: Value): Nodes {
  if (value instanceof Collection) {
    if (value.fault) throw value.fault;
    const nodes = value.list().map((label) => {
      if (typeof label === "number") return builder.constant(label);
      throw new InputError(`a set with the label ${showLabel(label)} is no vector of numbers`);
    });
    return { axes: [value.axis], nodes };
  }
  if (!(value instanceof Member)) return value;
  const reason = `the label ${showLabel(value.label)} is not a number. Use it as an index`;
  throw value.source?.fault ?? new InputError(reason);
}

/** Texts as numbers, if each is the plain spelling of one, as the years of a table are. */
export function labelsFrom(texts: readonly string[]): readonly Label[] {
  const numbers = texts.map(Number);
  const spells = (value: number, at: number) => Number.isFinite(value) && `${value}` === texts[at];
  return numbers.every(spells) ? numbers : texts;
}
