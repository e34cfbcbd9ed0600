import type { Residuals } from "@inset/core";
import { floats, ints } from "@inset/core/internal";
import { Evaluator } from "../derivatives/evaluator.js";
import { planOf } from "../derivatives/plan.js";
import type { Definition } from "./definition.js";
import { type Graph, Op } from "./graph.js";

/** The residual factor·node. Without a node, which is −1, it is the factor alone. */
interface Term {
  readonly node: number;
  readonly factor: number;
}

/** The residuals of a minimised objective, if it is written as squares with positive weights. */
export function residualsOf(definition: Definition): Residuals | undefined {
  const { graph, roots, linear, quadratic, variables } = definition;
  const objective = roots.length - 1;
  if (roots[objective] < 0 || quadratic?.functions.includes(objective)) return undefined;
  if (linear.values.subarray(linear.rowStarts[objective]).some(Boolean)) return undefined;
  const terms = squaresIn(graph, roots[objective]);
  if (!terms) return undefined;

  const count = terms.length;
  const asRows: Definition = {
    sense: "minimize",
    variables,
    constraints: { lower: floats(count), upper: floats(count), name: String },
    graph,
    roots: Int32Array.from([...terms.map(({ node }) => node), -1]),
    linear: { rowStarts: ints(count + 2), columns: ints(0), values: floats(0) },
  };
  const plan = planOf(asRows);
  const evaluator = new Evaluator(asRows, plan);
  const { pattern } = plan.firstOrder;
  const gradient = floats(variables.start.length);
  return {
    count,
    jacobian: pattern,
    evaluate(x, values) {
      evaluator.evaluate(x, values);
      for (let row = 0; row < count; row++) {
        const { node, factor } = terms[row];
        values[row] = node < 0 ? factor : factor * values[row];
      }
    },
    differentiate(x, entries) {
      evaluator.differentiate(x, gradient, entries);
      for (let row = 0; row < count; row++) {
        for (let entry = pattern.rowStarts[row]; entry < pattern.rowStarts[row + 1]; entry++) {
          entries[entry] *= terms[row].factor;
        }
      }
    },
  };
}

function squaresIn({ ops, left, right, constants }: Graph, root: number): Term[] | undefined {
  const isConstant = (node: number) => ops[node] === Op.constant;
  const terms: Term[] = [];
  const pending = [{ node: root, weight: 1 }];
  // Sums that share their parts can stand for exponentially many terms.
  let visitsLeft = 4 * ops.length;
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (visitsLeft-- === 0) return undefined;
    const { node, weight } = next;
    const op = ops[node];
    const a = left[node];
    const b = right[node];
    if (op === Op.add) pending.push({ node: b, weight }, { node: a, weight });
    else if (op === Op.subtract) pending.push({ node: b, weight: -weight }, { node: a, weight });
    else if (op === Op.negate) pending.push({ node: a, weight: -weight });
    else if (op === Op.multiply && isConstant(a))
      pending.push({ node: b, weight: weight * constants[a] });
    else if (op === Op.multiply && isConstant(b))
      pending.push({ node: a, weight: weight * constants[b] });
    else if (op === Op.divide && isConstant(b))
      pending.push({ node: a, weight: weight / constants[b] });
    else if (op === Op.constant)
      terms.push({ node: -1, factor: Math.sqrt(weight * constants[node]) });
    else if (
      op === Op.square ||
      (op === Op.multiply && a === b) ||
      (op === Op.power && isConstant(b) && constants[b] === 2)
    ) {
      if (weight !== 0) terms.push({ node: a, factor: Math.sqrt(weight) });
    } else return undefined;
  }
  return terms.every(({ factor }) => Number.isFinite(factor)) ? terms : undefined;
}
