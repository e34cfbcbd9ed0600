import type { Curvatures } from "@inset/core";
import { filledFrom, floats, ints } from "@inset/core/internal";
import type { Definition } from "../graph/definition.js";
import { pinned } from "./epigraph.js";
import { Expressions } from "./expressions.js";
import { type Side, sidesOf } from "./inequality.js";
import { type Twin, twinsOf } from "./twins.js";

/** A definition that stands for a level set, with where its rows came from. */
export interface Restated {
  readonly definition: Definition;
  readonly sources: Int32Array;
  readonly steps: readonly string[];
}

/**
 * The rows and f ≤ level, with twins in place of those that are not convex. Nothing if the first of
 * those has no twin but itself. The later ones may be convex after all, since the search for
 * curvatures gives up at its first failure.
 */
export function* withTwins(
  graph: Expressions,
  curvatures: Curvatures,
  level: number,
): Generator<Restated> {
  const isFlawed = ({ index, sign }: Side) => {
    const curvature = curvatures.rows[index] ?? curvatures.objective;
    return curvature !== "affine" && curvature !== (sign > 0 ? "convex" : "concave");
  };
  const sides = sidesOf(graph, level);
  const flawed = sides.filter(isFlawed);
  if (flawed.length === 0) return;
  const direct = replace(graph, sides, flawed, new Set());
  if (direct) yield direct;

  // A proof of infeasibility must name its rows, so it drops none.
  const pinning = level < Infinity && pinned(graph, sides);
  if (!pinning) return;
  const isKept = (side: Side) => !pinning.dropped.has(side);
  const fixed = new Expressions(graph.definition, pinning.box);
  const restated = replace(fixed, sides.filter(isKept), flawed.filter(isKept), pinning.simplified);
  for (const node of fixed.unsigned) graph.unsigned.add(node);
  if (restated) yield { ...restated, steps: ["epigraph variables fixed", ...restated.steps] };
}

function replace(
  graph: Expressions,
  sides: readonly Side[],
  flawed: readonly Side[],
  simplified: ReadonlySet<Side>,
): Restated | undefined {
  const steps = new Set<string>();
  const twins: (Twin & Side)[] = [];
  for (const side of flawed) {
    for (const twin of twinsOf(graph, side, steps)) twins.push({ ...side, ...twin });
    if (steps.size === 0 && !simplified.has(flawed[0])) return undefined;
  }
  const { variables, roots, linear, quadratic } = graph.definition;
  // The objective becomes a row where it stands, and the twins follow it.
  const count = roots.length + twins.length;
  const lower = floats(count).fill(-Infinity);
  const upper = floats(count).fill(Infinity);
  const replaced = new Set(flawed);
  for (const side of sides) {
    if (!replaced.has(side)) (side.sign > 0 ? upper : lower)[side.index] = side.sign * side.limit;
  }
  const kept = roots.map((root, row) =>
    lower[row] > -Infinity || upper[row] < Infinity ? root : -1,
  );
  upper.set(
    twins.map(({ limit }) => limit),
    roots.length,
  );
  const rowStarts = filledFrom(
    ints(count + 2).fill(linear.rowStarts[roots.length]),
    linear.rowStarts,
  );
  return {
    definition: {
      sense: "minimize",
      variables: { ...variables, lower: graph.box.lower, upper: graph.box.upper },
      constraints: { lower, upper, name: String },
      graph: graph.graph(),
      roots: Int32Array.from([...kept, ...twins.map(({ root }) => root), -1]),
      linear: { ...linear, rowStarts },
      quadratic,
    },
    sources: Int32Array.from([...roots.keys(), ...twins.map(({ index }) => index)]),
    steps: [...steps],
  };
}
