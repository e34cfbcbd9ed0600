import { bytes, filledFrom, floats, ints } from "@inset/core/internal";
import type { Definition } from "./definition.js";
import { type Graph, Op } from "./graph.js";

/** The same problem with the sense "minimize". */
export function asMinimization(definition: Definition): Definition {
  if (definition.sense === "minimize") return definition;
  const { graph, roots, linear, quadratic } = definition;
  const objective = roots.length - 1;
  const root = roots[objective];
  const firstEntry = linear.rowStarts[objective];
  return {
    ...definition,
    sense: "minimize",
    graph: root < 0 ? graph : withNegation(graph, root),
    roots: root < 0 ? roots : roots.with(objective, graph.ops.length),
    linear: {
      ...linear,
      values: linear.values.map((value, entry) => (entry >= firstEntry ? -value : value)),
    },
    quadratic: quadratic && {
      ...quadratic,
      values: quadratic.values.map((value, term) =>
        quadratic.functions[term] === objective ? -value : value,
      ),
    },
  };
}

/** Appends the negative of a node. */
function withNegation(graph: Graph, node: number): Graph {
  const last = graph.ops.length;
  const ops = filledFrom(bytes(last + 1), graph.ops);
  const left = filledFrom(ints(last + 1), graph.left);
  const right = filledFrom(ints(last + 1), graph.right);
  const constants = filledFrom(floats(last + 1), graph.constants);
  const isConstant = ops[node] === Op.constant;
  ops[last] = isConstant ? Op.constant : Op.negate;
  left[last] = isConstant ? -1 : node;
  right[last] = -1;
  constants[last] = isConstant ? -constants[node] : 0;
  return { ops, left, right, constants };
}
