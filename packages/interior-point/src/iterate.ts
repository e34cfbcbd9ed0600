import type { Barrier, Hessian, Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import { addScaled, dot } from "@inset/linalg/internal";
import { BarrierFunction } from "./barrier-function.js";
import { type Bounds, listBounds } from "./bounds.js";
import type { Direction } from "./direction.js";
import { LimitedMemoryBfgs } from "./limited-memory.js";
import { PrimalPoint } from "./primal-point.js";

/** The rounding error of a sum, as a share of the sizes of its terms. */
export const NOISE = 2 * Number.EPSILON;
/** An absurd second derivative must not excuse a dual residual that is plainly there. */
const MOST_DUAL_NOISE = 1e-6;

/** The primal-dual iterate (w, y, z), with the derivatives and residuals there. */
export class PrimalDualIterate {
  readonly problem: Problem<unknown>;
  readonly n: number;
  readonly m: number;
  readonly bounds: Bounds;
  readonly barrier: BarrierFunction;
  readonly secondDerivatives: Hessian;
  /** What stands in for missing second derivatives. `hessian` then lacks its low-rank part. */
  readonly limitedMemory: LimitedMemoryBfgs | undefined;
  /** y, one for each constraint. */
  readonly multipliers: Float64Array;
  /** z > 0, one for each bound. */
  readonly boundMultipliers: Float64Array;
  readonly gradient: Float64Array;
  readonly jacobian: Float64Array;
  readonly hessian: Float64Array;
  /** The gradient over w of f + yᵀ(c − s). */
  readonly lagrangianGradient: Float64Array;
  /** That gradient less z: 0 at a solution. */
  readonly dualResiduals: Float64Array;
  /** The rounding error to expect in each dual residual. */
  readonly dualNoise: Float64Array;
  /** The rounding error to expect in each constraint. */
  readonly primalNoise: Float64Array;
  readonly isQuadraticProgram: boolean;
  #point: PrimalPoint;
  #trial: PrimalPoint;
  #hessianIsCurrent = false;

  /** Without a `barrier`, it is the logarithm. */
  constructor(problem: Problem<unknown>, secondDerivatives?: Hessian, barrier?: Barrier) {
    const n = problem.variables.lower.length;
    const m = problem.constraints.lower.length;
    this.problem = problem;
    this.n = n;
    this.m = m;
    this.bounds = listBounds(problem);
    this.barrier = new BarrierFunction(this.bounds, barrier);
    this.#point = new PrimalPoint(problem, this.bounds, this.barrier);
    this.#trial = new PrimalPoint(problem, this.bounds, this.barrier);
    this.multipliers = floats(m);
    this.boundMultipliers = floats(this.bounds.count);
    this.gradient = floats(n);
    this.jacobian = floats(problem.jacobian.columns.length);
    if (secondDerivatives) this.secondDerivatives = secondDerivatives;
    else this.secondDerivatives = this.limitedMemory = new LimitedMemoryBfgs(problem, this);
    this.hessian = floats(this.secondDerivatives.pattern.columns.length);
    this.lagrangianGradient = floats(n + m);
    this.dualResiduals = floats(n + m);
    this.dualNoise = floats(n + m);
    this.primalNoise = floats(m);
    this.isQuadraticProgram = !this.limitedMemory && isQuadraticProgram(problem);
  }

  get point(): PrimalPoint {
    return this.#point;
  }

  /** A candidate for the next point. Right after a step, it is the previous one. */
  get trial(): PrimalPoint {
    return this.#trial;
  }

  /** Takes first derivatives at the point, and says whether they are finite. */
  differentiate(): boolean {
    this.problem.differentiate(this.#point.x, this.gradient, this.jacobian);
    return Number.isFinite(total(this.gradient) + total(this.jacobian));
  }

  /** Makes the trial the point, unless the derivatives there are not finite. */
  acceptTrial(): boolean {
    this.#swap();
    if (this.differentiate()) return true;
    this.#swap();
    this.differentiate();
    return false;
  }

  /** Moves y and z along a direction, each by its own length. */
  moveMultipliers(direction: Direction, length: number, boundLength: number): void {
    addScaled(this.multipliers, length, direction.multipliers);
    addScaled(this.boundMultipliers, boundLength, direction.boundMultipliers);
  }

  /** Brings the Hessian and the residuals up to date. Restoration gives the objective no weight. */
  refresh(objectiveWeight = 1): void {
    if (!this.#hessianIsCurrent || objectiveWeight !== 1) {
      this.secondDerivatives.evaluate(
        this.#point.x,
        objectiveWeight,
        this.multipliers,
        this.hessian,
      );
      // Newton's model does without a second derivative that is infinite here, as that of x^1.5 at 0.
      if (!Number.isFinite(total(this.hessian))) {
        this.hessian.set(this.hessian.map((entry) => (Number.isFinite(entry) ? entry : 0)));
      }
      this.#hessianIsCurrent = this.isQuadraticProgram && objectiveWeight === 1;
    }
    this.refreshResiduals(objectiveWeight);
    this.#addNoiseOfPoint();
  }

  /** The same without the Hessian. */
  refreshResiduals(objectiveWeight = 1): void {
    this.#findLagrangianGradient(objectiveWeight);
    const { dualResiduals, lagrangianGradient, boundMultipliers } = this;
    const { count, owners, signs, fixed } = this.bounds;
    for (let j = 0; j < fixed.length; j++) dualResiduals[j] = fixed[j] ? 0 : lagrangianGradient[j];
    for (let k = 0; k < count; k++) dualResiduals[owners[k]] -= signs[k] * boundMultipliers[k];
  }

  /** Σ z·d, the barrier's share of the gap. */
  complementarity(): number {
    return dot(this.#point.distances, this.boundMultipliers);
  }

  /** Σ |c − s| at a point near this one, beyond what rounding explains. */
  violation({ residuals }: PrimalPoint = this.#point): number {
    let sum = 0;
    for (let i = 0; i < this.m; i++)
      sum += Math.max(0, Math.abs(residuals[i]) - this.primalNoise[i]);
    return sum;
  }

  #swap(): void {
    const previous = this.#point;
    this.#point = this.#trial;
    this.#trial = previous;
  }

  #findLagrangianGradient(objectiveWeight: number): void {
    const { n, lagrangianGradient, dualNoise, jacobian, multipliers } = this;
    const { rowStarts, columns } = this.problem.jacobian;
    const { w } = this.#point;
    for (let j = 0; j < n; j++) {
      lagrangianGradient[j] = objectiveWeight * this.gradient[j];
      dualNoise[j] = NOISE * Math.abs(lagrangianGradient[j]);
    }
    for (let i = 0; i < this.m; i++) {
      const y = multipliers[i];
      let size = Math.abs(w[n + i]);
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        const j = columns[k];
        lagrangianGradient[j] += y * jacobian[k];
        dualNoise[j] += NOISE * Math.abs(y * jacobian[k]);
        size += Math.abs(jacobian[k] * w[j]);
      }
      lagrangianGradient[n + i] = -y;
      dualNoise[n + i] = NOISE * Math.abs(y);
      this.primalNoise[i] = NOISE * size;
    }
  }

  /** x itself is rounded, which moves the gradient by up to |H|·|x| times the rounding unit. */
  #addNoiseOfPoint(): void {
    const { dualNoise, hessian } = this;
    const { rowStarts, columns } = this.secondDerivatives.pattern;
    const { w } = this.#point;
    for (let i = 0; i < this.n; i++) {
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        const j = columns[k];
        dualNoise[i] += NOISE * Math.abs(hessian[k] * w[j]);
        if (j !== i) dualNoise[j] += NOISE * Math.abs(hessian[k] * w[i]);
      }
    }
    for (let j = 0; j < this.n; j++) dualNoise[j] = Math.min(dualNoise[j], MOST_DUAL_NOISE);
  }
}

export function isQuadraticProgram({ constraints, quadraticObjective }: Problem<unknown>): boolean {
  const { linear, lower } = constraints;
  return !!quadraticObjective && (linear ? !linear.includes(0) : lower.length === 0);
}

function total(vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += vector[i];
  return sum;
}
