import { type Hessian, InputError, type SparsePattern } from "@inset/core";
import { floats } from "@inset/core/internal";
import { describe } from "../input.js";
import { differencedHessian, type HessianEstimate, learnedHessian } from "./estimates.js";
import { hasDenseHessian, summedHessian } from "./hessians.js";
import { mostEntries, stackedPattern } from "./patterns.js";
import type { Callbacks } from "./read-callbacks.js";
import { type Layer, stack } from "./stack.js";

const hessianSources = ["differences", "quasi-newton", "none"] as const;

/** The functions of callbacks and their derivatives, as a problem hands them out. */
export class CallbackFunctions {
  /** The entries of the Jacobian. */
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
    const denseRows = constraints.reduce(
      (count, block) => count + (block.jacobianPattern ? 0 : block.size),
      0,
    );
    if (denseRows * size > mostEntries) {
      const reason = `a dense Jacobian may have at most ${mostEntries} entries`;
      throw new InputError(`${reason}. Give a jacobianPattern`, { path: "subjectTo" });
    }
    this.layers = stack([...constraints, objective], variables);
    this.pattern = stackedPattern(this.layers.slice(0, -1).map(({ pattern }) => pattern));
    this.lacking = this.layers.filter(
      ({ block }) => !block.hessian && !block.hessianPattern && !block.linear,
    );
    this.source = readSource(given.missingHessians ?? cheapestSource(this.lacking, size));
    const available = this.lacking.length === 0 || this.source !== "none";
    const isDense = this.lacking.length > 0 || this.layers.some(hasDenseHessian);
    this.hasHessian = available && (!isDense || size * size <= mostEntries);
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
      jacobian.set(layers[index].slopes, this.pattern.rowStarts[layers[index].offset]);
    }
    const { slopes } = layers[layers.length - 1];
    for (let column = 0; column < x.length; column++) gradient[column] = this.sign * slopes[column];
  }

  /** The noise near x of the objective, plus that of each block of rows times its largest weight. */
  noise(x: Float64Array, multipliers?: Float64Array): number {
    return this.layers.reduce((sum, { block, offset, differences }, index) => {
      const own = multipliers?.subarray(offset, offset + block.size) ?? floats(0);
      const isObjective = index === this.layers.length - 1;
      const weight = isObjective ? 1 : own.reduce((most, y) => Math.max(most, Math.abs(y)), 0);
      return sum + (weight && weight * (block.noise ?? differences?.noise(x) ?? 0));
    }, 0);
  }

  /** The given Hessians, plus an estimate of the rest. */
  hessian(): Hessian {
    const { layers, rowCount } = this;
    const weights = floats(rowCount + 1);
    const estimate = this.estimate();
    const sum = summedHessian(layers, this.callbacks.variables, estimate);
    return {
      pattern: sum.pattern,
      learned: estimate !== undefined && this.source === "quasi-newton",
      evaluate: (x, objectiveWeight, multipliers, values) => {
        for (let row = 0; row < rowCount; row++) weights[row] = multipliers[row];
        weights[rowCount] = this.sign * objectiveWeight;
        sum.evaluate(x, weights, values);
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
