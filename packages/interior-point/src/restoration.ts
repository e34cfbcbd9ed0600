import type { Setback } from "@inset/core";
import { floats } from "@inset/core/internal";
import { addScaled, dot, maxNorm } from "@inset/linalg/internal";
import { Direction } from "./direction.js";
import type { Position } from "./position.js";
import { leaveSaddle } from "./saddle.js";
import type { Context } from "./stepper.js";

const MAX_STEPS = 300;
/** A share of the violation so small that gaining it counts as no gain. */
const NEGLIGIBLE = 1e-10;

/**
 * Seeks feasibility alone, by minimising the unshifted penalty C·‖c − s‖²/2 plus the barrier.
 * C is the inverse of the first violation, so that the multipliers C·(c − s) are of order 1.
 */
export class Restoration {
  readonly #context: Context;
  readonly #direction: Direction;
  readonly #softness: number;
  /** Levenberg and Marquardt's damping, which keeps the point near where it was. */
  #damping = 1e-3;

  constructor(context: Context) {
    this.#context = context;
    this.#direction = new Direction(context.state);
    this.#softness = maxNorm(context.state.position.residuals);
  }

  /** Runs until `isEnough`, or returns why it could not. */
  *run(isEnough: () => boolean): Generator<Float64Array, Setback | undefined> {
    const { state } = this.#context;
    const { sides, sideMultipliers } = state;
    const { weight } = state;
    state.objectiveWeight = 0;
    state.weight = (0.1 * this.#penalty(state.position)) / Math.max(1, sides.count);
    for (let k = 0; k < sides.count; k++)
      sideMultipliers[k] = state.weight / state.position.distances[k];
    try {
      for (let step = 0; step < MAX_STEPS; step++) {
        const gain = this.#plan();
        const penalty = this.#penalty(state.position);
        const barrierShare = state.weight * sides.count;
        const settled = gain <= NEGLIGIBLE * penalty && barrierShare <= NEGLIGIBLE * penalty;
        const moved = !settled && this.#move(gain);
        if (!moved && barrierShare <= NEGLIGIBLE * penalty && !this.#leaveSaddle(penalty)) {
          if (gain > 1e-6 * penalty || !this.#isStationary()) break;
          addScaled(state.multipliers, 1, this.#direction.multipliers);
          return { kind: "infeasible" };
        }
        if (!moved || gain < 3 * barrierShare) state.weight /= 10;
        if (isEnough()) return undefined;
        yield state.position.x;
      }
      return { kind: "failed", reason: "no step could reduce the violation of the constraints" };
    } finally {
      state.objectiveWeight = 1;
      state.weight = weight;
    }
  }

  /** A heavily damped step gains little even where the violation could still fall. */
  #isStationary(): boolean {
    const { imbalance, multipliers, jacobian } = this.#context.state;
    return maxNorm(imbalance) <= 1e-3 * maxNorm(multipliers) * Math.max(1, maxNorm(jacobian));
  }

  #penalty({ residuals }: Position): number {
    return dot(residuals, residuals) / (2 * this.#softness);
  }

  #merit(position: Position): number {
    return this.#penalty(position) + this.#context.state.weight * position.barrier;
  }

  /** Finds a damped Newton step, and returns the fall in the merit that its slope promises. */
  #plan(): number {
    const { state, system } = this.#context;
    const { position } = state;
    for (let i = 0; i < state.m; i++) state.multipliers[i] = position.residuals[i] / this.#softness;
    state.refresh();
    system.load(this.#softness);
    system.factorConvexified(
      (this.#damping * this.#softness) / Math.max(1, maxNorm(position.x)) ** 2,
    );
    system.targets.fill(state.weight);
    system.solve(this.#direction, floats(state.m));
    const { w } = this.#direction;
    return -dot(state.slopes, w) - state.weight * position.barrierSlope(w);
  }

  #move(gain: number): boolean {
    const { state } = this.#context;
    const direction = this.#direction;
    const merit = this.#merit(state.position);
    const longest = Math.min(1, 0.99 * direction.primalReach);
    for (let length = longest; length > 1e-12 * longest; length /= 2) {
      if (!state.trial.moveTo(state.position.w, direction.w, length)) continue;
      if (!(this.#merit(state.trial) < merit - 1e-4 * length * gain) || !state.acceptTrial())
        continue;
      addScaled(
        state.sideMultipliers,
        Math.min(1, 0.99 * direction.dualReach),
        direction.sideMultipliers,
      );
      this.#damping *= length === longest ? 0.1 : length < 0.2 * longest ? 10 : 1;
      return true;
    }
    return false;
  }

  #leaveSaddle(penalty: number): boolean {
    if (this.#context.task.isConvex()) return false;
    const finding = leaveSaddle(this.#context, {
      value: (position) => this.#merit(position),
      enough: 1e-6 * penalty,
      followsRows: false,
    });
    return finding === "left";
  }
}
