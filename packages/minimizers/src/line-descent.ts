import type { LineSearch, Minimizer } from "@inset/core";
import { requirePart } from "@inset/core/internal";
import { dot, maxNorm } from "@inset/linalg/internal";
import { auditIfStalled } from "./audit.js";
import { Cursor } from "./cursor.js";
import { type Assessment, type Descent, descend } from "./descend.js";
import { gradientEstimator } from "./gap.js";
import { requireIterations } from "./options.js";
import { escapeSaddle } from "./saddle.js";
import { clamp, dropHeld, longestStep, setScaled, sizeOf } from "./vectors.js";

/** A shorter step is lost in rounding. */
const SHORTEST = 1e-20;

/** One step and the change in the gradient over it. Their inner product is positive. */
export interface Secant {
  readonly step: Float64Array;
  readonly change: Float64Array;
}

/** The part in which the gradient methods differ: how they turn a gradient into a step. */
export interface DirectionRule {
  /** Takes in the latest step, or starts afresh from it. The arrays are reused. */
  learn(secant: Secant, afresh: boolean): void;
  /** Replaces the downhill gradient with a step. It is never called before `learn`. */
  direct(vector: Float64Array): void;
}

/** A gradient method in full. */
export interface LineMethod {
  readonly name: string;
  /** The name of its factory, for messages about options. */
  readonly factory: string;
  readonly lineSearch: LineSearch;
  readonly maxIterations: number;
  rule(dimension: number): DirectionRule;
}

/** Builds a minimizer from a direction rule and a line search. */
export function lineMinimizer(method: LineMethod): Minimizer {
  const { name, factory, lineSearch, maxIterations } = method;
  requirePart(`${factory}.lineSearch`, lineSearch, "line search");
  requireIterations(factory, maxIterations);
  return {
    name,
    needs: "differentiable",
    minimize(objective, start, goal) {
      const cursor = new Cursor(objective, start);
      const descent = new LineDescent(cursor, method.rule(start.length), lineSearch);
      const run = descend(cursor, descent, { ...goal, maxIterations });
      return auditIfStalled(run, objective, goal);
    },
  };
}

/** Gradient steps are erratic, so a few dozen without progress prove nothing. */
const PATIENCE = 50;

class LineDescent implements Descent {
  readonly patience: number;
  readonly #cursor: Cursor;
  readonly #rule: DirectionRule;
  readonly #lineSearch: LineSearch;
  readonly #estimate: (predictedFall: number) => number;
  readonly #direction: Float64Array;
  readonly #secant: Secant;
  /** Whether the rule knows the curvature here. If not, the step is one of steepest descent. */
  #informed = false;
  /** The length of such a step. */
  #stride: number;
  /** Line searches in a row that found nothing. */
  #failures = 0;

  constructor(cursor: Cursor, rule: DirectionRule, lineSearch: LineSearch) {
    const n = cursor.held.length;
    this.patience = PATIENCE + n;
    this.#cursor = cursor;
    this.#rule = rule;
    this.#lineSearch = lineSearch;
    this.#estimate = gradientEstimator(cursor);
    this.#direction = new Float64Array(n);
    this.#secant = { step: new Float64Array(n), change: new Float64Array(n) };
    this.#stride = sizeOf(cursor.here.x) / 10;
  }

  assess(): Assessment {
    const { here, held } = this.#cursor;
    const direction = this.#direction;
    setScaled(direction, -1, here.gradient);
    dropHeld(direction, held);
    if (this.#informed) this.#rule.direct(direction);
    else setScaled(direction, this.#stride / (maxNorm(direction) || 1), direction);
    dropHeld(direction, held);
    this.#fitToBox();
    const unknown = this.#failures > 0 ? 0 : Infinity;
    const fall = this.#informed ? Math.abs(dot(here.gradient, direction)) : unknown;
    return { estimate: this.#estimate(fall) };
  }

  step(): boolean {
    if (this.#cursor.search(this.#direction, this.#lineSearch) === 0) {
      this.#informed = false;
      return ++this.#failures < 3;
    }
    this.#failures = 0;
    const { here, trial: left, held } = this.#cursor;
    const { step, change } = this.#secant;
    for (let j = 0; j < step.length; j++) {
      step[j] = here.x[j] - left.x[j];
      // Leaving out the variables that stay on a bound makes the rule model the others alone.
      change[j] = held[j] && step[j] === 0 ? 0 : here.gradient[j] - left.gradient[j];
    }
    const curved = dot(step, change) > 0;
    if (curved) this.#rule.learn(this.#secant, !this.#informed);
    this.#informed = curved;
    this.#stride = 4 * maxNorm(step);
    return true;
  }

  escape(): boolean {
    this.#informed = false;
    this.#failures = 0;
    return escapeSaddle(this.#cursor);
  }

  /** Cuts the step at the bounds, after shortening it until what is left still goes downhill. */
  #fitToBox(): void {
    const { here, stepBounds, objective } = this.#cursor;
    const direction = this.#direction;
    for (let j = 0; j < direction.length; j++) {
      if ((direction[j] < 0 ? stepBounds.lower[j] : stepBounds.upper[j]) === 0) direction[j] = 0;
    }
    const breakpoint = longestStep(here.x, direction, objective.box);
    const slope = dot(here.gradient, direction);
    const cut = (length: number, j: number) =>
      clamp(length * direction[j], stepBounds.lower[j], stepBounds.upper[j]);
    for (let length = 1; length > breakpoint && length > SHORTEST; length /= 4) {
      let cutSlope = 0;
      for (let j = 0; j < direction.length; j++) cutSlope += here.gradient[j] * cut(length, j);
      if (cutSlope > (length * slope) / 2) continue;
      for (let j = 0; j < direction.length; j++) direction[j] = cut(length, j);
      return;
    }
  }
}
