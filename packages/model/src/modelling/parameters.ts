import { InputError } from "@inset/core";
import { bytes, filledFrom, floats, ints } from "@inset/core/internal";
import { complaintAbout } from "../graph/fixed-values.js";
import { type Graph, Op } from "../graph/graph.js";
import { binaryValue, unaryValue } from "../graph/values.js";

/** New values for the nodes of a parameter. */
export interface Assignment {
  /** The nodes. */
  readonly nodes: readonly number[];
  /** One for each. */
  readonly values: readonly number[];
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
  private readonly roots: Int32Array;
  private readonly structure: ReadonlyMap<number, number>;
  /** The operations on parameters and numbers alone. */
  private readonly derived: number[] = [];

  /** `structure` has the values that some nodes must keep, for the structure to stay. */
  constructor(source: Graph, roots: Int32Array, structure: ReadonlyMap<number, number>) {
    this.roots = roots;
    this.source = source;
    this.structure = structure;
    const size = source.ops.length;
    const fixed = fixedNodes(source);
    for (let node = 0; node < size; node++) {
      if (fixed[node] && source.ops[node] !== Op.constant) this.derived.push(node);
    }
    const ops = filledFrom(bytes(size), source.ops);
    const left = filledFrom(ints(size), source.left);
    const right = filledFrom(ints(size), source.right);
    for (let node = 0; node < size; node++) {
      if (!fixed[node]) continue;
      ops[node] = Op.constant;
      left[node] = right[node] = -1;
    }
    const constants = this.derive(filledFrom(floats(size), source.constants));
    this.initial = this.checked({ ops, left, right, constants });
  }

  /** A copy of one of these graphs with new values at some nodes, unless they change its structure. */
  changed(graph: Graph, changes: readonly Assignment[]): Graph | undefined {
    const constants = filledFrom(floats(graph.ops.length), graph.constants);
    for (const { nodes, values } of changes) {
      for (let entry = 0; entry < nodes.length; entry++) constants[nodes[entry]] = values[entry];
    }
    this.derive(constants);
    for (const [node, value] of this.structure) if (constants[node] !== value) return undefined;
    return this.checked({ ops: graph.ops, left: graph.left, right: graph.right, constants });
  }

  private derive(constants: Float64Array): Float64Array {
    const { ops, left, right } = this.source;
    for (const node of this.derived) {
      const a = constants[left[node]];
      constants[node] =
        right[node] < 0
          ? unaryValue(ops[node], a)
          : binaryValue(ops[node], a, constants[right[node]]);
    }
    return constants;
  }

  private checked(graph: Graph): Graph {
    const complaint = complaintAbout(this.source, this.roots, graph.constants, this.derived);
    if (complaint) throw new InputError(complaint, { path: "parameters" });
    return graph;
  }
}
