import type { Box, Method, Outcome, PrimalDual, Problem, Task } from "@inset/core";
import { isNearlyFeasible, withBetterLastBits } from "./near-feasibility.js";

/** Boxes are discarded once they cannot beat the incumbent by this share of ε… */
const CUTOFF_SHARE = 0.9;
/** …so a local run must come closer to its minimum than that. */
const LOCAL_SHARE = 0.25;
/** Outward rounding keeps bounds about this share of f below it, however small the box. */
const FINEST = 1e-13;
/** The iterations after which a run from a box is given up. */
const PATIENCE = 150;
/** A gap of 1e-7 leaves a point uncertain by about its square root. */
const SAME_PLACE = 1e-3;
/** That of `solved`. */
const EQUALITY_TOLERANCE = 1e-8;

/** Work that passes on its points, so that the caller can keep its limits. */
export type Steps<Value> = Generator<Float64Array, Value>;

/** The best feasible point so far, and the local runs that improve on it. */
export class Incumbent {
  best: PrimalDual | undefined;
  objective = Infinity;
  /** Points with a higher f are of no interest. It never rises. */
  cutoff = Infinity;
  /** False for a local minimum that misses an inequality by rounding, which is `almost-solved`. */
  #isExact = true;
  readonly #problem: Problem<unknown>;
  readonly #task: Task;
  readonly #local: Method;
  readonly #rows: Float64Array;

  constructor(problem: Problem<unknown>, task: Task, local: Method) {
    this.#problem = problem;
    this.#task = task;
    this.#local = local;
    this.#rows = new Float64Array(problem.constraints.lower.length);
  }

  /**
   * Takes a point if it is feasible and below the cutoff. Its equalities must hold to rounding, as a
   * relaxation's points would use all of their tolerance.
   */
  offer(x: Float64Array): boolean {
    const objective = this.#problem.evaluate(x, this.#rows);
    if (!(objective < this.cutoff) || !isNearlyFeasible(this.#problem, x)) return false;
    if (!this.#task.isFeasible(x)) return false;
    this.#keep({ x, multipliers: new Float64Array(this.#rows.length) }, objective, true);
    return true;
  }

  /** Takes the end of a local run, if it is any better. */
  take({ kind, x: end, multipliers }: Outcome): void {
    const task = this.#task;
    const x = withBetterLastBits(this.#problem, end);
    const objective = this.#problem.evaluate(x, this.#rows);
    if (!Number.isFinite(objective)) return;
    if (!task.isFeasible(x)) {
      const stands = kind === "converged" && isNearlyFeasible(this.#problem, x, EQUALITY_TOLERANCE);
      if (stands && objective < this.cutoff) this.#keep({ x, multipliers }, objective, false);
    } else if (
      this.#isExact
        ? objective < this.objective
        : objective - this.cutoff <= task.epsilon(objective)
    ) {
      this.#keep({ x, multipliers }, objective, true);
    } else if (kind === "converged" && this.best?.multipliers.every((y) => y === 0)) {
      // A vertex may be a little better than the inset point beside it, at which the run ends.
      if (areClose(x, this.best.x))
        this.best = { x: this.best.x, multipliers: multipliers.slice() };
    }
  }

  /** Runs the local method from a point, within a box if one is given. True if that gains. */
  *descendFrom(start: Float64Array, box?: Box): Steps<boolean> {
    const { cutoff } = this;
    yield* this.#run(box ? confined(this.#problem, box) : this.#problem, start);
    const gained = this.objective < cutoff;
    if (box && gained) yield* this.polish();
    return gained;
  }

  /** Resumes from the best point, which also gives it multipliers. */
  *polish(): Steps<void> {
    if (this.best) yield* this.#run(this.#problem, this.best.x, this.best.multipliers);
  }

  #keep({ x, multipliers }: PrimalDual, objective: number, isExact: boolean): void {
    this.best = { x: x.slice(), multipliers: multipliers.slice() };
    this.objective = objective;
    this.#isExact = isExact;
    const gap = Math.max(
      CUTOFF_SHARE * this.#task.epsilon(objective),
      FINEST * Math.abs(objective),
    );
    this.cutoff = Math.min(this.cutoff, objective - gap);
  }

  *#run(problem: Problem<unknown>, from: Float64Array, warm?: Float64Array): Steps<void> {
    const task = this.#task;
    const run = this.#local.run(problem, {
      start: from.slice(),
      multipliers: warm?.slice(),
      epsilon: (objective) => LOCAL_SHARE * task.epsilon(objective),
      isFeasible: (x) => task.isFeasible(x),
      isConvex: () => false,
      prove: () => undefined,
      refutes: () => false,
      checkpoint: () => task.checkpoint(),
    });
    for (let iterations = 0; ; ) {
      const { done, value } = run.next();
      if (done) return this.take(value);
      if (value instanceof Float64Array) yield value;
      else if (++iterations < PATIENCE) yield value.x;
      else return this.take({ ...value, kind: "stopped", reason: "it took too long" });
    }
  }
}

function confined(problem: Problem<unknown>, box: Box): Problem<unknown> {
  const { variables } = problem;
  return {
    ...problem,
    variables: { ...box, start: variables.start, name: (j) => variables.name(j) },
    // These speak of the problem's own bounds.
    analysis: undefined,
    lift: undefined,
    inLogarithms: undefined,
  };
}

function areClose(a: Float64Array, b: Float64Array): boolean {
  return a.every((value, j) => Math.abs(value - b[j]) <= SAME_PLACE * (1 + Math.abs(value)));
}
