/**
 * Cycles of a directed graph, each as a path that ends where it began. A graph with any cycle gives
 * at least one.
 * @param {ReadonlyMap<string, readonly string[]>} graph The successors of each node.
 */
export function cyclesOf(graph) {
  const cycles = [];
  const finished = new Set();
  const visit = (node, path) => {
    if (finished.has(node)) return;
    if (path.includes(node)) {
      cycles.push([...path.slice(path.indexOf(node)), node]);
      return;
    }
    for (const next of new Set(graph.get(node))) visit(next, [...path, node]);
    finished.add(node);
  };
  for (const node of graph.keys()) visit(node, []);
  return cycles;
}
