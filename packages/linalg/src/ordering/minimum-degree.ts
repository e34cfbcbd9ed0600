import { NONE } from "../arrays.js";
import type { Pacer } from "../pacer.js";
import type { SparsePattern } from "../types.js";
import { Buckets } from "./buckets.js";
import { QuotientGraph } from "./quotient-graph.js";
import { Supervariables } from "./supervariables.js";

/** How pivots are chosen. No one choice is best for every matrix. */
export interface Strategy {
  /** Fill is divided by this power of the number of rows that a pivot stands for. */
  readonly sharing: number;
  /** This many rows at the front, which must not touch each other, go first. */
  readonly leading: number;
}

/** The approximate minimum mean fill of Rothberg and Eisenstat. */
export const MEAN_FILL: Strategy = { sharing: 1, leading: 0 };

/**
 * Lists the rows of a symmetric matrix in an order of elimination that causes little fill, by the
 * approximate minimum degree method of Amestoy, Davis and Duff. Pivots are ranked by the fill that
 * their degree implies.
 */
export function minimumDegreeOrder(
  pattern: SparsePattern,
  pacer: Pacer,
  strategy = MEAN_FILL,
): Int32Array {
  const size = pattern.rowStarts.length - 1;
  // A dense row would be scanned at almost every step, only to come last anyway.
  const graph = new QuotientGraph(pattern, Math.max(16, 10 * Math.sqrt(size)));
  return new Elimination(graph, strategy, pacer).run();
}

/**
 * Ranks a variable by the edges that its elimination would add for each share: those among its
 * neighbours, less those in a known clique. The root keeps the rank on the scale of a degree.
 */
function meanFill(degree: number, clique: number, shares: number): number {
  return Math.ceil(Math.sqrt(((degree - clique) * (degree + clique)) / shares));
}

class Elimination {
  readonly #graph: QuotientGraph;
  readonly #strategy: Strategy;
  readonly #pacer: Pacer;
  readonly #queue: Buckets;
  readonly #supervariables: Supervariables;
  readonly #order: Int32Array;
  /** For a variable, a bound on the number of other rows that it touches. */
  readonly #degrees: Int32Array;
  /** For an element, the weight of its variables that the newest element lacks. */
  readonly #outside: Int32Array;
  /** The pivot whose elimination last reached each node. */
  readonly #reachedBy: Int32Array;
  #ordered = 0;
  #sparseRows: number;

  constructor(graph: QuotientGraph, strategy: Strategy, pacer: Pacer) {
    const size = graph.weights.length;
    this.#graph = graph;
    this.#strategy = strategy;
    this.#pacer = pacer;
    this.#queue = new Buckets(size);
    this.#supervariables = new Supervariables(graph);
    this.#order = new Int32Array(size);
    this.#degrees = graph.lengths.slice();
    this.#outside = new Int32Array(size);
    this.#reachedBy = new Int32Array(size).fill(NONE);
    this.#sparseRows = size;
    for (let node = size - 1; node >= 0; node--) {
      if (graph.weights[node] === 0) this.#order[--this.#sparseRows] = node;
      else this.#queue.insert(node, this.#degrees[node]);
    }
  }

  run(): Int32Array {
    for (let row = 0; row < this.#strategy.leading; row++) {
      if (this.#graph.weights[row] === 0) continue;
      this.#queue.remove(row);
      this.#eliminate(row);
    }
    while (this.#ordered < this.#sparseRows) this.#eliminate(this.#queue.pop());
    return this.#order;
  }

  #eliminate(pivot: number): void {
    this.#graph.reserve();
    this.#emit(pivot);
    this.#formElement(pivot);
    const { lists, starts, lengths } = this.#graph;
    const start = starts[pivot];
    const end = start + lengths[pivot];
    for (let k = start; k < end; k++) this.#measureElements(lists[k], pivot);
    for (let k = start; k < end; k++) this.#updateVariable(lists[k], pivot);
    for (let k = start; k < end; k++) this.#supervariables.mergeTwins(lists[k]);
    this.#requeue(pivot);
    this.#pacer.advance(50 * (end - start + 1));
  }

  #emit(variable: number): void {
    this.#ordered = this.#supervariables.writeRows(variable, this.#order, this.#ordered);
    this.#graph.weights[variable] = 0;
  }

