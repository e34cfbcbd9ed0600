import { floats } from "../graph/arrays.js";
import type { Graph } from "../graph/graph.js";
import { evaluateNodes } from "../graph/values.js";
import { Partials, times, writePartials } from "./rules.js";
import { type Skeleton, Trait } from "./skeleton.js";

/** A graph to second order at one point. It keeps the latest point, to repeat no work there. */
export class Expansion {
  /** The value of each node. */
  readonly values: Float64Array;
  /** The first derivative of each node with respect to its base. */
  readonly slopes: Float64Array;
  /** The second derivative of each node with respect to its base. */
  readonly bends: Float64Array;
  /** The first derivative of a junction along each edge. */
  readonly edgeSlopes: Float64Array;
  /** The second derivative of a junction along each edge. */
  readonly edgeBends: Float64Array;
  /** The mixed derivative of each junction. */
  readonly crosses: Float64Array;
  private readonly graph: Graph;
  private readonly skeleton: Skeleton;
  private readonly point: Float64Array;
  private readonly partials = new Partials();
  private hasValues = false;
  private hasDerivatives = false;
  private hasAffineDerivatives = false;

  /** The skeleton must be that of the graph. */
  constructor(graph: Graph, skeleton: Skeleton) {
    this.graph = graph;
    this.skeleton = skeleton;
    this.point = floats(skeleton.variableCount);
    this.values = floats(graph.ops.length);
    this.slopes = floats(graph.ops.length);
    this.bends = floats(graph.ops.length);
    this.edgeSlopes = floats(skeleton.edges.length);
    this.edgeBends = floats(skeleton.edges.length);
    this.crosses = floats(skeleton.seconds.length);
  }

  /** Brings the values to x. */
  evaluate(x: Float64Array): void {
    const { point } = this;
    let same = 0;
    while (same < point.length && point[same] === x[same]) same++;
    if (this.hasValues && same === point.length) return;
    for (let index = same; index < point.length; index++) point[index] = x[index];
    evaluateNodes(this.graph, point, this.values);
    this.hasValues = true;
    this.hasDerivatives = false;
  }

  /** Brings the values and the derivatives to x. */
  differentiate(x: Float64Array): void {
    this.evaluate(x);
    if (this.hasDerivatives) return;
    if (!this.hasAffineDerivatives) {
      seedSlopes(this.skeleton, this.slopes);
      this.sweep(this.skeleton.affineNodes);
      this.hasAffineDerivatives = true;
    }
    this.sweep(this.skeleton.nonlinearNodes);
    this.hasDerivatives = true;
  }

  /** Turns weights on the bases into the derivatives of their weighted sum, in place. */
  propagateBack(adjoints: Float64Array, highestBase: number): void {
    const { variableCount, edges } = this.skeleton;
    const { edgeSlopes } = this;
    for (let base = highestBase; base >= variableCount; base--) {
      const adjoint = adjoints[base];
      if (adjoint === 0) continue;
      const edge = 2 * (base - variableCount);
      adjoints[edges[edge]] += times(adjoint, edgeSlopes[edge]);
      adjoints[edges[edge + 1]] += times(adjoint, edgeSlopes[edge + 1]);
    }
  }

  /** The chain rule, to second order. */
  private sweep(nodes: Int32Array): void {
    const { graph, values, slopes, bends, edgeSlopes, edgeBends, crosses, partials } = this;
    const { left, right } = graph;
    const { bases, traits, variableCount } = this.skeleton;
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index];
      const a = left[node];
      const b = right[node];
      writePartials(graph, values, node, partials);
      const leftSlope = times(partials.a, slopes[a]);
      const leftBend = times(partials.aa, slopes[a] * slopes[a]) + times(partials.a, bends[a]);
      if (b < 0) {
        slopes[node] = leftSlope;
        bends[node] = leftBend;
        continue;
      }
      const rightSlope = times(partials.b, slopes[b]);
      const rightBend = times(partials.bb, slopes[b] * slopes[b]) + times(partials.b, bends[b]);
      const cross = times(partials.ab, times(slopes[a], slopes[b]));
      if (traits[node] & Trait.junction) {
        const junction = bases[node] - variableCount;
        edgeSlopes[2 * junction] = leftSlope;
        edgeSlopes[2 * junction + 1] = rightSlope;
        edgeBends[2 * junction] = leftBend;
        edgeBends[2 * junction + 1] = rightBend;
        crosses[junction] = cross;
      } else {
        slopes[node] = leftSlope + rightSlope;
        bends[node] = leftBend + rightBend + 2 * cross;
      }
    }
  }
}

/** A node that is its own base has slope 1. The sweeps overwrite all others but constants. */
function seedSlopes({ bases }: Skeleton, slopes: Float64Array): void {
  for (let node = 0; node < bases.length; node++) if (bases[node] >= 0) slopes[node] = 1;
}
