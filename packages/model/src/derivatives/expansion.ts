import { floats } from "@inset/core/internal";
import { type Graph, Op } from "../graph/graph.js";
import { evaluateNodes } from "../graph/values.js";
import { binaryPartials, Partials, times, unaryPartials } from "./rules.js";
import { type Skeleton, Trait } from "./skeleton.js";

const extreme = 1e60;

/**
 * A graph to second order at one point. It keeps the latest point, to repeat no work there.
 *
 * As a base, a junction is measured in a unit of its own, which is the slope of its node. The unit
 * is 1 unless the gradient is so extreme that products of it would overflow or underflow, as in
 * the logarithm of a sum of exponentials.
 */
export class Expansion {
  /** The value of each node. */
  readonly values: Float64Array;
  /** The first derivative of each node with respect to its base. */
  readonly slopes: Float64Array;
  /** The second derivative of each node with respect to its base. */
  readonly curvatures: Float64Array;
  /** The first derivative of a junction along each edge. */
  readonly edgeSlopes: Float64Array;
  /** The second derivative of a junction along each edge. */
  readonly edgeCurvatures: Float64Array;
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
    this.curvatures = floats(graph.ops.length);
    this.edgeSlopes = floats(skeleton.edges.length);
    this.edgeCurvatures = floats(skeleton.edges.length);
    this.crosses = floats(skeleton.seconds.length);
  }

  /** Brings the values to x. */
  evaluate(x: Float64Array): void {
    if (this.values.length === 0) return;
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
    if (this.hasDerivatives || this.values.length === 0) return;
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
    const { graph, values, slopes, curvatures, edgeSlopes, edgeCurvatures, crosses, partials } =
      this;
    const { ops, left, right } = graph;
    const { bases, traits, variableCount } = this.skeleton;
    const { add, subtract, multiply } = Op;
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index];
      const op = ops[node];
      const a = left[node];
      const b = right[node];
      if (b < 0) {
        this.chainUnary(node);
        continue;
      }
      let leftSlope = slopes[a];
      let leftCurvature = curvatures[a];
      let rightSlope = slopes[b];
      let rightCurvature = curvatures[b];
      let cross = 0;
      // Sums and products are most of any graph, so they do not go through the table of rules.
      if (op === subtract) {
        rightSlope = -rightSlope;
        rightCurvature = -rightCurvature;
      } else if (op === multiply) {
        cross = times(leftSlope, rightSlope);
        leftSlope = times(values[b], leftSlope);
        leftCurvature = times(values[b], leftCurvature);
        rightSlope = times(values[a], rightSlope);
        rightCurvature = times(values[a], rightCurvature);
      } else if (op !== add) {
        binaryPartials(graph, values, node, partials);
        cross = times(partials.ab, times(leftSlope, rightSlope));
        leftCurvature =
          times(partials.aa, leftSlope * leftSlope) + times(partials.a, leftCurvature);
        leftSlope = times(partials.a, leftSlope);
        rightCurvature =
          times(partials.bb, rightSlope * rightSlope) + times(partials.b, rightCurvature);
        rightSlope = times(partials.b, rightSlope);
      }
      if (traits[node] & Trait.junction) {
        const junction = bases[node] - variableCount;
        edgeSlopes[2 * junction] = leftSlope;
        edgeSlopes[2 * junction + 1] = rightSlope;
        edgeCurvatures[2 * junction] = leftCurvature;
        edgeCurvatures[2 * junction + 1] = rightCurvature;
        crosses[junction] = cross;
        slopes[node] = 1;
        const size = Math.abs(leftSlope) + Math.abs(rightSlope);
        if (size > extreme || (size < 1 / extreme && size > 0)) this.chooseUnit(node, junction);
      } else {
        slopes[node] = leftSlope + rightSlope;
        curvatures[node] = leftCurvature + rightCurvature + 2 * cross;
      }
    }
  }

  private chainUnary(node: number): void {
    const { graph, values, slopes, curvatures, partials } = this;
    const a = graph.left[node];
    if (graph.ops[node] === Op.log) {
      // The ratios are moderate even where 1/a² and the square of the slope are out of range.
      slopes[node] = slopes[a] / values[a];
      curvatures[node] = curvatures[a] / values[a] - slopes[node] * slopes[node];
      return;
    }
    unaryPartials(graph, values, node, partials);
    slopes[node] = times(partials.a, slopes[a]);
    curvatures[node] = times(partials.aa, slopes[a] * slopes[a]) + times(partials.a, curvatures[a]);
  }

  /** The unit is a power of two, which costs no rounding. */
  private chooseUnit(node: number, junction: number): void {
    const { edgeSlopes, edgeCurvatures, crosses } = this;
    const size = Math.abs(edgeSlopes[2 * junction]) + Math.abs(edgeSlopes[2 * junction + 1]);
    const curvature =
      Math.abs(edgeCurvatures[2 * junction]) + Math.abs(edgeCurvatures[2 * junction + 1]);
    const largest = Math.max(size, curvature, Math.abs(crosses[junction]));
    if (!Number.isFinite(largest)) return;
    const unit = 2 ** Math.floor(Math.log2(largest) - 1) || 1;
    this.slopes[node] = unit;
    crosses[junction] /= unit;
    for (let edge = 2 * junction; edge < 2 * junction + 2; edge++) {
      edgeSlopes[edge] /= unit;
      edgeCurvatures[edge] /= unit;
    }
  }
}

/** A variable has slope 1. The sweeps overwrite the slopes of all operations. */
function seedSlopes({ bases }: Skeleton, slopes: Float64Array): void {
  for (let node = 0; node < bases.length; node++) if (bases[node] >= 0) slopes[node] = 1;
}
