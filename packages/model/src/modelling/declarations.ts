import { InputError, requireNumber, type Variables } from "@inset/core";
import { floats } from "@inset/core/internal";
import type { GraphBuilder } from "../graph/builder.js";
import { type Graph, Op } from "../graph/graph.js";
import { describe, isRecord, mostVariables, requireKeys, requireLimits } from "../input.js";
import { readExpression, within } from "./formulas.js";
import { readParameter } from "./parameters.js";
import type { Scope } from "./parser.js";
import { isName } from "./scanner.js";
import { entryOf, type Nodes, vectorOf } from "./shaped.js";

/** A variable or a vector of them. */
interface Declaration {
  readonly name: string;
  /** The index of its first variable. */
  readonly offset: number;
  /** Absent for a scalar. */
  readonly size: number | undefined;
  readonly min: Nodes | undefined;
  readonly max: Nodes | undefined;
  readonly start: Nodes | undefined;
}

const variableKeys = ["size", "min", "max", "start"];

/** The variables and parameters of a model. */
export class Declarations implements Scope {
  /** Receives the nodes. */
  readonly builder: GraphBuilder;
  /** The nodes of every name, in normal form. */
  readonly symbols = new Map<string, Nodes>();
  /** The nodes of each parameter, by its name as given. */
  readonly parameters = new Map<string, Nodes>();
  /** Counted by the parser. */
  vectorEntries = 0;
  private readonly declarations: Declaration[] = [];
  private count = 0;
  private names: string[] | undefined;

  /** Checks and declares them. */
  constructor(builder: GraphBuilder, variables: unknown, parameters: unknown = {}) {
    this.builder = builder;
    for (const [name, given] of namedEntries("parameters", parameters)) {
      const value = readParameter(name, given);
      const nodes =
        typeof value === "number"
          ? builder.parameter(value)
          : vectorOf(value.map((entry) => builder.parameter(entry)));
      this.declare(`parameters.${name}`, name, nodes);
      this.parameters.set(name, nodes);
    }
    for (const [name, given] of namedEntries("variables", variables)) this.addVariable(name, given);
    if (this.count === 0) throw new InputError("declares no variable", { path: "variables" });
  }

  /** Every name as it was given. */
  givenNames(): string[] {
    return [...this.parameters.keys(), ...this.declarations.map(({ name }) => name)];
  }

  /** The bounds and the start, by the constants of a graph. */
  variablesIn(graph: Graph): Variables {
    const [lower, upper, start] = [floats(this.count), floats(this.count), floats(this.count)];
    for (const declaration of this.declarations) {
      const { name, offset, size } = declaration;
      for (let entry = 0; entry < (size ?? 1); entry++) {
        const min = setting(graph, declaration, "min", entry) ?? -Infinity;
        const max = setting(graph, declaration, "max", entry) ?? Infinity;
        const first =
          setting(graph, declaration, "start", entry) ?? Math.min(Math.max(0, min), max);
        if (!(min <= max && Number.isFinite(first) && min < Infinity && max > -Infinity)) {
          requireLimits(`variables.${name}${size === undefined ? "" : `[${entry}]`}`, min, max);
          requireNumber(`variables.${name}.start`, first);
        }
        lower[offset + entry] = min;
        upper[offset + entry] = max;
        start[offset + entry] = first;
      }
    }
    return { lower, upper, start, name: (index) => this.variableNames()[index] };
  }

  /** A point by name. */
  valuesAt(x: readonly number[]): Record<string, number | number[]> {
    return Object.fromEntries(
      this.declarations.map(({ name, offset, size }) => [
        name,
        size === undefined ? x[offset] : x.slice(offset, offset + size),
      ]),
    );
  }

  private variableNames(): string[] {
    this.names ??= this.declarations.flatMap(({ name, size }) =>
      size === undefined ? name : Array.from({ length: size }, (_, entry) => `${name}[${entry}]`),
    );
    return this.names;
  }

  private declare(path: string, name: string, nodes: Nodes): void {
    if (!isName(name)) {
      const reason = 'a name starts with a letter or "_", and goes on with those or digits';
      throw new InputError(reason, { path });
    }
    const normal = name.normalize();
    if (this.symbols.has(normal)) throw new InputError(`"${name}" is declared twice`, { path });
    this.symbols.set(normal, nodes);
  }

  private addVariable(name: string, given: unknown): void {
    const path = `variables.${name}`;
    const options = requireKeys(path, given ?? {}, variableKeys);
    const offset = this.count;
    const size =
      options.size === undefined
        ? undefined
        : requireNumber(`${path}.size`, options.size, { atLeast: 1, integer: true });
    this.count += size ?? 1;
    if (this.count > mostVariables) {
      throw new InputError(`a model may have at most ${mostVariables} variables`, { path });
    }
    const nodes =
      size === undefined
        ? this.builder.variable(offset)
        : vectorOf(
            Array.from({ length: size }, (_, entry) => this.builder.variable(offset + entry)),
          );
    this.declare(path, name, nodes);
    const read = (key: string) =>
      options[key] === undefined
        ? undefined
        : within(`${path}.${key}`, () => this.readSetting(options[key], size));
    this.declarations.push({
      name,
      offset,
      size,
      min: read("min"),
      max: read("max"),
      start: read("start"),
    });
  }

  private readSetting(value: unknown, size: number | undefined): Nodes {
    const infinite = typeof value === "string" && /^\s*([-+−]?)(inf|infinity|∞)\s*$/i.exec(value);
    if (infinite && !this.symbols.has(infinite[2])) {
      return this.builder.constant(
        infinite[1] === "" || infinite[1] === "+" ? Infinity : -Infinity,
      );
    }
    const nodes = readExpression(value, this);
    if (typeof nodes === "number" || nodes.nodes.length === size) return nodes;
    const advice = size === undefined ? `. For a vector, add size: ${nodes.nodes.length}` : "";
    throw new InputError(
      `has ${nodes.nodes.length} entries, but the variable has ${size ?? 1}${advice}`,
    );
  }
}

function setting(graph: Graph, of: Declaration, key: "min" | "max" | "start", entry: number) {
  const nodes = of[key];
  if (nodes === undefined) return undefined;
  const node = entryOf(nodes, entry);
  if (graph.ops[node] === Op.constant) return graph.constants[node];
  const reason = "cannot depend on a variable. State that under subjectTo";
  throw new InputError(reason, { path: `variables.${of.name}.${key}` });
}

function namedEntries(path: string, value: unknown): [string, unknown][] {
  if (isRecord(value)) return Object.entries(value);
  throw new InputError(`must be an object of names, but is ${describe(value)}`, { path });
}
