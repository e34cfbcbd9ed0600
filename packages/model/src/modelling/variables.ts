import { InputError, requireNumber, type Variables } from "@inset/core";
import { floats } from "@inset/core/internal";
import { type Graph, Op } from "../graph/graph.js";
import { isList, mostVariables, requireKeys, requireLimits } from "../input.js";
import {
  type Axis,
  axisOf,
  countOf,
  indexedName,
  indicesOf,
  showLabel,
  showShape,
} from "./axes.js";
import { mostAxes, pathOf, readData } from "./data.js";
import { namedEntries, readEntry, setOf } from "./declarations.js";
import { readExpression, readFormula, within } from "./formulas.js";
import type { Scope } from "./scope.js";
import { arranged, entryOf, type Nodes, shapedAs } from "./shaped.js";
import { Collection } from "./values.js";

type Setting = "min" | "max" | "start";

/** A variable or an array of them. */
interface Declaration {
  readonly name: string;
  readonly options: Readonly<Record<string, unknown>>;
  readonly settings: Partial<Record<Setting, Nodes>>;
  /** The index of its first variable. */
  offset: number;
  axes: readonly Axis[];
  nodes: Nodes;
}

const settingKeys = ["min", "max", "start"] as const;

/** The variables of a model. */
export class VariableList {
  /** In the order of a point. */
  readonly declarations: Declaration[] = [];
  private readonly scope: Scope;
  private count = 0;
  private names: string[] | undefined;

  /** Declares the names. They have values after `shape`. */
  constructor(scope: Scope, variables: unknown) {
    this.scope = scope;
    for (const [name, given] of namedEntries("variables", variables)) {
      const options = requireKeys(`variables.${name}`, given ?? {}, ["size", ...settingKeys]);
      const declaration: Declaration = {
        name,
        options,
        settings: {},
        offset: 0,
        axes: [],
        nodes: 0,
      };
      scope.define("variables", name, { make: () => declaration.nodes });
      this.declarations.push(declaration);
    }
    if (this.declarations.length === 0) {
      throw new InputError("declares no variable", { path: "variables" });
    }
  }

  /** Works out the sizes, and makes the nodes. */
  shape(): void {
    for (const declaration of this.declarations) {
      const path = `variables.${declaration.name}`;
      const axes = this.readSize(`${path}.size`, declaration.options.size);
      const offset = this.count;
      this.count += countOf(axes);
      if (this.count > mostVariables) {
        throw new InputError(`a model may have at most ${mostVariables} variables`, { path });
      }
      const nodes: number[] = [];
      for (let at = offset; at < this.count; at++) nodes.push(this.scope.builder.variable(at));
      Object.assign(declaration, { offset, axes, nodes: shapedAs(axes, nodes) });
    }
    this.scope.hasVariables = true;
  }

  /** Reads the bounds and the starts. */
  readSettings(): void {
    for (const { name, options, axes, settings } of this.declarations) {
      for (const key of settingKeys) {
        if (options[key] === undefined) continue;
        const path = `variables.${name}.${key}`;
        settings[key] = within(path, () => fitted(this.readSetting(path, options[key]), axes));
      }
    }
  }

  /** The bounds and the start, by the constants of a graph. */
  variablesIn(graph: Graph): Variables {
    const [lower, upper, start] = [floats(this.count), floats(this.count), floats(this.count)];
    for (const declaration of this.declarations) {
      const { name, offset, axes } = declaration;
      for (let entry = 0, count = countOf(axes); entry < count; entry++) {
        const min = setting(graph, declaration, "min", entry) ?? -Infinity;
        const max = setting(graph, declaration, "max", entry) ?? Infinity;
        const first =
          setting(graph, declaration, "start", entry) ?? Math.min(Math.max(0, min), max);
        if (!(min <= max && Number.isFinite(first) && min < Infinity && max > -Infinity)) {
          requireLimits(indexedName(`variables.${name}`, indicesOf(axes, entry)), min, max);
          requireNumber(`variables.${name}.start`, first);
        }
        lower[offset + entry] = min;
        upper[offset + entry] = max;
        start[offset + entry] = first;
      }
    }
    return { lower, upper, start, name: (index) => this.variableNames()[index] };
  }

