import type { Convergence, PrimalDual } from "@inset/core";
import { dot } from "@inset/linalg/internal";
import { DualGap, primalGap, relativeResidual } from "./gap.js";
import { Margins } from "./margins.js";
import { isCreeping, leaveSaddle } from "./saddle.js";
import type { Context, Stepper } from "./stepper.js";

/** The rows must hold to this share of their size, well inside the promise for equalities. */
const RESIDUAL = 1e-9;
/** Points that miss their targets by at most this factor are kept, in case no better one comes. */
const NEAR = 1e3;
/** Iterations to wait for any sign of progress. */
const PATIENCE = 25;
/** Iterations to wait, once a point is within ε, for one that is also clearly feasible. */
const POLISH = 8;
/** After this many saddles, each further one must promise twice as much, so that the run ends. */
const MAX_SADDLES = 20;

/** A point that could be the answer. */
export interface Candidate {
  readonly outcome: PrimalDual & Convergence;
  readonly objective: number;
  /** The factor by which its gap or its residual misses the target, or 1 if both meet it. */
  readonly miss: number;
  readonly feasible: boolean;
}

/** Decides when to stop, and keeps the best answer in the meantime. */
export class Finish {
  readonly margins: Margins;
  best: Candidate | undefined;
  readonly #context: Context;
  readonly #stepper: Stepper;
  readonly #dualGap: DualGap;
  /** Where the run last made progress. */
  #milestone = { objective: Infinity, residual: Infinity, weight: Infinity };
  #idle = 0;
  #polished = 0;
  #saddles = 0;

  constructor(context: Context, stepper: Stepper) {
    this.#context = context;
    this.#stepper = stepper;
    this.#dualGap = new DualGap(context, stepper);
    this.margins = new Margins(context.state);
  }

  /** Looks at the iterate, and says whether more iterations would bring nothing better. */
  isReached(): boolean {
    const { state, task } = this.#context;
    const { objective, x } = state.position;
    const epsilon = task.epsilon(objective);
    const residual = relativeResidual(state);
    if (this.#hasWaitedEnough(epsilon, residual)) return true;

    let gap = primalGap(state) + this.margins.cost();
    if (!(gap <= NEAR * epsilon && residual <= NEAR * RESIDUAL)) return false;
    gap += this.#dualGap.estimate(epsilon);
    const miss = Math.max(1, gap / epsilon, residual / RESIDUAL);
    if (!(miss <= NEAR)) return false;
    if (miss > 1) {
      // No saddle has been ruled out here, so the point is not claimed to be within ε.
      this.#offer({ gap: Math.max(gap, 1.01 * epsilon) }, miss, false);
      return false;
    }

    const curvature = this.#leaveSaddle(epsilon);
    if (curvature === "left") return false;
    const feasible = task.isFeasible(x);
    this.#offer({ gap, curvature }, miss, feasible);
    if (feasible && this.margins.areClear()) return true;
    // A row that was scaled down must hold more closely here, to hold in the user's units.
    if (!feasible) this.#context.system.harmlessResidual /= 100;
    if (!this.margins.widen((epsilon - gap) / 2)) return feasible;
    state.refresh();
    this.#stepper.restart();
    return false;
  }

  #hasWaitedEnough(epsilon: number, residual: number): boolean {
    const { position, weight } = this.#context.state;
    const { objective } = position;
    const last = this.#milestone;
    const moved = Math.abs(objective - last.objective) > 0.1 * epsilon;
    if (moved || residual < last.residual / 2 || weight < last.weight / 2) {
      this.#milestone = {
        objective,
        weight,
        residual: moved ? residual : Math.min(residual, last.residual),
      };
      this.#idle = 0;
    }
    const { best } = this;
    // A feasible point that is better than the best could be shows that its gap was misjudged.
    if (
      best &&
      residual <= 1e-3 * RESIDUAL &&
      objective < best.objective - 2 * Math.max(best.outcome.gap, epsilon)
    ) {
      this.#forget();
    }
    return ++this.#idle > PATIENCE || (this.best?.miss === 1 && ++this.#polished > POLISH);
  }

  #offer(claim: Omit<Convergence, "kind">, miss: number, feasible: boolean): void {
    const { position, multipliers } = this.#context.state;
    const { best } = this;
    if (best && (miss > best.miss || (best.feasible && !feasible))) return;
    if (!best || miss < 0.8 * best.miss) this.#idle = 0;
    const point = { x: position.x.slice(), multipliers: multipliers.slice() };
    this.best = {
      outcome: { kind: "converged", ...claim, ...point },
      objective: position.objective,
      miss,
      feasible,
    };
  }

  #forget(): void {
    this.best = undefined;
    this.#polished = 0;
  }

  #leaveSaddle(epsilon: number): "left" | Convergence["curvature"] {
    const { state, task } = this.#context;
    if (state.secondDerivatives.learned || task.isConvex()) return undefined;
    const before = state.position.objective;
    const creeps = isCreeping(state, this.#stepper.outlook());
    const finding = leaveSaddle(this.#context, {
      value: ({ objective, residuals }) => objective + dot(state.multipliers, residuals),
      enough: 0.5 * epsilon * 2 ** Math.max(0, this.#saddles - MAX_SADDLES),
      followsRows: true,
    });
    if (finding !== "left") return creeps ? "flat" : finding;
    this.#saddles++;
    this.#forget();
    const fall = before - state.position.objective;
    state.weight = Math.max(state.weight, (0.01 * fall) / Math.max(1, state.sides.count));
    this.#stepper.restart();
    state.refresh();
    return finding;
  }
}
