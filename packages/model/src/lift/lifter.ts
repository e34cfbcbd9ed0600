import type { Lifting, Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import type { Skeleton } from "../derivatives/skeleton.js";
import type { Definition } from "../graph/definition.js";
import { evaluateNodes } from "../graph/values.js";
import { extended, rewrite } from "./rewrite.js";
import { chooseSubstitutions, type Substitution } from "./substitutions.js";

/** A norm below this is at the tip of its cone, where the curvature of its row traps a method. */
const TIP = 1e-4;

type Compile = (definition: Definition) => Problem;

/**
 * Lifts minimisations that differ only in constant nodes and limits. While their substitutions
 * stay the same, so does the lifted structure.
 */
export function lifter(compiler: () => Compile) {
  let last: { signature: string; compile: Compile } | undefined;
  return (
    minimized: Definition,
    skeleton: Skeleton,
    sense: Problem["sense"],
  ): Lifting | undefined => {
    const substitutions = chooseSubstitutions(minimized, skeleton);
    if (substitutions.length === 0) return undefined;
    const signature = substitutions.map(({ node, tie }) => node + tie).join();
    if (last?.signature !== signature) last = { signature, compile: compiler() };
    const extend = (x: Float64Array) => extendPoint(minimized, substitutions, x);
    const { start, lower, upper } = minimized.variables;
    const inside = start.map((value, j) => Math.min(Math.max(value, lower[j]), upper[j]));
    const problem = last.compile(rewrite(minimized, substitutions, extend(inside)));
    return { problem: { ...problem, sense, lift: undefined }, extend };
  };
}

function extendPoint(
  { graph }: Definition,
  substitutions: readonly Substitution[],
  x: Float64Array,
): Float64Array {
  const values = floats(graph.ops.length);
  evaluateNodes(graph, x, values);
  return extended(x, substitutions, ({ node, tie, range }) => {
    const value = Number.isFinite(values[node]) ? values[node] : 0;
    return Math.min(Math.max(tie === "norm" && value < TIP ? 1 : value, range.low), range.high);
  });
}
