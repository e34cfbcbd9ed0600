import { type Hessian, InputError, type SparsePattern } from "@inset/core";
import { floats, ints } from "@inset/core/internal";
import { describe } from "../input.js";
import type { Callbacks } from "./blocks.js";
import { differencedHessian, type HessianEstimate, learnedHessian } from "./estimates.js";
import { type Layer, stack } from "./stack.js";

const mostEntries = 50_000_000;
const hessianSources = ["differences", "quasi-newton", "none"] as const;

/** The functions of callbacks and their derivatives, as a problem hands them out. */
export class DenseFunctions {
  /** Every entry of the Jacobian. */
  readonly pattern: SparsePattern;
  /** Whether `hessian` may be called. */
  readonly hasHessian: boolean;
  private readonly callbacks: Callbacks;
  private readonly sign: number;
  private readonly rowCount: number;
  /** The constraints, and last the objective. */
  private readonly layers: readonly Layer[];
  /** The nonlinear layers without a Hessian. */
  private readonly lacking: readonly Layer[];
  private readonly source: (typeof hessianSources)[number];
  /** Where the slopes of the layers are from. */
  private readonly slopesPoint: Float64Array;

  /** Refuses sizes for which dense matrices cannot do. */
  constructor(callbacks: Callbacks) {
    const { variables, objective, constraints, given } = callbacks;
    const size = variables.start.length;
    this.callbacks = callbacks;
    this.sign = callbacks.sense === "minimize" ? 1 : -1;
    this.rowCount = constraints.reduce((count, block) => count + block.size, 0);
    if (this.rowCount * size > mostEntries) {
      const reason = `the Jacobian of callbacks is dense, and may have at most ${mostEntries} entries`;
      throw new InputError(`${reason}. Use model(), which is sparse`, { path: "subjectTo" });
    }
    this.pattern = densePattern(this.rowCount, () => size);
    this.layers = stack([...constraints, objective], variables);
    this.lacking = this.layers.filter(({ block }) => !block.hessian && !block.linear);
    this.source = readSource(given.missingHessians ?? cheapestSource(this.lacking, size));
    const available = this.lacking.length === 0 || this.source !== "none";
    this.hasHessian = available && size * size <= mostEntries;
    this.slopesPoint = floats(size).fill(NaN);
  }

  /** Returns f(x), and writes c(x) into `rows`. */
  evaluate(x: Float64Array, rows: Float64Array): number {
    const { layers } = this;
    for (const { block, values } of layers) block.value.vector(x, values);
    for (let index = 0; index < layers.length - 1; index++) {
      rows.set(layers[index].values, layers[index].offset);
    }
    return this.sign * layers[layers.length - 1].values[0];
  }

  /** Writes ∇f(x) and the Jacobian. */
  differentiate(x: Float64Array, gradient: Float64Array, jacobian: Float64Array): void {
    const { layers } = this;
    this.updateSlopes(x);
    for (let index = 0; index < layers.length - 1; index++) {
      jacobian.set(layers[index].slopes, layers[index].offset * x.length);
    }
    const { slopes } = layers[layers.length - 1];
    for (let column = 0; column < x.length; column++) gradient[column] = this.sign * slopes[column];
  }

  /** The noise of the objective near x. */
  noise(x: Float64Array): number {
    const { block, differences } = this.layers[this.layers.length - 1];
    return block.noise ?? differences?.noise(x) ?? 0;
  }

  /** The given Hessians, plus an estimate of the rest. */
  hessian(): Hessian {
    const { layers, rowCount } = this;
    const size = this.slopesPoint.length;
    const weights = floats(rowCount + 1);
    const estimate = this.estimate();
    const matrix = floats(layers.some(({ block }) => block.hessian) ? size * size : 0);
    return {
      pattern: densePattern(size, (row) => row + 1),
      learned: estimate !== undefined && this.source === "quasi-newton",
      evaluate: (x, objectiveWeight, multipliers, values) => {
        for (let row = 0; row < rowCount; row++) weights[row] = multipliers[row];
        weights[rowCount] = this.sign * objectiveWeight;
        values.fill(0, 0, (size * (size + 1)) / 2);
        if (estimate) addSymmetricPart(estimate(x, weights), 1, values);
        for (const { block, offset } of layers) {
          if (!block.hessian || block.size === 0) continue;
          const own = offset < rowCount ? weights.subarray(offset, offset + block.size) : undefined;
          block.hessian.matrix(x, matrix, own);
          addSymmetricPart(matrix, own ? 1 : weights[rowCount], values);
        }
      },
    };
  }

  private estimate(): HessianEstimate | undefined {
    const { lacking, slopesPoint } = this;
    if (lacking.length === 0) return undefined;
    if (this.source === "differences") return differencedHessian(lacking, this.callbacks.variables);
    return learnedHessian(lacking, slopesPoint.length, (x) => {
      if (slopesPoint.some((value, index) => value !== x[index])) this.updateSlopes(x);
    });
  }

  private updateSlopes(x: Float64Array): void {
    for (const { differentiate, slopes } of this.layers) differentiate(x, slopes);
    this.slopesPoint.set(x);
  }
}

function cheapestSource(lacking: readonly Layer[], size: number) {
  if (size <= (lacking.every(({ block }) => block.jacobian) ? 200 : 20)) return "differences";
  return size <= 500 ? "quasi-newton" : "none";
}

function readSource(value: unknown) {
  const source = hessianSources.find((known) => known === value);
  if (source) return source;
  const reason = `must be one of ${hessianSources.join(", ")}, but is ${describe(value)}`;
  throw new InputError(reason, { path: "missingHessians" });
}

/** Each row holds the first so many columns. */
function densePattern(rowCount: number, lengthOf: (row: number) => number): SparsePattern {
  const rowStarts = ints(rowCount + 1);
  for (let row = 0; row < rowCount; row++) rowStarts[row + 1] = rowStarts[row] + lengthOf(row);
  const columns = ints(rowStarts[rowCount]);
  for (let row = 0; row < rowCount; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      columns[entry] = entry - rowStarts[row];
    }
  }
  return { rowStarts, columns };
}

/** Adds weight·(A + Aᵀ)/2 to a packed lower triangle. */
function addSymmetricPart(matrix: Float64Array, weight: number, triangle: Float64Array): void {
  if (weight === 0) return;
  const size = Math.sqrt(matrix.length) | 0;
  let entry = 0;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      triangle[entry++] +=
        0.5 * weight * (matrix[row * size + column] + matrix[column * size + row]);
    }
  }
}
