import type { Interval } from "../analysis/interval.js";
import { rangesOver } from "../analysis/ranges.js";
import { type Skeleton, Trait } from "../derivatives/skeleton.js";
import type { Definition } from "../graph/definition.js";
import { type Graph, Op } from "../graph/graph.js";
import { findCandidates, useCounts } from "./candidates.js";
import { unguardedOperands } from "./domains.js";
import { DOWN, monotonicities, UP } from "./monotonicity.js";

/** A node that gives way to a new variable t, which keeps to the node's range. */
export interface Substitution {
  readonly node: number;
  readonly range: Interval;
  /**
   * How rows tie t to the operands u:
   * - above, below, equal: t ≥ u, t ≤ u or t = u for each;
   * - abs: −t ≤ u ≤ t;
   * - norm: u/t ≤ t, for t ≥ √u;
   * - logSumExp: Σ e^(u − t) ≤ 1, for t ≥ log Σ e^u;
   * - equalLogSumExp: Σ e^(u − t) = 1.
   */
  readonly tie: "above" | "below" | "equal" | "abs" | "norm" | "logSumExp" | "equalLogSumExp";
  readonly operands: readonly number[];
}

/** The substitutions that leave the optimum unchanged, in the order of the nodes. */
export function chooseSubstitutions(definition: Definition, skeleton: Skeleton): Substitution[] {
  if (skeleton.affineNodes.length + skeleton.nonlinearNodes.length === 0) return [];
  const { kinks, longSums } = findCandidates(definition, skeleton);
  const domains = unguardedOperands(definition, skeleton);
  if (kinks.size + longSums.size + domains.size === 0) return [];
  const { graph } = definition;
  const { ops, left } = graph;
  const ranged = rangesOver(graph, definition.variables);
  const monotonicity = monotonicities(definition, ranged);
  const uses = useCounts(definition);
  /** Nodes that a substitution further up has taken apart. */
  const absorbed = new Set<number>();

  function tieOf(node: number): Pick<Substitution, "tie" | "operands"> | undefined {
    const op = ops[node];
    const operand = left[node];
    const isAffine = (skeleton.traits[node] & Trait.degree) <= 1;
    const domain = domains.get(node);
    if (domain) {
      // t ≤ u keeps u above the domain's lower end, and a concave u in a convex position.
      const isBelow =
        !isAffine && monotonicity[node] === UP && domain.high === ranged.ranges.get(node).high;
      return { tie: isBelow ? "below" : "equal", operands: [node] };
    }
    if (kinks.has(node) && monotonicity[node] === (op === Op.min ? UP : DOWN)) {
      if (op === Op.abs) return { tie: "abs", operands: [operand] };
      if (op !== Op.sqrt) {
        const operands = flatten(graph, node, uses, absorbed);
        return { tie: op === Op.max ? "above" : "below", operands };
      }
      if (longSums.has(operand) || ranged.ranges.get(operand).low <= 0) {
        if (uses[operand] === 1) absorbed.add(operand);
        return { tie: "norm", operands: [operand] };
      }
    }
    if (!longSums.has(node)) return undefined;
    if (op === Op.logAddExp) {
      const operands = flatten(graph, node, uses, absorbed);
      return { tie: monotonicity[node] === DOWN ? "logSumExp" : "equalLogSumExp", operands };
    }
    if (isAffine || monotonicity[node] === (DOWN | UP)) return { tie: "equal", operands: [node] };
    return { tie: monotonicity[node] === DOWN ? "above" : "below", operands: [node] };
  }

  const substitutions: Substitution[] = [];
  for (let node = ops.length - 1; node >= 0; node--) {
    const range = domains.get(node) ?? ranged.ranges.get(node);
    if (monotonicity[node] === 0 || range.low === range.high || absorbed.has(node)) continue;
    const found = tieOf(node);
    if (found) substitutions.push({ node, range, ...found });
  }
  return substitutions.reverse();
}

/** The operands of a run of one operator, such as a, b and c in max(max(a, b), c). */
function flatten(graph: Graph, top: number, uses: Int32Array, opened?: Set<number>): number[] {
  const { ops, left, right } = graph;
  const operands: number[] = [];
  const stack = [right[top], left[top]];
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (ops[node] === ops[top] && uses[node] === 1) {
      opened?.add(node);
      stack.push(right[node], left[node]);
    } else operands.push(node);
  }
  return operands;
}
