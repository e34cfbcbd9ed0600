import type { Convergence, Iterate, Outcome, Setback } from "@inset/core";
import { dot, maxNorm } from "@inset/linalg/internal";
import type { Context } from "./context.js";
import { GapEstimator, relativeResidual } from "./gap.js";
import { Incumbent } from "./incumbent.js";
import { Restoration } from "./restoration.js";
import { isCreeping, leaveSaddle } from "./saddle.js";
import { placeInside } from "./start.js";
import type { Stepper } from "./stepper.js";

/** A point at which no saddle has been ruled out is given a gap of at least this many ε. */
const UNCONFIRMED = 1.01;
/** After this many saddles, each further one must promise twice as much, so that the run ends. */
const MOST_SADDLES = 20;
/** After a saddle, the barrier is worth this share of the fall. */
const BARRIER_AFTER_SADDLE = 0.01;
/** A violation that needs no restoration. */
const FEASIBLE = 1e-12;
/** Margins can be the cause of a violation up to this many times their size. */
const MARGIN_EFFECT = 1e3;

/** Ends a run: confirms a stationary point, and chooses the outcome. */
export class Termination {
  readonly #context: Context;
  readonly #stepper: Stepper;
  readonly #gaps: GapEstimator;
  readonly #incumbent: Incumbent;
  #saddles = 0;
  #isConfirmed = false;

  constructor(context: Context, stepper: Stepper) {
    this.#context = context;
    this.#stepper = stepper;
    this.#gaps = new GapEstimator(context, stepper);
    this.#incumbent = new Incumbent(context);
  }

  /** Whether more iterations would bring nothing better. */
  get isReached(): boolean {
    return this.#isConfirmed || this.#incumbent.isFinal;
  }

  /** Takes in the next iterate. Returns its gap if it is stationary, for `confirm` to act on. */
  observe(epsilon: number): number | undefined {
    const residual = relativeResidual(this.#context.iterate);
    this.#incumbent.observe(epsilon, residual);
    const estimate = this.isReached ? undefined : this.#gaps.observe(epsilon, residual);
    if (!estimate || estimate.miss === 1) return estimate?.gap;
    const gap = Math.max(estimate.gap, UNCONFIRMED * epsilon);
    this.#incumbent.offer({ gap }, estimate.miss, false);
    return undefined;
  }

  /** Accepts a stationary point, or else moves the iterate: off a saddle, or further inside. */
  confirm(gap: number, epsilon: number): void {
    const { iterate, margins, system, task } = this.#context;
    const curvature = this.#leaveSaddle(epsilon);
    if (curvature !== "left") {
      const feasible = task.isFeasible(iterate.point.x);
      const shortfall = gap > epsilon ? "the margin leaves too little of ε" : undefined;
      this.#incumbent.offer(
        { gap, curvature, shortfall, assumptions: margins.assumptions },
        1,
        feasible,
      );
      // A constraint that was scaled down must hold more closely here, to hold in the user's units.
      if (!feasible) system.tighten();
      if ((feasible && margins.areClear()) || !margins.widen((epsilon - gap) / 2)) {
        this.#isConfirmed = feasible;
        return;
      }
    }
    this.#stepper.restart();
    iterate.refresh();
  }

  /** The best point, unless it is infeasible and that proves to be the problem's fault. */
  *conclude(setback: Setback): Generator<Iterate, Outcome> {
    const { best } = this.#incumbent;
    if (best?.feasible) return best.outcome;
    const { iterate, margins, task } = this.#context;
    const here = () => ({ x: iterate.point.x.slice(), multipliers: iterate.multipliers.slice() });
    const otherwise = best?.outcome ?? { ...setback, ...here() };
    if (!best && this.#stepper.diagnoses) return otherwise;
    if (setback.kind !== "infeasible") {
      // A run that got nowhere may have strayed so far that rounding hides the conflict.
      if (!best && placeInside(this.#context)) iterate.refresh();
      const isEnough = () => iterate.violation() <= FEASIBLE;
      const ending = isEnough() ? undefined : yield* new Restoration(this.#context).run(isEnough);
      if (ending?.kind !== "infeasible") return otherwise;
    }
    const point = here();
    if (task.refutes(point)) return { kind: "infeasible", ...point };
    if (!best && maxNorm(iterate.point.residuals) <= MARGIN_EFFECT * margins.largest) {
      return {
        kind: "failed",
        reason: "the inset set seems empty, so try a smaller margin",
        ...point,
      };
    }
    return best || task.isConvex() ? otherwise : { kind: "infeasible", ...point };
  }

  #leaveSaddle(epsilon: number): "left" | Convergence["curvature"] {
    const { iterate, parameter, task } = this.#context;
    if (iterate.secondDerivatives.learned || task.isConvex()) return undefined;
    const before = iterate.point.objective;
    const creeps = isCreeping(iterate, this.#stepper.newtonStep());
    const finding = leaveSaddle(this.#context, {
      value: ({ objective, residuals }) => objective + dot(iterate.multipliers, residuals),
      enough: (epsilon / 2) * 2 ** Math.max(0, this.#saddles - MOST_SADDLES),
      followsConstraints: true,
    });
    if (finding !== "left") return creeps ? "flat" : finding;
    this.#saddles++;
    this.#incumbent.forget();
    const worth = BARRIER_AFTER_SADDLE * (before - iterate.point.objective);
    parameter.mu = Math.max(parameter.mu, worth / Math.max(1, iterate.bounds.count));
    return finding;
  }
}
