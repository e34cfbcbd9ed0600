import { bytes, floats, ints } from "@inset/core/internal";
import { type Skeleton, Trait } from "../derivatives/skeleton.js";
import { GraphBuilder } from "../graph/builder.js";
import type { Definition } from "../graph/definition.js";
import { type Graph, Op } from "../graph/graph.js";
import { evaluateNodes } from "../graph/values.js";
import { operandSlot, rootSlot, type Summand, shapelessGroups } from "./groups.js";
import { asHinges, shapeOf } from "./hinges.js";
import { isPiecewise, piecesOf, type Univariate } from "./pieces.js";

/** A function of more nodes than this is left as it is written. */
const MAX_NODES = 200;
/** The search ends once this many more groups have been left than restated. */
const MAX_FAILURES = 64;

/** What takes the place of an operand: a function of another node, or else 0. */
interface Replacement {
  readonly argument: number;
  build(builder: GraphBuilder, argument: number): number;
}

/**
 * The same functions, with each convex or concave piecewise quadratic of one quantity in a form
 * that shows its shape, however it was spelt with `if`, `abs`, `min` and `max`. Huber's loss is
 * one. Nothing if there is none to restate.
 */
export function restatePiecewise(
  definition: Definition,
  skeleton: Skeleton,
): Definition | undefined {
  const { graph, variables } = definition;
  if (!skeleton.nonlinearNodes.some((node) => mayHideShape(graph, skeleton, node)))
    return undefined;
  const values = floats(graph.ops.length);
  evaluateNodes(graph, variables.start, values);
  const replacements = new Map<number, Replacement | undefined>();
  /** The nodes within the functions that have been restated. */
  const covered = bytes(graph.ops.length);
  let failures = 0;

  function read(group: readonly Summand[]) {
    const f = univariateOf(graph, skeleton, values, group);
    const pieces = f && piecesOf(f);
    return pieces && { group, f, pieces, shape: shapeOf(pieces) };
  }

  for (const terms of shapelessGroups(definition, skeleton)) {
    if (terms.every(({ node, slot }) => covered[node] && covered[slot >> 1])) continue;
    const logistic = plainLogisticLoss(graph, terms);
    for (const [slot, replacement] of logistic) replacements.set(slot, replacement);
    if (logistic.length > 0) continue;
    const all = terms.filter(({ node }) => isPiecewise(graph.ops[node]));
    const kinked = all.filter(({ node }) => skeleton.traits[node] & Trait.kinked);
    const part = read(kinked);
    // Smooth terms stay as they are written, unless they decide the shape.
    const whole = part && kinked.length < all.length ? read(all) : undefined;
    const found = whole?.shape && whole.shape !== part?.shape ? whole : part;
    failures += found?.shape ? -1 : 1;
    if (failures > MAX_FAILURES) break;
    if (!found?.shape) continue;
    const { group, f, pieces } = found;
    for (const node of f.nodes) covered[node] = 1;
    for (const { slot } of group) replacements.set(slot, undefined);
    replacements.set(group[0].slot, {
      argument: f.argument,
      build: (builder, u) => asHinges(builder, pieces, u, 1 / group[0].weight),
    });
  }
  return replacements.size > 0 ? replaced(definition, replacements) : undefined;
}

/** max(u, 0) + log(1 + e^(−|u|)), the spelling that cannot overflow, is softplus(u). */
function plainLogisticLoss(
  { ops, left, right, constants }: Graph,
  terms: readonly Summand[],
): [number, Replacement | undefined][] {
  const tail = terms.find(
    ({ node }) =>
      ops[node] === Op.softplus &&
      ops[left[node]] === Op.negate &&
      ops[left[left[node]]] === Op.abs,
  );
  if (!tail || terms.length !== 2) return [];
  const argument = left[left[left[tail.node]]];
  const { node, weight, slot } = terms[terms[0] === tail ? 1 : 0];
  const floor = left[node] === argument ? right[node] : right[node] === argument ? left[node] : -1;
  const isHinge = ops[node] === Op.max && ops[floor] === Op.constant && constants[floor] === 0;
  if (!isHinge || weight !== tail.weight) return [];
  return [
    [slot, undefined],
    [tail.slot, { argument, build: (builder, u) => builder.unary(Op.softplus, u) }],
  ];
}

