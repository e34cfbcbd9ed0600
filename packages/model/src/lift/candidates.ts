import { bytes, floats, ints } from "@inset/core/internal";
import { type Skeleton, Trait } from "../derivatives/skeleton.js";
import type { Definition } from "../graph/definition.js";
import { type Graph, Op } from "../graph/graph.js";

/** A nonlinear function of more variables than this makes a Hessian block worth avoiding. */
const LONG = 300;
/** A long sum with this many users, such as a mean, is replaced once rather than in each. */
const MANY_USES = 8;

/** The nodes that might give way to a variable, as far as structure alone can tell. */
export interface Candidates {
  /** Each `abs`, `min`, `max` and Euclidean norm. */
  readonly kinks: ReadonlySet<number>;
  /** Each node of very many variables that is much shared, or under a nonlinear operator. */
  readonly longSums: ReadonlySet<number>;
}

export function findCandidates(definition: Definition, skeleton: Skeleton): Candidates {
  const { ops, left } = definition.graph;
  const kinks = new Set<number>();
  const squares = ops.includes(Op.sqrt) ? sumsOfSquares(definition.graph) : undefined;
  for (const op of [Op.abs, Op.min, Op.max, Op.sqrt]) {
    for (let node = ops.indexOf(op); node >= 0; node = ops.indexOf(op, node + 1)) {
      if (op === Op.sqrt && !squares?.[left[node]]) continue;
      if (skeleton.traits[node] & Trait.degree) kinks.add(node);
    }
  }
  // Joining k variables takes k − 1 junctions.
  const mayBeLong = skeleton.variableCount > LONG && skeleton.seconds.length >= LONG;
  return { kinks, longSums: mayBeLong ? findLongSums(definition) : new Set() };
}

export function useCounts({ graph: { ops, left, right }, roots }: Definition): Int32Array {
  const uses = ints(ops.length);
  for (let index = 0; index < roots.length; index++) if (roots[index] >= 0) uses[roots[index]]++;
  for (let node = 0; node < ops.length; node++) {
    if (ops[node] <= Op.variable) continue;
    uses[left[node]]++;
    if (right[node] >= 0) uses[right[node]]++;
  }
  return uses;
}

/** 1 for each node that is a sum of squares and constants, with nonnegative weights. */
function sumsOfSquares({ ops, left, right, constants }: Graph): Uint8Array {
  const marks = bytes(ops.length);
  const isWeight = (node: number) => ops[node] === Op.constant && constants[node] >= 0;
  for (let node = 0; node < ops.length; node++) {
    const op = ops[node];
    const a = left[node];
    const b = right[node];
    if (op === Op.square || isWeight(node)) marks[node] = 1;
    else if (op === Op.add) marks[node] = marks[a] & marks[b];
    else if ((op === Op.multiply || op === Op.divide) && isWeight(b)) marks[node] = marks[a];
    else if (op === Op.multiply && isWeight(a)) marks[node] = marks[b];
  }
  return marks;
}

function findLongSums(definition: Definition): Set<number> {
  const { graph, variables, linear, quadratic } = definition;
  const uses = useCounts(definition);
  const { ops, left, right } = graph;
  const counter = new VariableCounter(graph);
  const { counts } = counter;
  // A run of `logAddExp` is one logarithm of a sum, and is replaced whole.
  const usesAsTerm = ints(ops.length);
  for (
    let node = ops.indexOf(Op.logAddExp);
    node >= 0;
    node = ops.indexOf(Op.logAddExp, node + 1)
  ) {
    usesAsTerm[left[node]]++;
    usesAsTerm[right[node]]++;
  }
  for (let node = 0; node < ops.length; node++) {
    const op = ops[node];
    const a = left[node];
    const b = right[node];
    if (op <= Op.variable) {
      counts[node] = op === Op.variable ? 1 : 0;
      continue;
    }
    const ofRight = b < 0 ? 0 : counts[b];
    if (op === Op.logAddExp) {
      for (const term of [a, b]) if (ops[term] !== op) counter.examine(term);
    } else if (counts[a] + ofRight > LONG && hasSecondDerivatives(op)) {
      const isProduct = op === Op.multiply || op === Op.divide;
      if (!isProduct || ofRight > LONG) counter.examine(a);
      if (b >= 0 && (op !== Op.multiply || counter.long.has(a))) counter.examine(b);
    }
    counts[node] = counts[a] + (b < 0 ? 0 : counts[b]);
    const isLogSumExp = op === Op.logAddExp && uses[node] > usesAsTerm[node];
    if (isLogSumExp || uses[node] >= MANY_USES) counter.examine(node);
  }
  // A model as large as the blocks that it would be spared is dense anyway.
  const size = ops.length + linear.values.length + (quadratic?.values.length ?? 0);
  const spared = Math.min(counter.entries, variables.start.length ** 2);
  return spared > 8 * size ? counter.long : new Set();
}

function hasSecondDerivatives(op: number): boolean {
  if (op <= Op.power) return op >= Op.multiply;
  if (op >= Op.softplus) return true;
  return op === Op.atan2 || (op >= Op.square && op < Op.floor && op !== Op.abs);
}

/** Counts the variables under nodes, where a long node counts as the one that will replace it. */
class VariableCounter {
  /** An upper bound for each node, too high where subexpressions are shared. */
  readonly counts: Float64Array;
  readonly long = new Set<number>();
  /** The size of the Hessian blocks of the long nodes. */
  entries = 0;
  private readonly visitor: Int32Array;
  private visitsLeft: number;

  constructor(private readonly graph: Graph) {
    this.counts = floats(graph.ops.length);
    this.visitor = ints(graph.ops.length);
    this.visitsLeft = 16 * graph.ops.length;
  }

  examine(top: number): void {
    if (this.counts[top] <= LONG || this.visitsLeft < 0) return;
    const { ops, left, right } = this.graph;
    let count = 0;
    const stack = [top];
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      if (node < 0 || this.visitor[node] === top || ops[node] === Op.constant) continue;
      this.visitor[node] = top;
      this.visitsLeft--;
      if (ops[node] === Op.variable || this.long.has(node)) count++;
      else stack.push(left[node], right[node]);
    }
    this.counts[top] = count > LONG ? 1 : count;
    if (count <= LONG) return;
    this.long.add(top);
    this.entries += count * count;
  }
}
