import { checkOptions, type Goal, type Minimizer } from "@inset/core";
import { dot } from "@inset/linalg/internal";
import { Bundle, depthBelow } from "./bundle.js";
import { Cursor } from "./cursor.js";
import { type Assessment, type Descent, descend, UNKNOWN } from "./descend.js";
import { requireIterations } from "./options.js";
import { escapeSaddle } from "./saddle.js";

/** Idle steps allowed: a model of a kink needs several planes for each variable. */
const PATIENCE = { least: 100, perVariable: 30 };
/** Keeps the level below a value that is exactly 0. */
const LEAST_FALL = 1e-30;

/** Options of {@link levelBundle}. */
export interface LevelBundleOptions {
  /** The most steps in one minimisation. Default 20000. */
  readonly maxIterations?: number;
}

/**
 * A level bundle method, for functions with kinks such as exact penalties and max barriers. Each
 * step goes to the nearest point where the tangent planes met so far allow a chosen fall. When
 * there is none, that fall bounds the error. A step costs about n³, so it suits up to some dozens
 * of variables.
 */
export function levelBundle(options: LevelBundleOptions = {}): Minimizer {
  checkOptions("levelBundle", options, { maxIterations: "optional" });
  const { maxIterations = 20_000 } = options;
  requireIterations("levelBundle", maxIterations);
  return {
    name: "level bundle",
    needs: "kinked",
    minimize(objective, start, goal) {
      const cursor = new Cursor(objective, start);
      const { tolerance } = goal;
      return descend(cursor, new LevelDescent(cursor, goal), { tolerance, maxIterations });
    },
  };
}

const MAX_HALVINGS = 60;
/** A rise of this many falls, ending this many times steeper than it is on average, is a wall. */
const FAR_UP = 1e6;
const EXPONENTIAL = 10;

class LevelDescent implements Descent {
  readonly patience: number;
  readonly #cursor: Cursor;
  readonly #goal: Goal;
  readonly #bundle: Bundle;
  /** The fall that the next step aims for. */
  #fall: number;
  /** The least fall that rounding has left visible here. */
  #floor = 0;
  /** The share of the fall that has been gained since the fall last changed. */
  #gained = 0;
  #step: Float64Array | undefined;
  /** The latest gap that can be trusted, and the value that it was found at. */
  #known = { ...UNKNOWN, value: Infinity };
  /** The value when the bundle was last emptied. */
  #valueAtReset: number;

  constructor(cursor: Cursor, goal: Goal) {
    this.patience = PATIENCE.least + PATIENCE.perVariable * cursor.held.length;
    this.#cursor = cursor;
    this.#goal = goal;
    this.#bundle = new Bundle(cursor);
    this.#fall = goal.tolerance / 2;
    this.#valueAtReset = cursor.here.value;
  }

  assess(): Assessment {
    const { here, objective } = this.#cursor;
    this.#fall = Math.max(this.#fall, this.#leastFall());
    this.#step = this.#bundle.stepFor(this.#fall, this.#goal.checkpoint);
    if (this.#known.value - here.value > this.#known.estimate) this.#forget();
    if (this.#step) return this.#known;
    // Without convexity, planes from far away may hide a way down. So the last word goes to a
    // bundle that was gathered afresh around this point.
    const local = this.#valueAtReset - here.value <= 2 * this.#fall;
    const wanted = this.#goal.tolerance / (2 * this.#bundle.distrust);
    if (objective.modulus !== undefined || local) {
      const gap = this.#bundle.gap();
      if (gap.estimate <= this.#known.estimate) this.#known = { ...gap, value: here.value };
    } else if (this.#fall <= Math.max(wanted, this.#leastFall())) {
      this.#reset();
      return this.assess();
    }
    return this.#known;
  }

  step(): boolean {
    if (!this.#step) {
      const lowest = this.#fall <= this.#leastFall();
      this.#fall /= 4;
      this.#gained = 0;
      return !lowest;
    }
    if (!this.#explore(this.#step)) {
      this.#floor = 2 * this.#fall;
      return this.#known.estimate > this.#floor;
    }
    return true;
  }

  escape(): boolean {
    if (!escapeSaddle(this.#cursor)) return false;
    this.#forget();
    this.#reset();
    return true;
  }

  /** Halves the step until it gives a fair fall, or a plane that rules the whole step out. */
  #explore(step: Float64Array): boolean {
    const cursor = this.#cursor;
    const { here, trial } = cursor;
    for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      const length = 2 ** -halvings;
      if (cursor.look(step, length).change === Infinity) continue;
      const share = (here.value - trial.value) / this.#fall;
      // Far up an exponential wall, a plane would trim almost nothing off the step.
      const steepness = (length * dot(trial.gradient, step)) / (trial.value - here.value);
      if (share < -FAR_UP && !(steepness < EXPONENTIAL)) continue;
      const depth = Math.abs(depthBelow(here, trial));
      const rulesOut = dot(trial.gradient, step) - depth > -this.#fall / 2;
      if (!rulesOut && share < length / 10) continue;
      this.#bundle.add(trial);
      if (share > 0) cursor.accept();
      this.#gained += Math.max(0, share);
      if (this.#gained > 0.5) {
        this.#gained = 0;
        this.#fall *= 2;
        this.#floor /= 2;
      }
      return true;
    }
    return false;
  }

  #leastFall(): number {
    const { here, rounding } = this.#cursor;
    return Math.max(this.#floor, 2 * rounding + 8 * depthBelow(here, here), LEAST_FALL);
  }

  #forget(): void {
    this.#known = { ...UNKNOWN, value: Infinity };
  }

  #reset(): void {
    this.#bundle.reset();
    this.#valueAtReset = this.#cursor.here.value;
  }
}
