import { type Hessian, InputError, type Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import { Position } from "./position.js";
import { listSides, type Sides } from "./sides.js";

/** The rounding error of a sum, as a share of the sizes of its terms. */
export const NOISE = 2 * Number.EPSILON;

/** The primal-dual iterate, with the derivatives and residuals there. */
export class State {
  readonly problem: Problem<unknown>;
  readonly n: number;
  readonly m: number;
  readonly sides: Sides;
  readonly secondDerivatives: Hessian;
  position: Position;
  /** Room for a candidate for the next position. */
  trial: Position;
  /** y, one for each row. */
  readonly multipliers: Float64Array;
  /** z > 0, one for each side. */
  readonly sideMultipliers: Float64Array;
  /** The barrier's weight, τ. */
  weight = 0;
  /** 1, or 0 while only feasibility is sought. */
  objectiveWeight = 1;
  readonly gradient: Float64Array;
  readonly jacobian: Float64Array;
  readonly hessian: Float64Array;
  /** The gradient over w of f + yᵀ(c − s). */
  readonly slopes: Float64Array;
  /** The rounding error to expect in each slope. */
  readonly slopeNoise: Float64Array;
  /** The slopes less the sides' multipliers: 0 at a solution. */
  readonly imbalance: Float64Array;
  /** The rounding error to expect in each row. */
  readonly rowNoise: Float64Array;
  readonly isQuadraticProgram: boolean;
  #hessianIsCurrent = false;

  constructor(problem: Problem<unknown>) {
    if (!problem.hessian) {
      const reason = "needs second derivatives; without them use shiftedPenaltyMethod with lbfgs()";
      throw new InputError(reason, { path: "mixedMethod" });
    }
    const n = problem.variables.lower.length;
    const m = problem.constraints.lower.length;
    this.problem = problem;
    this.n = n;
    this.m = m;
    this.sides = listSides(problem);
    this.secondDerivatives = problem.hessian();
    this.position = new Position(problem, this.sides);
    this.trial = new Position(problem, this.sides);
    this.multipliers = floats(m);
    this.sideMultipliers = floats(this.sides.count);
    this.gradient = floats(n);
    this.jacobian = floats(problem.jacobian.columns.length);
    this.hessian = floats(this.secondDerivatives.pattern.columns.length);
    this.slopes = floats(n + m);
    this.slopeNoise = floats(n + m);
    this.imbalance = floats(n + m);
    this.rowNoise = floats(m);
    const { linear } = problem.constraints;
    this.isQuadraticProgram =
      !!problem.quadraticObjective && (linear ? !linear.includes(0) : m === 0);
  }

  /** Takes first derivatives at the position, and says whether they are finite. */
  differentiate(): boolean {
    this.problem.differentiate(this.position.x, this.gradient, this.jacobian);
    return Number.isFinite(total(this.gradient) + total(this.jacobian));
  }

  /** Makes the trial the position, unless the derivatives there are not finite. */
  acceptTrial(): boolean {
    this.#swap();
    if (this.differentiate()) return true;
    this.#swap();
    this.differentiate();
    return false;
  }

  /** Brings the Hessian and the residuals up to date with the position and the multipliers. */
  refresh(): void {
    if (!this.#hessianIsCurrent || this.objectiveWeight !== 1) {
      const { x } = this.position;
      this.secondDerivatives.evaluate(x, this.objectiveWeight, this.multipliers, this.hessian);
      // Newton's model does without a second derivative that is infinite here, as that of x^1.5 at 0.
      if (!Number.isFinite(total(this.hessian))) {
        this.hessian.set(this.hessian.map((entry) => (Number.isFinite(entry) ? entry : 0)));
      }
      this.#hessianIsCurrent = this.isQuadraticProgram && this.objectiveWeight === 1;
    }
    this.refreshResiduals();
    this.#addNoiseOfPosition();
  }

  /** The same without the Hessian. */
  refreshResiduals(): void {
    this.#findSlopes();
    this.#findImbalance();
  }

  /** Σ distance·z, the barrier's share of the gap. */
  complementarity(): number {
    const { distances } = this.position;
    let sum = 0;
    for (let k = 0; k < distances.length; k++) sum += distances[k] * this.sideMultipliers[k];
    return sum;
  }

  /** Σ |c − s| at a position near this one, beyond what rounding explains. */
  violation({ residuals }: Position = this.position): number {
    let sum = 0;
    for (let i = 0; i < this.m; i++) sum += Math.max(0, Math.abs(residuals[i]) - this.rowNoise[i]);
    return sum;
  }

  #swap(): void {
    const previous = this.position;
    this.position = this.trial;
    this.trial = previous;
  }

  #findSlopes(): void {
    const { n, slopes, slopeNoise, jacobian, multipliers } = this;
    const { rowStarts, columns } = this.problem.jacobian;
    const { w } = this.position;
    for (let j = 0; j < n; j++) {
      slopes[j] = this.objectiveWeight * this.gradient[j];
      slopeNoise[j] = NOISE * Math.abs(slopes[j]);
    }
    for (let i = 0; i < this.m; i++) {
      const y = multipliers[i];
      let size = Math.abs(w[n + i]);
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        const j = columns[k];
        slopes[j] += y * jacobian[k];
        slopeNoise[j] += NOISE * Math.abs(y * jacobian[k]);
        size += Math.abs(jacobian[k] * w[j]);
      }
      slopes[n + i] = -y;
      slopeNoise[n + i] = NOISE * Math.abs(y);
      this.rowNoise[i] = NOISE * size;
    }
  }

  /** x itself is rounded, which moves the slopes by up to |H|·|x| times the rounding unit. */
  #addNoiseOfPosition(): void {
    const { slopeNoise, hessian } = this;
    const { rowStarts, columns } = this.secondDerivatives.pattern;
    const { w } = this.position;
    for (let i = 0; i < this.n; i++) {
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        const j = columns[k];
        slopeNoise[i] += NOISE * Math.abs(hessian[k] * w[j]);
        if (j !== i) slopeNoise[j] += NOISE * Math.abs(hessian[k] * w[i]);
      }
    }
    // An absurd second derivative must not excuse a slope that is plainly there.
    for (let j = 0; j < this.n; j++) slopeNoise[j] = Math.min(slopeNoise[j], 1e-6);
  }

  #findImbalance(): void {
    const { imbalance, slopes, sideMultipliers } = this;
    const { count, owners, signs, fixed } = this.sides;
    for (let j = 0; j < imbalance.length; j++) imbalance[j] = fixed[j] ? 0 : slopes[j];
    for (let k = 0; k < count; k++) imbalance[owners[k]] -= signs[k] * sideMultipliers[k];
  }
}

function total(vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += vector[i];
  return sum;
}
