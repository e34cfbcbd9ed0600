import type { Convergence, PrimalDual } from "@inset/core";
import { Margins } from "./margins.js";
import { leaveSaddle } from "./saddle.js";
import { NOISE } from "./state.js";
import type { Context, Stepper } from "./stepper.js";

const T = (globalThis as unknown as { TUNE?: Record<string, number> }).TUNE ?? {};
/** The rows must hold to this share of their size, well inside the promise for equalities. */
const RESIDUAL = 1e-9;
/** Points within this many ε are worth keeping, in case no better one comes. */
const NEAR = 1e3;
/** Iterations to wait for a better point once one is near… */
const PATIENCE = 20;
/** …and once one is within ε. */
const POLISH = 8;
const MAX_SADDLES = 20;

type Candidate = PrimalDual & Convergence;

/** Decides when to stop, and keeps the best answer in the meantime. */
export class Finish {
  readonly margins: Margins;
  best: Candidate | undefined;
  readonly #context: Context;
  readonly #stepper: Stepper;
  /** How many times the best point misses its targets: at most 1 when it meets them. */
  #bestMiss = Infinity;
  #waited = 0;
  #calmSteps = 0;
  #saddles = 0;

  constructor(context: Context, stepper: Stepper) {
    this.#context = context;
    this.#stepper = stepper;
    this.margins = new Margins(context.state);
  }

  /** Returns the answer, once more iterations would not improve it. */
  review(): Candidate | undefined {
    const { state, task } = this.#context;
    const epsilon = task.epsilon(state.position.objective);
    if (this.best && ++this.#waited > (this.#bestMiss <= 2 ? POLISH : PATIENCE)) return this.best;
    const residual = this.#relativeResidual();
    let gap = this.#primalGap();
    if (!(gap <= NEAR * epsilon && residual <= NEAR * RESIDUAL)) return undefined;
    gap += this.#dualGap(epsilon, gap);
    if (T.log)
      console.log(
        "   gap/eps",
        gap / epsilon,
        "primal",
        this.#primalGap() / epsilon,
        "res",
        residual,
      );
    if (!(gap <= NEAR * epsilon)) return undefined;

    const converged = gap <= epsilon && residual <= RESIDUAL;
    if (converged && this.#leaveSaddle(epsilon)) return undefined;
    const feasible = converged && task.isFeasible(state.position.x);
    const clear = feasible && this.margins.areClear();
    const miss = clear
      ? 0
      : feasible
        ? 1
        : converged
          ? 2 - 1e-3 * this.#waited
          : 2 + Math.max(gap / epsilon, residual / RESIDUAL);
    if (miss < this.#bestMiss) this.#keep(gap, miss);
    if (T.log) console.log("   ", { converged, feasible, clear });
    if (clear) return this.best;
    if (converged && state.violation() <= 100 * state.rowNoise.reduce((a, b) => a + b, 0) + 1e-13) {
      this.margins.widen();
      state.refresh();
      this.#stepper.restart();
    }
    return undefined;
  }

  #keep(gap: number, miss: number): void {
    const { position, multipliers } = this.#context.state;
    if (miss < 0.8 * this.#bestMiss) this.#waited = 0;
    this.#bestMiss = miss;
    // Until a saddle has been ruled out, the point is not claimed to be within ε.
    const unchecked = miss > 2 ? 1.01 * this.#context.task.epsilon(position.objective) : 0;
    this.best = {
      kind: "converged",
      x: position.x.slice(),
      multipliers: multipliers.slice(),
      gap: Math.max(gap, unchecked),
    };
  }

  #relativeResidual(): number {
    const { position, rowNoise, m } = this.#context.state;
    let worst = 0;
    for (let i = 0; i < m; i++) {
      worst = Math.max(
        worst,
        Math.abs(position.residuals[i]) / Math.max(1, (1e-3 * rowNoise[i]) / NOISE),
      );
    }
    return worst;
  }

  /** What the barrier, the margins and the residuals of the rows are worth in the objective. */
  #primalGap(): number {
    const { state } = this.#context;
    let gap = state.complementarity() + this.margins.cost();
    let priced = 0;
    for (let i = 0; i < state.m; i++) {
      const residual = state.position.residuals[i];
      gap +=
        Math.abs(state.multipliers[i]) * Math.max(0, Math.abs(residual) - state.rowNoise[i]) * 2;
      priced += state.multipliers[i] * residual;
    }
    return gap + Math.abs(priced);
  }

  /**
   * What the imbalance of the gradient is worth over the distance to the solution. That distance
   * is unknown, so both the size of the point and the next Newton step stand in for it.
   */
  #dualGap(epsilon: number, spent: number): number {
    const { state, system } = this.#context;
    const { imbalance, slopeNoise, position } = state;
    const step = this.#stepper.outlook();
    let overSize = 0;
    let overStep = 0;
    for (let j = 0; j < imbalance.length; j++) {
      const excess = Math.max(0, Math.abs(imbalance[j]) - 2 * slopeNoise[j]);
      overSize += excess * Math.max(1, Math.abs(position.w[j]));
      overStep += excess * Math.abs(step.w[j]);
    }
    // Where rounding keeps the gradient from vanishing, a run of tiny, exact Newton steps decides.
    const calm =
      1e3 * overStep <= epsilon && spent <= epsilon && system.shift === 0 && step.inaccuracy <= 1;
    this.#calmSteps = calm ? this.#calmSteps + 1 : 0;
    return this.#calmSteps > 2
      ? Math.min(100 * overStep, overSize + 4 * overStep)
      : overSize + 4 * overStep;
  }

  #leaveSaddle(epsilon: number): boolean {
    const { state, task } = this.#context;
    if (state.secondDerivatives.learned || this.#saddles === MAX_SADDLES || task.isConvex())
      return false;
    const before = state.position.objective;
    const left = leaveSaddle(this.#context, {
      value: ({ objective, residuals }) =>
        residuals.reduce((sum, residual, i) => sum + state.multipliers[i] * residual, objective),
      enough: 0.5 * epsilon,
      followsRows: true,
    });
    if (!left) return false;
    if (T.log) console.log("left a saddle", before, state.position.objective);
    this.#saddles++;
    this.best = undefined;
    this.#bestMiss = Infinity;
    const fall = before - state.position.objective;
    state.weight = Math.max(state.weight, (0.01 * fall) / Math.max(1, state.sides.count));
    this.#stepper.restart();
    state.refresh();
    return true;
  }
}
