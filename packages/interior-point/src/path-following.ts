import type { BarrierUpdate, Iterate, Setback, StepAcceptance } from "@inset/core";
import { dot, maxNorm } from "@inset/linalg/internal";
import { CentralPath } from "./central-path.js";
import type { Context } from "./context.js";
import { CrawlGuard } from "./crawl-guard.js";
import { Direction } from "./direction.js";
import { type AcceptedStep, BacktrackingSearch } from "./line-search.js";
import {
  estimateMultipliers,
  haveRunAway,
  keepNearCentre,
  resetMultipliers,
} from "./multipliers.js";
import { Restoration } from "./restoration.js";
import { placeInside, warmStart } from "./start.js";
import { STALLED, type Stepper } from "./stepper.js";
import { TrustRadius } from "./trust-radius.js";

/** μ₀ in Wächter and Biegler (2006). */
const FIRST_MU = 0.1;
/** γ is this multiple of μ or, for a singular system, of their μ^¼. It goes when μ is near its least. */
const DUAL_REGULARIZATION = { factor: 1e-8, singularExponent: 0.25, endsAt: 10 };
/** Beyond this, a linear solve did not give a Newton step. */
const INACCURATE = 1e4;
/** The δ that makes a singular system regular. */
const SMALL_DELTA = 1e-4;
/** Where Newton's step fails at a feasible point, δ is raised so many times by this factor. */
const CAUTION = { tries: 4, growth: 100 };
/** Levels of the violation: far from feasible, nearly feasible, and too small to restore. */
const VIOLATION = { far: 1e-3, near: 1e-4, none: 1e-10 };
/** Restoration ends at this share of the violation: if the point is acceptable, and in any case. */
const RESTORED = { acceptable: 0.1, anyway: 1e-3 };
/** So many steps in a row, far from feasible and below this length, call for restoration. */
const JAM = { steps: 10, length: 0.05 };
/** Newton's decrement is trusted after a step of this length, with residuals within so many μ. */
const DECREMENT = { length: 0.4, residuals: 10 };
/** A step below this share of each entry of w is lost in rounding. */
const TINY_STEP = 1e-14;

/** Newton steps on barrier problems of falling μ, kept safe by a line search. */
export class PathFollowing implements Stepper {
  readonly #context: Context;
  readonly #direction: Direction;
  readonly #search: BacktrackingSearch;
  readonly #path: CentralPath;
  readonly #crawl: CrawlGuard;
  readonly #radius: TrustRadius;
  #planned = false;
  #shortSteps = 0;
  /** Whether the trust radius shortened the step, whose slope then understates the decrement. */
  #damped = false;
  /** Whether the last step showed the barrier problem to be solved. */
  #centred = false;

  constructor(context: Context, update: BarrierUpdate, acceptance: StepAcceptance) {
    this.#context = context;
    this.#direction = new Direction(context.iterate);
    this.#search = new BacktrackingSearch(context, acceptance);
    this.#path = new CentralPath(context, update);
    this.#crawl = new CrawlGuard(context);
    this.#radius = new TrustRadius(context);
  }