  /** Turns the pivot into an element of all its neighbours, which absorbs its old elements. */
  #formElement(pivot: number): void {
    const graph = this.#graph;
    const { lists, starts, lengths, weights } = graph;
    const start = graph.free;
    const firstVariable = starts[pivot] + graph.elementCounts[pivot];
    for (let k = starts[pivot]; k < firstVariable; k++) {
      const element = lists[k];
      if (weights[element] === 0) continue;
      this.#collect(starts[element], starts[element] + lengths[element], pivot);
      weights[element] = 0;
    }
    this.#collect(firstVariable, starts[pivot] + lengths[pivot], pivot);
    starts[pivot] = start;
    lengths[pivot] = graph.free - start;
  }

  /** Adds the variables in a stretch of the lists to the pivot's element, each once. */
  #collect(start: number, end: number, pivot: number): void {
    const graph = this.#graph;
    const { lists, weights } = graph;
    for (let k = start; k < end; k++) {
      const variable = lists[k];
      if (weights[variable] === 0 || this.#reachedBy[variable] === pivot) continue;
      this.#reachedBy[variable] = pivot;
      this.#queue.remove(variable);
      lists[graph.free++] = variable;
    }
  }

  /** Takes a variable of the new element off the outside weight of each of its older elements. */
  #measureElements(variable: number, pivot: number): void {
    const { lists, starts, elementCounts, weights } = this.#graph;
    const outside = this.#outside;
    const reachedBy = this.#reachedBy;
    const weight = weights[variable];
    const end = starts[variable] + elementCounts[variable];
    for (let k = starts[variable]; k < end; k++) {
      const element = lists[k];
      outside[element] =
        (reachedBy[element] === pivot ? outside[element] : weights[element]) - weight;
      reachedBy[element] = pivot;
    }
  }

  /** Drops from a variable's list all that the new element covers, and bounds what is left. */
  #updateVariable(variable: number, pivot: number): void {
    const { lists, starts, lengths, elementCounts, weights } = this.#graph;
    const start = starts[variable];
    const firstVariable = start + elementCounts[variable];
    const end = start + lengths[variable];
    let kept = start;
    let degree = 0;
    let hash = 0;
    for (let k = start; k < firstVariable; k++) {
      const element = lists[k];
      const outside = this.#outside[element];
      if (outside <= 0) {
        weights[element] = 0;
        continue;
      }
      degree += outside;
      hash = (hash + element) | 0;
      lists[kept++] = element;
    }
    const elementsEnd = kept;
    for (let k = firstVariable; k < end; k++) {
      const neighbour = lists[k];
      if (weights[neighbour] === 0 || this.#reachedBy[neighbour] === pivot) continue;
      degree += weights[neighbour];
      hash = (hash + neighbour) | 0;
      lists[kept++] = neighbour;
    }
    if (degree === 0) {
      // Mass elimination: with no neighbour outside the element, it can follow without fill.
      this.#emit(variable);
      return;
    }
    // There is room, for the list has lost the pivot or an element that the pivot absorbed.
    lists[kept] = lists[elementsEnd];
    lists[elementsEnd] = lists[start];
    lists[start] = pivot;
    elementCounts[variable] = elementsEnd - start + 1;
    lengths[variable] = kept - start + 1;
    this.#degrees[variable] = Math.min(this.#degrees[variable], degree);
    this.#supervariables.propose(variable, hash);
    this.#pacer.advance(end - start);
  }

  /** Drops the variables that are gone from the new element, and queues the others again. */
  #requeue(pivot: number): void {
    const graph = this.#graph;
    const { lists, starts, lengths, weights } = graph;
    const start = starts[pivot];
    let end = start;
    let weight = 0;
    for (let k = start; k < start + lengths[pivot]; k++) {
      if (weights[lists[k]] === 0) continue;
      weight += weights[lists[k]];
      lists[end++] = lists[k];
    }
    weights[pivot] = weight;
    lengths[pivot] = end - start;
    graph.free = end;
    const remaining = this.#sparseRows - this.#ordered;
    for (let k = start; k < end; k++) {
      const variable = lists[k];
      const degree = Math.min(this.#degrees[variable] + weight, remaining) - weights[variable];
      this.#degrees[variable] = degree;
      const rows = weights[variable];
      const shares = rows === 1 ? 1 : rows ** this.#strategy.sharing;
      this.#queue.insert(variable, meanFill(degree, weight - rows, shares));
    }
  }
}