  private variableNames(): string[] {
    this.names ??= this.declarations.flatMap(({ name, axes }) =>
      Array.from({ length: countOf(axes) }, (_, entry) =>
        indexedName(name, indicesOf(axes, entry)),
      ),
    );
    return this.names;
  }

  private readSize(path: string, size: unknown): Axis[] {
    if (size === undefined) return [];
    if (!isList(size)) return [this.readAxis(path, size)];
    if (size.length === 0 || size.length > mostAxes) {
      throw new InputError(`must list 1 to ${mostAxes} lengths or sets`, { path });
    }
    return Array.from(size, (item, index) => this.readAxis(`${path}[${index}]`, item));
  }

  private readAxis(path: string, given: unknown): Axis {
    const { scope } = this;
    const lengthAxis = (length: unknown) => ({
      length: requireNumber(path, length, { atLeast: 1, integer: true }),
    });
    if (typeof given !== "string") return lengthAxis(given);
    return within(path, () => {
      const value = readFormula(given, scope);
      if (typeof value === "number") return lengthAxis(scope.numberOf(value, "a size"));
      if (!(value instanceof Collection)) {
        throw new InputError("must be a number or a set. For the length of a vector, write len(v)");
      }
      if (value.axis.length === 0) throw new InputError("is an empty set");
      return axisOf(setOf(scope, value));
    });
  }

  private readSetting(path: string, given: unknown): Nodes {
    const { scope } = this;
    if (typeof given === "string") return this.infinity(given) ?? readExpression(given, scope);
    const { axes, entries } = readData(path, given, () => scope.sets);
    const nodes = entries.map((entry, index) =>
      typeof entry === "number" && !Number.isNaN(entry)
        ? scope.builder.constant(entry)
        : (this.infinity(entry) ?? readEntry(scope, pathOf(path, axes, index), entry)),
    );
    return shapedAs(axes, nodes);
  }

  private infinity(value: unknown): number | undefined {
    const match = typeof value === "string" && /^\s*([-+−]?)(inf|infinity|∞)\s*$/i.exec(value);
    if (!match || this.scope.has(match[2])) return undefined;
    return this.scope.builder.constant(match[1] === "" || match[1] === "+" ? Infinity : -Infinity);
  }
}

/** A setting in the variable's order of labels. */
function fitted(value: Nodes, axes: readonly Axis[]): Nodes {
  if (typeof value === "number") return value;
  const lengths = (of: readonly Axis[]) => of.map(({ length }) => length).join(", ");
  if (lengths(value.axes) === lengths(axes)) return arranged(value, axes);
  const size = value.axes.length === 1 ? lengths(value.axes) : `[${lengths(value.axes)}]`;
  const missing = axes.flatMap(({ labels }, at) => {
    const own = value.axes[at]?.labels;
    return (own && labels?.list.find((label) => own.find(label) === undefined)) ?? [];
  });
  const lack = missing.length > 0 ? `. It lacks the label ${showLabel(missing[0])}` : "";
  const advice = axes.length === 0 ? `. To give it that shape, add size: ${size}` : lack;
  throw new InputError(
    `is ${showShape(value.axes)}, but the variable is ${showShape(axes)}${advice}`,
  );
}

function setting(graph: Graph, of: Declaration, key: Setting, entry: number) {
  const nodes = of.settings[key];
  if (nodes === undefined) return undefined;
  const node = entryOf(nodes, entry);
  if (graph.ops[node] === Op.constant) return graph.constants[node];
  const reason = "cannot depend on a variable. State that under subjectTo";
  throw new InputError(reason, { path: `variables.${of.name}.${key}` });
}
