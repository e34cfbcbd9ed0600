import { InputError } from "@inset/core";
import { Built } from "../code/operands.js";
import { describe, entriesOf, isList, isRecord, rowsOf } from "../input.js";
import { type Axis, axisOf, indicesOf, Labels, showLabel } from "./axes.js";
import { mostVectorEntries } from "./operations.js";
import { labelsFrom } from "./values.js";

/** Nested lists and maps, laid flat in row-major order. The entries are not yet checked. */
export interface Data {
  /** None for a lone entry. */
  readonly axes: readonly Axis[];
  /** The innermost values. */
  readonly entries: readonly unknown[];
}

type Sets = readonly (Labels | undefined)[];

/** No model needs more, and a list that holds itself would have no end. */
export const mostAxes = 16;

/** Reads lists by position and maps by label. A map over the labels of a set takes its order. */
export function readData(path: string, given: unknown, setsAt: (depth: number) => Sets): Data {
  const axes: Axis[] = [];
  let entries = [rowsOf(entriesOf(given))];
  for (let first = entries[0]; isList(first) || isMap(first); first = entries[0]) {
    const axis = isList(first)
      ? { length: first.length }
      : axisOf(labelsOf(Object.keys(recordOf(first)), setsAt(axes.length)));
    if (axes.length === mostAxes || entries.length * axis.length > mostVectorEntries) {
      const reason = `may have at most ${mostAxes} axes and ${mostVectorEntries} entries`;
      throw new InputError(reason, { path });
    }
    const inner: unknown[] = [];
    entries.forEach((part, entry) => {
      const fault = axis.labels ? addByLabel(inner, part, axis.labels) : addAll(inner, part, axis);
      if (fault) throw new InputError(fault, { path: pathOf(path, axes, entry) });
    });
    axes.push(axis);
    entries = inner;
  }
  return { axes, entries };
}

/** The path of an entry, as in `parameters.cost.north[2]`. */
export function pathOf(path: string, axes: readonly Axis[], entry: number): string {
  const steps = indicesOf(axes, entry).map((index, at) =>
    axes[at].labels ? `.${index}` : `[${index}]`,
  );
  return path + steps.join("");
}

/** A copy of the lists and maps in a value that has been checked. All else in it is shared. */
export function copyOf(value: unknown): unknown {
  if (typeof value !== "object") return value;
  const plain = rowsOf(entriesOf(value));
  if (isList(plain)) return Array.from(plain, copyOf);
  if (!isMap(plain)) return plain;
  const copy = { ...recordOf(plain) };
  for (const key of Object.keys(copy)) {
    // The key is the copy's own by now, so even "__proto__" is assigned like any other.
    if (typeof copy[key] === "object") copy[key] = copyOf(copy[key]);
  }
  return copy;
}

type ByLabel = Readonly<Record<string, unknown>> | ReadonlyMap<unknown, unknown>;

function isMap(value: unknown): value is ByLabel {
  return value instanceof Map || (isRecord(value) && !(value instanceof Built));
}

function recordOf(map: ByLabel): Readonly<Record<string, unknown>> {
  return map instanceof Map ? Object.fromEntries(map) : (map as Record<string, unknown>);
}

function labelsOf(keys: readonly string[], sets: Sets): Labels {
  return sets.find((set) => set?.orderOf(keys)) ?? new Labels(labelsFrom(keys), false);
}

/** Returns what is wrong, if anything is. */
function addAll(entries: unknown[], part: unknown, { length }: Axis): string | undefined {
  if (!isList(part) || part.length !== length) {
    return `must be a list of ${length}, like the first, but is ${describe(part)}`;
  }
  for (let position = 0; position < length; position++) entries.push(part[position]);
  return undefined;
}

/** Returns what is wrong, if anything is. */
function addByLabel(entries: unknown[], part: unknown, labels: Labels): string | undefined {
  if (!isMap(part)) return `must be a map by label, like the first, but is ${describe(part)}`;
  const record = recordOf(part);
  const keys = Object.keys(record);
  const { list } = labels;
  const ordered = new Array<string | undefined>(list.length);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    const position = key === list[index] ? index : labels.find(key);
    if (position === undefined)
      return `has the label ${showLabel(key)}, which is not among ${labels}`;
    if (ordered[position] !== undefined) return `has the label ${showLabel(key)} twice`;
    ordered[position] = key;
  }
  for (let position = 0; position < list.length; position++) {
    const key = ordered[position];
    if (key === undefined) return `lacks the label ${showLabel(list[position])}`;
    entries.push(record[key]);
  }
  return undefined;
}
