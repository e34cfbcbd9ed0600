import type { Analysis, Box, SparsePattern } from "@inset/core";
import type { Evaluator } from "../derivatives/evaluator.js";
import type { Definition } from "../graph/definition.js";
import { expressionGraphOf } from "../graph/expression-graph.js";
import { findCurvatures } from "./curvatures.js";
import { functionRange, lipschitzConstant, roundingErrors } from "./enclosure.js";
import { indexed } from "./indexed-definition.js";
import { findModuli } from "./moduli.js";
import { propagate } from "./propagation.js";
import { Region } from "./region.js";

/** What can be proved about a minimisation, from an equal one `restated`. Nothing is done unasked. */
export function analyze(
  minimized: Definition,
  restated: () => Definition,
  evaluator: Evaluator,
  pattern: SparsePattern,
): Analysis {
  const definition = once(() => indexed(restated()));
  const declared = once(() => new Region(definition(), minimized.variables));
  const curvatures = once(() => findCurvatures(declared()));
  const propagation = once(() => propagate(definition(), Infinity));
  const over = (box: Box) =>
    box === minimized.variables ? declared() : new Region(definition(), box);
  return {
    basis: "derived",
    curvatures: (box) => (box === minimized.variables ? curvatures() : findCurvatures(over(box))),
    propagate: (limit) => (limit === Infinity ? propagation() : propagate(definition(), limit)),
    floor: (box) => functionRange(over(box), minimized.roots.length - 1).low,
    moduli: (lagrangian, box) => findModuli(over(box), lagrangian),
    lipschitz: (box) => lipschitzConstant(over(box)),
    rounding: (x) => roundingErrors(definition(), evaluator, pattern, x),
    graph: () => expressionGraphOf(minimized),
  };
}

export function once<Value extends object>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}
