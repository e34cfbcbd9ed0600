import { InputError, requireNumber } from "@inset/core";
import { bytes, filledFrom, floats, ints } from "@inset/core/internal";
import { complaintAbout } from "../graph/fixed-values.js";
import { type Graph, Op } from "../graph/graph.js";
import { binaryValue, unaryValue } from "../graph/values.js";
import { describe, entriesOf, isList, requireKeys } from "../input.js";
import { listOf, type Nodes } from "./shaped.js";

/** The value of a parameter, checked and copied. */
export function readParameter(name: string, value: unknown): number | number[] {
  const path = `parameters.${name}`;
  const entries = entriesOf(value);
  if (!isList(entries)) return requireNumber(path, value);
  return Array.from(entries, (entry, index) => requireNumber(`${path}[${index}]`, entry));
}

/** 1 for each node that depends on no variable. */
export function fixedNodes({ ops, left, right }: Graph): Uint8Array {
  const fixed = bytes(ops.length);
  for (let node = 0; node < ops.length; node++) {
    if (ops[node] === Op.constant) fixed[node] = 1;
    else if (ops[node] !== Op.variable) {
      fixed[node] = fixed[left[node]] & (right[node] < 0 ? 1 : fixed[right[node]]);
    }
  }
  return fixed;
}

/** Gives graphs of one structure, in which parameters and what follows from them are constants. */
export class ParametricGraph {
  /** The graph at the first values of the parameters. */
  readonly initial: Graph;
  private readonly source: Graph;
  private readonly parameters: ReadonlyMap<string, Nodes>;
  /** The operations on parameters and numbers alone. */
  private readonly derived: number[] = [];

  /** `parameters` has the nodes of each parameter in `source`. */
  constructor(source: Graph, parameters: ReadonlyMap<string, Nodes>) {
    this.source = source;
    this.parameters = parameters;
    this.initial = source;
    if (parameters.size === 0) return;
    const size = source.ops.length;
    const ops = filledFrom(bytes(size), source.ops);
    const left = filledFrom(ints(size), source.left);
    const right = filledFrom(ints(size), source.right);
    fixedNodes(source).forEach((fixed, node) => {
      if (!fixed) return;
      if (ops[node] !== Op.constant) this.derived.push(node);
      ops[node] = Op.constant;
      left[node] = right[node] = -1;
    });
    this.initial = this.changed({ ops, left, right, constants: source.constants }, {});
  }

  /** A copy of one of these graphs, with new values for some parameters. */
  changed(graph: Graph, changes: unknown): Graph {
    const constants = filledFrom(floats(graph.ops.length), graph.constants);
    const given = requireKeys("parameters", changes, [...this.parameters.keys()]);
    for (const [name, nodes] of this.parameters) {
      if (!Object.hasOwn(given, name)) continue;
      const value = readParameter(name, given[name]);
      if (typeof value !== typeof nodes || [value].flat().length !== listOf(nodes).length) {
        const expected = typeof nodes === "number" ? "a number" : describe(nodes.nodes);
        const reason = `must be ${expected}, as before, but is ${describe(value)}`;
        throw new InputError(reason, { path: `parameters.${name}` });
      }
      [value].flat().forEach((entry, index) => {
        constants[listOf(nodes)[index]] = entry;
      });
    }
    const { ops, left, right } = this.source;
    for (const node of this.derived) {
      const a = constants[left[node]];
      constants[node] =
        right[node] < 0
          ? unaryValue(ops[node], a)
          : binaryValue(ops[node], a, constants[right[node]]);
    }
    const complaint = complaintAbout(this.source, constants, this.derived);
    if (complaint) throw new InputError(complaint, { path: "parameters" });
    return { ops: graph.ops, left: graph.left, right: graph.right, constants };
  }
}
