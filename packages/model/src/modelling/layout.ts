import type { Block, Family, Layout } from "@inset/core";
import { floats } from "@inset/core/internal";
import type { Graph } from "../graph/graph.js";
import { evaluateNodes } from "../graph/values.js";
import { axesOf, listOf, type Nodes } from "./shaped.js";

/** A variable or an expression. */
interface Named {
  readonly name: string;
  readonly nodes: Nodes;
}

/** Gives the layout of a model, for each graph that its parameters make. */
export function layouts(
  variables: readonly Named[],
  constraints: readonly Family[],
  expressions: readonly Named[],
): (graph: Graph) => Layout {
  const blocks = {
    variables: blocksOf(variables),
    constraints,
    expressions: blocksOf(expressions),
  };
  const nodes = expressions.flatMap((expression) => listOf(expression.nodes));
  return (graph) => ({
    ...blocks,
    expressionsAt(x) {
      const values = floats(graph.ops.length);
      evaluateNodes(graph, Float64Array.from(x), values);
      return nodes.map((node) => values[node]);
    },
  });
}

function blocksOf(list: readonly Named[]): Block[] {
  let end = 0;
  return list.map(({ name, nodes }) => {
    const offset = end;
    end += listOf(nodes).length;
    const axes = axesOf(nodes).map(({ length, labels }) => labels?.list.map(String) ?? length);
    return { name, axes, offset };
  });
}
