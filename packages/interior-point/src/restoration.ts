import type { Iterate, Setback, SparsePattern } from "@inset/core";
import { floats } from "@inset/core/internal";
import { addScaled, dot, maxNorm } from "@inset/linalg/internal";
import { BarrierParameter } from "./barrier-parameter.js";
import { type Context, report } from "./context.js";
import { Direction, type StepLengths } from "./direction.js";
import type { PrimalPoint } from "./primal-point.js";
import { leaveSaddle } from "./saddle.js";

const MOST_STEPS = 300;
/** Shares of the penalty: a gain that counts as none, and one that still rules out a minimum. */
const GAIN = { negligible: 1e-10, real: 1e-6 };
/** So many steps that together gain less than this share of the penalty lead nowhere. */
const STUCK = { steps: 25, share: 1e-3 };
/** The barrier starts at this share of the penalty, and falls once a step gains under so many of it. */
const BARRIER = { first: 0.1, centred: 3, factor: 10 };
/** Levenberg and Marquardt's damping falls after a full step, and rises after one this short. */
const DAMPING = { first: 1e-3, factor: 10, shortStep: 0.2 };
const SEARCH = { toBoundary: 0.99, armijo: 1e-4, shortest: 1e-12 };
/** At a minimum of the violation, the dual residual is below this share of its terms. */
const STATIONARY = 1e-3;

/**
 * The restoration phase, which seeks feasibility alone: it minimises ‖c − s‖²/(2γ) plus a barrier.
 * γ is the first violation, so that the multipliers (c − s)/γ are of order 1.
 */
export class Restoration {
  /** The run's context, with a barrier parameter of its own. */
  readonly #context: Context;
  readonly #direction: Direction;
  readonly #gamma: number;
  #damping = DAMPING.first;
  /** The penalty at the last progress, and the steps since. */
  #milestone = { penalty: Infinity, steps: 0 };

  constructor(context: Context) {
    const { iterate, task } = context;
    this.#context = { ...context, parameter: new BarrierParameter(iterate, task) };
    this.#direction = new Direction(iterate);
    this.#gamma = maxNorm(iterate.point.residuals);
  }

  /** Runs until `isEnough`, or returns why it could not. */
  *run(isEnough: () => boolean): Generator<Iterate, Setback | undefined> {
    const { iterate, parameter } = this.#context;
    const { count } = iterate.bounds;
    parameter.mu = (BARRIER.first * this.#penalty(iterate.point)) / Math.max(1, count);
    const { psi } = iterate.point.barrierDerivatives;
    for (let k = 0; k < count; k++) iterate.boundMultipliers[k] = parameter.tau / psi[k];
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const gain = this.#plan();
      const penalty = this.#penalty(iterate.point);
      const barrier = parameter.mu * count;
      const isBare = barrier <= GAIN.negligible * penalty;
      const isStuck = this.#isStuck(penalty);
      const isSpent = isBare && (isStuck || gain <= GAIN.negligible * penalty);
      const step = isSpent ? undefined : this.#move(gain);
      if (!step && isBare && !this.#leaveSaddle(penalty)) {
        if (gain > GAIN.real * penalty || !this.#isStationary()) break;
        addScaled(iterate.multipliers, 1, this.#direction.multipliers);
        return { kind: "infeasible" };
      }
      if (!step || gain < BARRIER.centred * barrier) parameter.mu /= BARRIER.factor;
      if (isEnough()) return undefined;
      yield report(this.#context, step, "restoration");
    }
    return { kind: "failed", reason: "no step could reduce the violation of the constraints" };
  }

  /** Counts a step that begins at this penalty. */
  #isStuck(penalty: number): boolean {
    if (penalty < (1 - STUCK.share) * this.#milestone.penalty)
      this.#milestone = { penalty, steps: 0 };
    return ++this.#milestone.steps > STUCK.steps;
  }

  /** A heavily damped step gains little even where the violation could still fall. */
  #isStationary(): boolean {
    const { dualResiduals, multipliers, jacobian } = this.#context.iterate;
    return (
      maxNorm(dualResiduals) <= STATIONARY * maxNorm(multipliers) * Math.max(1, maxNorm(jacobian))
    );
  }

  get #delta(): number {
    return (this.#damping * this.#gamma) / Math.max(1, maxNorm(this.#context.iterate.point.x)) ** 2;
  }

  #penalty({ residuals }: PrimalPoint): number {
    return dot(residuals, residuals) / (2 * this.#gamma);
  }

  #merit(point: PrimalPoint): number {
    return this.#penalty(point) + this.#context.parameter.tau * point.barrier;
  }

  /** Finds a damped Newton step, and returns the fall in the merit that its slope promises. */
  #plan(): number {
    const { iterate, system, parameter } = this.#context;
    const { point, multipliers, m } = iterate;
    for (let i = 0; i < m; i++) multipliers[i] = point.residuals[i] / this.#gamma;
    iterate.refresh(0);
    system.load(this.#gamma);
    if (!system.tryFactor(this.#delta)) {
      // A δ that hid one variable's negative curvature would hold all the others back.
      keepDiagonalSizes(iterate.secondDerivatives.pattern, iterate.hessian);
      system.load(this.#gamma);
      system.factorConvexified(this.#delta);
    }
    system.solve(this.#direction, floats(m), parameter.aim());
    const { w } = this.#direction;
    return -dot(iterate.lagrangianGradient, w) - parameter.tau * point.barrierSlope(w);
  }

  #move(gain: number): StepLengths | undefined {
    const { iterate } = this.#context;
    const direction = this.#direction;
    const merit = this.#merit(iterate.point);
    const longest = Math.min(1, SEARCH.toBoundary * direction.primalLimit);
    for (let length = longest; length > SEARCH.shortest * longest; length /= 2) {
      if (!iterate.trial.moveTo(iterate.point.w, direction.w, length)) continue;
      const falls = this.#merit(iterate.trial) < merit - SEARCH.armijo * length * gain;
      if (!falls || !iterate.acceptTrial()) continue;
      const dualStep = Math.min(1, SEARCH.toBoundary * direction.dualLimit);
      iterate.moveMultipliers(direction, 0, dualStep);
      if (length === longest) this.#damping /= DAMPING.factor;
      else if (length < DAMPING.shortStep * longest) this.#damping *= DAMPING.factor;
      return { primalStep: length, dualStep };
    }
    return undefined;
  }

  #leaveSaddle(penalty: number): boolean {
    const { iterate, system, task } = this.#context;
    if (task.isConvex()) return false;
    // The last step's model may have left out the curvature that is sought here.
    iterate.refresh(0);
    system.load(this.#gamma);
    system.factorConvexified(this.#delta);
    const finding = leaveSaddle(this.#context, {
      value: (point) => this.#merit(point),
      enough: GAIN.real * penalty,
      followsConstraints: false,
    });
    return finding === "left";
  }
}

/** Leaves Gauss and Newton's model, with each variable damped by the size of its own curvature. */
function keepDiagonalSizes({ rowStarts, columns }: SparsePattern, hessian: Float64Array): void {
  for (let i = 0; i + 1 < rowStarts.length; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      hessian[k] = columns[k] === i ? Math.abs(hessian[k]) : 0;
    }
  }
}
