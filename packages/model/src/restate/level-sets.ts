import type { Analysis, Box, LevelSet, LevelSets, Problem } from "@inset/core";
import { indexed } from "../analysis/indexed-definition.js";
import type { Definition } from "../graph/definition.js";
import { Census } from "./census.js";
import { Expressions } from "./expressions.js";
import { geometricLevelSet, inLogarithms } from "./geometric.js";
import { type Restated, withTwins } from "./quasiconvex.js";
import { takeSignsFromRows } from "./signs.js";

/** The restatements of a minimisation that is not convex as it is written. */
export function restatements(
  minimized: Definition,
  analysis: Analysis,
  compile: (definition: Definition) => Problem,
): Required<Pick<Problem, "inLogarithms"> & LevelSets> {
  const over = (box: Box) => new Expressions(indexed(minimized), box);
  let counted: Census | undefined;
  const census = () => {
    counted ??= new Census(minimized);
    return counted;
  };
  const finished = (kind: LevelSet["kind"], { definition, ...origin }: Restated) => ({
    kind,
    problem: compile(definition),
    ...origin,
  });
  /** Whether these rows alone keep the variables away from the zeros that logarithms miss. */
  const standAlone = (rows: readonly number[]) => {
    const { lower, upper, name } = minimized.constraints;
    const kept = new Set(rows);
    const constraints = {
      lower: lower.map((limit, row) => (kept.has(row) ? limit : -Infinity)),
      upper: upper.map((limit, row) => (kept.has(row) ? limit : Infinity)),
      name,
    };
    const graph = new Expressions(indexed({ ...minimized, constraints }), minimized.variables);
    return geometricLevelSet(graph, Infinity) !== undefined;
  };
  return {
    inLogarithms() {
      const { variables } = minimized;
      const convex = census().mayBeGeometric(variables, true)
        ? inLogarithms(over(variables))
        : undefined;
      return convex && compile(convex);
    },
    *levelSets(level, domain, curvatures) {
      const hasObjective = level < Infinity;
      const geometric =
        census().mayBeGeometric(domain, hasObjective) && geometricLevelSet(over(domain), level);
      if (geometric) yield { ...finished("geometric", geometric), standAlone };
      if (!census().mayHaveTwins(curvatures, hasObjective)) return;
      const graph = over(domain);
      for (const twins of withTwins(graph, curvatures, level)) yield finished("quasiconvex", twins);
      // A proof of infeasibility must name its rows, so it takes no signs from them.
      if (graph.unsigned.size === 0 || !hasObjective) return;
      const propagation = analysis.propagate?.(Infinity);
      if (propagation?.kind !== "box") return;
      const narrowed = over(propagation.box);
      const unsigned = [...graph.unsigned].filter((node) => node < minimized.graph.ops.length);
      takeSignsFromRows(narrowed, unsigned);
      for (const twins of withTwins(narrowed, curvatures, level))
        yield finished("quasiconvex", twins);
    },
  };
}
