import type { ExpressionGraph, ExpressionNode } from "@inset/core";
import { floats } from "@inset/core/internal";
import type { Definition } from "./definition.js";
import { Op } from "./graph.js";
import { evaluateNodes } from "./values.js";

/** A minimisation's functions in their public form, with the linear and quadratic terms as nodes. */
export function expressionGraphOf(definition: Definition): ExpressionGraph {
  const { graph, roots, linear, quadratic, variables } = definition;
  const names = Object.keys(Op);
  const values = floats(graph.ops.length);
  evaluateNodes(graph, variables.start, values);
  const nodes: ExpressionNode[] = [];
  const isFixed = (node: number) => node < 0 || nodes[node].kind === "constant";
  graph.ops.forEach((op, node) => {
    const [left, right, operator] = [graph.left[node], graph.right[node], names[op] as never];
    if (op === Op.variable) nodes.push({ kind: "variable", index: left });
    else if (op === Op.constant || (isFixed(left) && isFixed(right))) {
      nodes.push({ kind: "constant", value: values[node] });
    } else if (right < 0) nodes.push({ kind: "unary", operator, operand: left });
    else nodes.push({ kind: "binary", operator, left, right });
  });

  const append = (node: ExpressionNode) => nodes.push(node) - 1;
  const constant = (value: number) => append({ kind: "constant", value });
  const times = (left: number, index: number) => {
    const right = append({ kind: "variable", index });
    return append({ kind: "binary", operator: "multiply", left, right });
  };
  const sums = Array.from(roots, (root) => (root < 0 ? constant(0) : root));
  const addTo = (index: number, right: number) => {
    sums[index] = append({ kind: "binary", operator: "add", left: sums[index], right });
  };
  for (let index = 0; index < roots.length; index++) {
    for (let k = linear.rowStarts[index]; k < linear.rowStarts[index + 1]; k++) {
      addTo(index, times(constant(linear.values[k]), linear.columns[k]));
    }
  }
  quadratic?.functions.forEach((index, k) => {
    const { values, first, second } = quadratic;
    addTo(index, times(times(constant(values[k]), first[k]), second[k]));
  });
  return { nodes, objective: sums[roots.length - 1], rows: sums.slice(0, -1) };
}
