import { InputError } from "@inset/core";
import { requireKeys } from "../input.js";
import { type Axis, showLabel, showShape } from "./axes.js";
import { copyOf, type Data, readData } from "./data.js";
import { numberIn } from "./declarations.js";
import type { Assignment } from "./parameters.js";
import { axesOf, listOf, type Nodes } from "./shaped.js";

/** A specification, which a model keeps a copy of in order to be built anew. */
export type Source = Readonly<Record<string, unknown>>;

/** What new data mean for a model. */
export interface Revision {
  /** The specification with the new data. */
  readonly next: Source;
  /** The new numbers. Undefined after a new table, set or formula, which needs a new graph. */
  readonly assignments: readonly Assignment[] | undefined;
  /** A change of shape, which is a slip unless the model's structure changes along with it. */
  readonly misfit: InputError | undefined;
}

const sections = ["parameters", "tables", "sets"];

/** Checks the argument of `withParameters`. `inputs` has the parameters that are plain numbers. */
export function revise(
  source: Source,
  changes: unknown,
  inputs: ReadonlyMap<string, Nodes>,
): Revision {
  const parts = sections.map((key) => new Map(Object.entries(source[key] ?? {})));
  const given = requireKeys(
    "parameters",
    changes,
    parts.flatMap((part) => [...part.keys()]),
  );
  let assignments: Assignment[] | undefined = [];
  let misfit: InputError | undefined;
  for (const [name, value] of Object.entries(given)) {
    const path = `parameters.${name}`;
    const before = inputs.get(name);
    const labels = axesOf(before ?? 0).map((axis) => axis.labels);
    const data =
      before === undefined
        ? undefined
        : readData(path, value, (depth) => labels.slice(depth, depth + 1));
    const part = parts.find((one) => one.has(name));
    if (before === undefined || !data || data.entries.some((entry) => typeof entry === "string")) {
      assignments = undefined;
      part?.set(name, value);
      continue;
    }
    const values = data.entries.map((_, index) => numberIn(path, data, index));
    const reason = misfitOf(axesOf(before), data);
    if (reason) misfit ??= new InputError(reason, { path });
    else assignments?.push({ nodes: listOf(before), values });
    part?.set(name, copyOf(value));
  }
  const replaced = sections.map((key, index) => [key, Object.fromEntries(parts[index])]);
  return { next: { ...source, ...Object.fromEntries(replaced) }, assignments, misfit };
}

function misfitOf(before: readonly Axis[], { axes }: Data): string | undefined {
  for (const [index, { labels }] of before.entries()) {
    const now = axes[index]?.labels;
    if (!labels || !now || labels === now) continue;
    const unknown = now.list.find((label) => labels.find(label) === undefined);
    if (unknown !== undefined)
      return `has the label ${showLabel(unknown)}, which is not among ${labels}`;
    const missing = labels.list.find((label) => now.find(label) === undefined);
    return `lacks the label ${showLabel(missing ?? "")}`;
  }
  const [expected, found] = [describeAxes(before), describeAxes(axes)];
  return expected === found ? undefined : `must be ${expected}, as before, but is ${found}`;
}

function describeAxes(axes: readonly Axis[]): string {
  if (axes.length === 0) return showShape(axes);
  const levels = axes.map(({ length, labels }) => `${labels ? "map" : "list"} of ${length}`);
  return `a ${levels.join(", each a ")}`;
}
