import type { BarrierUpdate, Iterate, Outcome, Setback } from "@inset/core";
import { floats } from "@inset/core/internal";
import { maxNorm } from "@inset/linalg/internal";
import { CentralPath } from "./central-path.js";
import type { Context } from "./context.js";
import type { Diagnosis } from "./diagnosis.js";
import { Direction, type StepLengths } from "./direction.js";
import { RESIDUAL, relativeResidual } from "./gap.js";
import { startFromLeastSquares } from "./least-squares-start.js";
import { placeInside, warmStart } from "./start.js";
import { STALLED, type Stepper } from "./stepper.js";

/** The share of the way to the boundary that a step goes. It grows as the centring vanishes. */
const FRACTION_TO_BOUNDARY = { least: 0.995, most: 1 - 1e-4 };
const CORRECTOR_FORCING = 1e-4;
/** A predictor that is blocked before this length says little about the second-order term. */
const BLOCKED = 0.1;
/** So many primal steps in a row below this length are a jam, which so many boosts of z may end. */
const JAM = { steps: 3, length: 0.3, boosts: 4, boost: 100 };
/** After this many steps without halving the residuals, the problem probably has no solution. */
const PATIENCE = 30;
/** With no line search to recover, a warm start needs a larger μ for bounds that become active. */
const WARM_LEEWAY = 1e3;
/**
 * Without an interior the multipliers are unbounded, and γ keeps them from drowning the gradient.
 * It waits until the constraints hold, since the multipliers may have to grow far before that.
 */
const DUAL_REGULARIZATION = 1e-14;
const DIVERGED = 1e30;
/** Complementarity that grows by this factor while the residuals do not halve is a bad sign. */
const RUNAWAY = 1e5;

/** Mehrotra's predictor-corrector steps, for convex quadratic programs. They need no line search. */
export class PredictorCorrector implements Stepper {
  readonly diagnoses = true;
  readonly #context: Context;
  readonly #path: CentralPath;
  readonly #direction: Direction;
  readonly #targets: Float64Array;
  #lastStep: Direction | undefined;
  #shortSteps = 0;
  #boosts = 0;
  #idleSteps = 0;
  /** The share of the residuals that is left since they were last halved. */
  #remaining = 1;
  /** The least complementarity since then. */
  #leastProducts = Infinity;
  #diagnosis: Diagnosis | undefined;
  #isStalled = false;

  /** The `diagnosis` is run at the first sign that the problem has no solution. */
  constructor(context: Context, update: BarrierUpdate, diagnosis?: Diagnosis) {
    this.#diagnosis = diagnosis;
    this.#context = context;
    this.#path = new CentralPath(context, update);
    this.#direction = new Direction(context.iterate);
    this.#targets = floats(context.iterate.bounds.count);
  }

