import { invert, NONE } from "../arrays.js";
import type { EliminationTree } from "../elimination-tree.js";

/**
 * Lists the nodes so that each subtree is contiguous, which leaves the fill as it was. The child
 * with the longest column comes just before its parent, where the two may share a panel.
 */
export function postorder(tree: EliminationTree): Int32Array {
  const { parents } = tree;
  const { sizes, favourites } = describeSubtrees(tree);
  const nodes = new Int32Array(parents.length);
  /** Where the next child's subtree begins, for each node that has been placed. */
  const next = new Int32Array(parents.length);
  const positions = new Int32Array(parents.length);
  for (let node = parents.length - 1, nextRoot = 0; node >= 0; node--) {
    const parent = parents[node];
    if (parent === NONE) {
      next[node] = nextRoot;
      nextRoot += sizes[node];
    } else if (favourites[parent] === node) {
      next[node] = positions[parent] - sizes[node];
    } else {
      next[node] = next[parent];
      next[parent] += sizes[node];
    }
    positions[node] = next[node] + sizes[node] - 1;
    nodes[positions[node]] = node;
  }
  return nodes;
}

/** The same tree, with its nodes numbered by their places in a list. */
export function renumber(tree: EliminationTree, nodes: Int32Array): EliminationTree {
  const positions = invert(nodes);
  const { parents, counts } = tree;
  return {
    ...tree,
    parents: nodes.map((node) => (parents[node] === NONE ? NONE : positions[parents[node]])),
    counts: nodes.map((node) => counts[node]),
  };
}

function describeSubtrees({ parents, counts }: EliminationTree) {
  const sizes = new Int32Array(parents.length).fill(1);
  const favourites = new Int32Array(parents.length).fill(NONE);
  for (let node = 0; node < parents.length; node++) {
    const parent = parents[node];
    if (parent === NONE) continue;
    sizes[parent] += sizes[node];
    const rival = favourites[parent];
    if (rival === NONE || counts[node] >= counts[rival]) favourites[parent] = node;
  }
  return { sizes, favourites };
}
