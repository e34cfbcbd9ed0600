import type { BarrierUpdate } from "@inset/core";
import { floats } from "@inset/core/internal";
import { maxNorm } from "@inset/linalg/internal";
import { CentralPath } from "./central-path.js";
import type { Context } from "./context.js";
import { Direction, type StepLengths } from "./direction.js";
import { startFromLeastSquares } from "./least-squares-start.js";
import { placeInside, warmStart } from "./start.js";
import type { Stepper } from "./stepper.js";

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
const DIVERGED = 1e30;

/** Mehrotra's predictor-corrector steps, for convex quadratic programs. They need no line search. */
export class PredictorCorrector implements Stepper {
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

  constructor(context: Context, update: BarrierUpdate) {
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
    const predictor = this.#predict();
    const direction = count > 0 ? this.#correct(predictor) : predictor;
    this.#lastStep = direction;
    const { primalLimit, dualLimit } = direction;
    const centring = (parameter.mu * count) / iterate.complementarity();
    const { least, most } = FRACTION_TO_BOUNDARY;
    const fraction = Math.max(least, Math.min(most, primalLimit, dualLimit, 1 - centring || 0));
    const primalStep = Math.min(1, fraction * primalLimit);
    const dualStep = Math.min(1, fraction * dualLimit);
    if (!iterate.trial.moveTo(iterate.point.w, direction.w, primalStep)) return undefined;
    if (!iterate.acceptTrial()) return undefined;
    iterate.moveMultipliers(direction, dualStep, dualStep);
    this.#watch(primalStep, dualStep);
    const size = Math.max(maxNorm(iterate.multipliers), maxNorm(iterate.point.w));
    return this.#idleSteps < PATIENCE && size < DIVERGED ? { primalStep, dualStep } : undefined;
  }

  #predict(): Direction {
    const { iterate, system, parameter } = this.#context;
    parameter.mu = Math.max(parameter.least, iterate.complementarity() / iterate.bounds.count || 0);
    system.load();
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

  #watch(primal: number, dual: number): void {
    this.#idleSteps++;
    this.#remaining *= 1 - Math.min(primal, dual);
    if (this.#remaining < 0.5) {
      this.#remaining = 1;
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