  start(): boolean {
    const { iterate, parameter, task } = this.#context;
    if (task.multipliers) return warmStart(this.#context, task.multipliers, 1);
    if (!placeInside(this.#context)) return false;
    parameter.mu = FIRST_MU;
    iterate.boundMultipliers.fill(1);
    estimateMultipliers(this.#context, this.#direction);
    return true;
  }

  newtonStep(): Direction {
    if (!this.#planned) this.#plan();
    this.#planned = true;
    return this.#direction;
  }

  restart(): void {
    this.#search.reset();
    this.#planned = false;
    keepNearCentre(this.#context);
  }

  advance(): AcceptedStep | undefined {
    const { iterate } = this.#context;
    const direction = this.newtonStep();
    const violation = iterate.violation();
    this.#planned = false;
    const step = this.#search.search(direction);
    if (!step) return undefined;
    this.#radius.update(direction, step.primalStep, violation);
    this.#centred = this.#showsCentre(step);
    keepNearCentre(this.#context);
    if (haveRunAway(this.#context) && iterate.violation() > VIOLATION.far) {
      resetMultipliers(this.#context, direction);
    }
    const isShort = step.primalStep < JAM.length && violation > VIOLATION.far;
    this.#shortSteps = isShort ? this.#shortSteps + 1 : 0;
    return this.#shortSteps < JAM.steps ? step : undefined;
  }

  /** Seeks feasibility alone, until the point is acceptable as the end of one long step. */
  *recover(): Generator<Iterate, Setback | undefined> {
    const { iterate } = this.#context;
    const search = this.#search;
    const origin = search.measure(iterate.point);
    const leap = () => ({
      origin,
      trial: search.measure(iterate.point),
      length: 1,
      slope: 0,
      noise: 0,
    });
    this.#shortSteps = 0;
    if (origin.violation <= VIOLATION.near && this.#stepCautiously()) return undefined;
    if (origin.violation <= VIOLATION.none) return STALLED;
    const setback = yield* new Restoration(this.#context).run(() => {
      const share = RESTORED[search.test.accepts(leap()) ? "acceptable" : "anyway"];
      return iterate.violation() <= share * origin.violation;
    });
    if (setback) return setback;
    if (search.test.accepts(leap())) search.test.record(leap());
    else search.reset();
    this.#radius.reset();
    resetMultipliers(this.#context, this.#direction);
    return undefined;
  }

  #plan(): void {
    const { iterate, system, parameter } = this.#context;
    const { factor, singularExponent, endsAt } = DUAL_REGULARIZATION;
    let isFactored = false;
    function factorOnce(): void {
      if (isFactored) return;
      // γ keeps the multipliers moderate where there is no interior. At the end it must go.
      system.load(parameter.mu > endsAt * parameter.least ? factor * parameter.mu : 0);
      system.factorConvexified();
      isFactored = true;
    }
    const predictor = () => {
      factorOnce();
      return this.#path.affineScaling();
    };
    const changed = this.#path.update({ centred: this.#centred, corrected: false, predictor });
    if (this.#crawl.observe(changed) || changed) this.#search.reset();
    this.#centred = false;
    factorOnce();
    system.solve(this.#direction, iterate.point.residuals, parameter.aim());
    if (!(this.#direction.inaccuracy <= INACCURATE)) {
      system.load(factor * Math.min(1, parameter.mu ** singularExponent));
      this.#solveWith(Math.min(SMALL_DELTA, maxNorm(iterate.dualResiduals)));
    }
    const damping = this.#radius.dampingFor(this.#direction);
    this.#damped = damping > 0;
    if (this.#damped) this.#solveWith(system.regularization + damping);
    this.#ignoreNoisySlopes();
  }

  /**
   * A dual residual that is worth less than the noise is taken for an error of the gradient.
   * Chasing it would shake x for ever, and curved constraints would never settle.
   */
  #ignoreNoisySlopes(): void {
    const { iterate, system, parameter, task } = this.#context;
    const noise = task.noise?.() ?? 0;
    if (noise === 0 || system.regularization > 0) return;
    const { gradient, dualResiduals } = iterate;
    if (!(Math.abs(dot(dualResiduals, this.#direction.w)) <= noise)) return;
    for (let j = 0; j < iterate.n; j++) gradient[j] -= dualResiduals[j];
    iterate.refreshResiduals();
    system.solve(this.#direction, iterate.point.residuals, parameter.aim());
  }

  #solveWith(leastDelta: number): void {
    const { iterate, system, parameter } = this.#context;
    system.factorConvexified(leastDelta);
    system.solve(this.#direction, iterate.point.residuals, parameter.aim());
  }

  /** By Newton's decrement, which unlike the residuals does not depend on the variables' units. */
  #showsCentre({ primalStep, slope }: AcceptedStep): boolean {
    const { iterate, system, parameter } = this.#context;
    const { w, residuals } = iterate.point;
    const { mu } = parameter;
    const isTrusted =
      primalStep > DECREMENT.length &&
      !system.convexified &&
      !this.#damped &&
      maxNorm(residuals) <= DECREMENT.residuals * mu;
    if (isTrusted && Math.abs(slope) <= mu * Math.sqrt(iterate.bounds.count)) return true;
    return this.#direction.w.every((change, j) => Math.abs(change) <= TINY_STEP * Math.abs(w[j]));
  }

  /** At a feasible point Newton's model is what failed, so lean further towards steepest descent. */
  #stepCautiously(): boolean {
    this.#search.reset();
    for (let tries = 0; tries < CAUTION.tries; tries++) {
      this.#solveWith(Math.max(SMALL_DELTA, CAUTION.growth * this.#context.system.regularization));
      if (this.#search.search(this.#direction)) return true;
    }
    return false;
  }
}