  start(): boolean {
    const { iterate, task } = this.#context;
    if (task.multipliers) return warmStart(this.#context, task.multipliers, WARM_LEEWAY);
    if (!placeInside(this.#context)) return false;
    return iterate.bounds.count === 0 || startFromLeastSquares(this.#context, this.#direction);
  }

  /** The last step will do: the equations are linear but for the products, which are measured. */
  newtonStep(): Direction {
    this.#lastStep ??= this.#predict();
    return this.#lastStep;
  }

  restart(): void {
    this.#idleSteps = 0;
  }

  advance(): StepLengths | undefined {
    const { iterate, parameter } = this.#context;
    const { count } = iterate.bounds;
    if (this.#diagnosis && this.#seemsHopeless()) return undefined;
    this.#isStalled = true;
    const predictor = this.#predict();
    const direction = count > 0 ? this.#correct(predictor) : predictor;
    this.#lastStep = direction;
    const { primalLimit, dualLimit } = direction;
    const centring = (parameter.mu * count) / iterate.complementarity();
    const { least, most } = FRACTION_TO_BOUNDARY;
    const fraction = Math.max(least, Math.min(most, primalLimit, dualLimit, 1 - centring || 0));
    const primalStep = Math.min(1, fraction * primalLimit);
    const dualStep = Math.min(1, fraction * dualLimit);
    const residual = maxNorm(iterate.point.residuals);
    if (!iterate.trial.moveTo(iterate.point.w, direction.w, primalStep)) return undefined;
    if (!iterate.acceptTrial()) return undefined;
    iterate.moveMultipliers(direction, dualStep, dualStep);
    this.#watch(primalStep, dualStep);
    if (primalStep === 1 && this.#isHeldByBarrier(residual)) parameter.lowerLeast();
    const size = Math.max(maxNorm(iterate.multipliers), maxNorm(iterate.point.w));
    this.#isStalled = !(this.#idleSteps < PATIENCE && size < DIVERGED);
    return this.#isStalled ? undefined : { primalStep, dualStep };
  }

  *recover(): Generator<Iterate, Outcome | Setback | undefined> {
    const diagnosis = this.#diagnosis;
    this.#diagnosis = undefined;
    return (diagnosis && (yield* diagnosis)) ?? (this.#isStalled ? STALLED : undefined);
  }

  /** Without a solution the residuals stay, and the iterates run off, so that their products grow. */
  #seemsHopeless(): boolean {
    const products = this.#context.iterate.complementarity();
    this.#leastProducts = Math.min(this.#leastProducts, products);
    return products > RUNAWAY * this.#leastProducts || this.#idleSteps > PATIENCE / 2;
  }

  #predict(): Direction {
    const { iterate, system, parameter } = this.#context;
    parameter.mu = Math.max(parameter.least, iterate.complementarity() / iterate.bounds.count || 0);
    system.load(relativeResidual(iterate) <= RESIDUAL ? DUAL_REGULARIZATION : 0);
    system.factorConvex();
    return this.#path.affineScaling();
  }

  /** Aims at the update's μ, and cancels the second-order term that the predictor left. */
  #correct(predictor: Direction): Direction {
    const { iterate, system, parameter } = this.#context;
    const { count, owners, signs } = iterate.bounds;
    const { w, boundMultipliers, primalLimit, dualLimit } = predictor;
    this.#path.update({ centred: false, corrected: true, predictor: () => predictor });
    const length = Math.min(primalLimit, dualLimit);
    const trust = length < BLOCKED ? length : 1;
    for (let k = 0; k < count; k++) {
      this.#targets[k] = parameter.tau - trust * signs[k] * w[owners[k]] * boundMultipliers[k];
    }
    const aim = parameter.aim(CORRECTOR_FORCING, this.#targets);
    system.solve(this.#direction, iterate.point.residuals, aim);
    return this.#direction;
  }

  /** Without an interior, the residuals are as large as the slacks that the least μ holds open. */
  #isHeldByBarrier(earlierResidual: number): boolean {
    const { iterate, parameter } = this.#context;
    return (
      parameter.mu < 2 * parameter.least &&
      maxNorm(iterate.point.residuals) > earlierResidual / 2 &&
      relativeResidual(iterate) > RESIDUAL
    );
  }

  #watch(primal: number, dual: number): void {
    this.#idleSteps++;
    this.#remaining *= 1 - Math.min(primal, dual);
    if (this.#remaining < 0.5) {
      this.#remaining = 1;
      this.#leastProducts = Infinity;
      this.#idleSteps = 0;
    }
    this.#shortSteps = primal < JAM.length ? this.#shortSteps + 1 : 0;
    if (this.#shortSteps === JAM.steps && this.#boosts++ < JAM.boosts) this.#boost();
  }

  /** A jam means that the multipliers started far too small, and they grow only slowly. */
  #boost(): void {
    const { iterate } = this.#context;
    const { bounds, boundMultipliers, point } = iterate;
    const product = (JAM.boost * iterate.complementarity()) / bounds.count;
    for (let k = 0; k < bounds.count; k++) boundMultipliers[k] += product / point.distances[k];
    this.#shortSteps = 0;
    this.#idleSteps = 0;
  }
}