/** Sums of `abs`, `min` and `max` alone are most kinked models, and show their shape as written. */
function mayHideShape(
  { ops, left, right }: Graph,
  { bases, traits }: Skeleton,
  node: number,
): boolean {
  if (!(traits[node] & Trait.kinked) || traits[node] & Trait.junction) return false;
  const [op, a, b] = [ops[node], left[node], right[node]];
  if (op === Op.multiply) {
    const isTest = (at: number) => ops[at] === Op.less || ops[at] === Op.lessOrEqual;
    return (bases[a] >= 0 && bases[b] >= 0) || isTest(a) || isTest(b);
  }
  if (op === Op.max) return ops[a] === Op.min || ops[b] === Op.min;
  return op === Op.square || op === Op.softplus || (op === Op.when && bases[a] >= 0);
}

/** The terms as a function of the last node that they all pass through, before any kink or bend. */
function univariateOf(
  graph: Graph,
  { bases, traits }: Skeleton,
  values: Float64Array,
  terms: readonly Summand[],
): Univariate | undefined {
  const { ops, left, right } = graph;
  const pending = new Set(terms.map(({ node }) => node));
  const nodes: number[] = [];
  while (pending.size > 0 && nodes.length + pending.size < MAX_NODES) {
    const node = Math.max(...pending);
    const isBase = ops[node] === Op.variable || traits[node] & Trait.junction;
    const isPlain = !(traits[node] & (Trait.kinked | Trait.bent));
    if (pending.size === 1 && (isBase || isPlain || !isPiecewise(ops[node]))) {
      return { graph, values, argument: node, nodes: nodes.reverse(), terms };
    }
    if (isBase || !isPiecewise(ops[node])) return undefined;
    pending.delete(node);
    nodes.push(node);
    for (const operand of [left[node], right[node]]) if (bases[operand] >= 0) pending.add(operand);
  }
  return undefined;
}

/** A copy of the nodes that are still needed. Its constants are never folded. */
function replaced(
  definition: Definition,
  replacements: ReadonlyMap<number, Replacement | undefined>,
): Definition {
  const { ops, left, right, constants } = definition.graph;
  const needed = bytes(ops.length);
  const need = (slot: number, node: number) => {
    const source = replacements.has(slot) ? (replacements.get(slot)?.argument ?? -1) : node;
    if (source >= 0) needed[source] = 1;
  };
  for (const [index, root] of definition.roots.entries()) need(rootSlot(index), root);
  for (let node = ops.length - 1; node >= 0; node--) {
    if (!needed[node] || ops[node] <= Op.variable) continue;
    need(operandSlot(node, false), left[node]);
    need(operandSlot(node, true), right[node]);
  }

  const builder = new GraphBuilder(ops.length);
  const copies = ints(ops.length);
  const copy = (slot: number, node: number) => {
    if (!replacements.has(slot)) return node < 0 ? node : copies[node];
    const replacement = replacements.get(slot);
    return replacement?.build(builder, copies[replacement.argument]) ?? builder.parameter(0);
  };
  for (let node = 0; node < ops.length; node++) {
    if (!needed[node]) continue;
    const op = ops[node] as Op;
    if (op === Op.constant) copies[node] = builder.parameter(constants[node]);
    else if (op === Op.variable) copies[node] = builder.variable(left[node]);
    else {
      const a = copy(operandSlot(node, false), left[node]);
      const b = copy(operandSlot(node, true), right[node]);
      copies[node] = b < 0 ? builder.unary(op, a) : builder.binary(op, a, b);
    }
  }
  const roots = definition.roots.map((root, index) => copy(rootSlot(index), root));
  return { ...definition, graph: builder.graph(), roots };
}
