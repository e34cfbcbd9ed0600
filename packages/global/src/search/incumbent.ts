import type { Box, Method, Outcome, PrimalDual, Problem, Task } from "@inset/core";
import { withExactInequalities } from "./opposed-rows.js";

/** Boxes are discarded once they cannot beat the incumbent by this share of ε… */
const CUTOFF_SHARE = 0.9;
/** …so a local run must come closer to its minimum than that. */
const LOCAL_SHARE = 0.25;
/** The iterations after which a run from a box is given up. */
const PATIENCE = 150;

/** Work that passes on its points, so that the caller can keep its limits. */
export type Steps<Value> = Generator<Float64Array, Value>;

/** The best feasible point so far, and the local runs that improve on it. */
export class Incumbent {
  best: PrimalDual | undefined;
  objective = Infinity;
  /** Points with a higher f are of no interest. It never rises. */
  cutoff = Infinity;
  readonly #problem: Problem<unknown>;
  readonly #task: Task;
  readonly #local: Method;
  readonly #rows: Float64Array;
  /** Set where the local runs work to other limits of the rows than the problem's own. */
  readonly #limits: Box | undefined;

  constructor(problem: Problem<unknown>, task: Task, local: Method, limits?: Box) {
    this.#limits = limits;
    this.#problem = problem;
    this.#task = task;
    this.#local = local;
    this.#rows = new Float64Array(problem.constraints.lower.length);
  }

  /** Takes a point if it is feasible and its f is below `limit`. */
  offer(x: Float64Array, multipliers?: Float64Array, limit = this.objective): boolean {
    const objective = this.#problem.evaluate(x, this.#rows);
    if (!(objective < limit) || !this.#task.isFeasible(x)) return false;
    this.best = { x: x.slice(), multipliers: multipliers?.slice() ?? this.#rows.map(() => 0) };
    this.objective = objective;
    this.cutoff = Math.min(this.cutoff, objective - CUTOFF_SHARE * this.#task.epsilon(objective));
    return true;
  }

  /** Runs the local method from a point, within a box if one is given. True if that gains. */
  *descendFrom(start: Float64Array, box?: Box): Steps<boolean> {
    const { cutoff } = this;
    const outcome = yield* this.#run(start, box);
    if (outcome) this.#take(outcome);
    const gained = this.objective < cutoff;
    if (box && gained) yield* this.polish();
    return gained;
  }

  /** Resumes from the best point, which also gives it multipliers. */
  *polish(): Steps<void> {
    const outcome = this.best && (yield* this.#run(this.best.x, undefined, this.best.multipliers));
    if (outcome) this.#take(outcome);
  }

  #take({ kind, x, multipliers }: Outcome): void {
    if (this.offer(x, multipliers) || kind !== "converged" || !this.best) return;
    // A vertex may be a little better than the inset point that the run ends at beside it.
    const isLevel = this.#problem.evaluate(x, this.#rows) <= 2 * this.objective - this.cutoff;
    if (isLevel && this.best.multipliers.every((y) => y === 0) && areClose(x, this.best.x)) {
      this.best = { x: this.best.x, multipliers: multipliers.slice() };
    }
  }

  *#run(from: Float64Array, box?: Box, warm?: Float64Array): Steps<Outcome | undefined> {
    const task = this.#task;
    const exact = (x: Float64Array) => (this.#limits ? withExactInequalities(this.#problem, x) : x);
    const run = this.#local.run(confined(this.#problem, box, this.#limits), {
      start: from.slice(),
      multipliers: warm?.slice(),
      epsilon: (objective) => LOCAL_SHARE * task.epsilon(objective),
      isFeasible: (x) => task.isFeasible(exact(x)),
      isConvex: () => false,
      prove: () => undefined,
      refutes: () => false,
      checkpoint: () => task.checkpoint(),
    });
    for (let iterations = 0; ; ) {
      const { done, value } = run.next();
      if (done) return { ...value, x: exact(value.x) };
      yield value instanceof Float64Array ? value : value.x;
      if (value instanceof Float64Array || ++iterations < PATIENCE) continue;
      this.offer(value.x, value.multipliers);
      return undefined;
    }
  }
}

/** The problem with other limits on its variables or its rows. */
function confined(problem: Problem<unknown>, box?: Box, limits?: Box): Problem<unknown> {
  if (!box && !limits) return problem;
  const { variables, constraints } = problem;
  return {
    ...problem,
    variables: { ...variables, name: (j) => variables.name(j), ...box },
    constraints: { ...constraints, name: (row) => constraints.name(row), ...limits },
    // These speak of the problem's own limits.
    analysis: undefined,
    lift: undefined,
    inLogarithms: undefined,
  };
}

/** A gap of 1e-7 leaves a point uncertain by about its square root. */
const SAME_PLACE = 1e-3;

function areClose(a: Float64Array, b: Float64Array): boolean {
  return a.every((value, j) => Math.abs(value - b[j]) <= SAME_PLACE * (1 + Math.abs(value)));
}
