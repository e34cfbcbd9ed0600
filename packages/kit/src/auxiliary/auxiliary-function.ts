import type {
  AggregatorDerivatives,
  ExpandedHessian,
  Fold,
  Minimizer,
  Minimum,
  Objective,
  PrimalDual,
  Problem,
  Task,
} from "@inset/core";
import { flaw } from "@inset/duality/internal";
import { expandedHessian } from "./hessian.js";

/** One minimisation of w·f(x) + term(c(x)). */
export interface Subproblem {
  /** A function of the rows' values that keeps a convex problem convex, such as C·V or τ·b. */
  readonly term: Fold;
  /** w is 1, or 0 where only the term matters. Default: false. */
  readonly withoutObjective?: boolean;
  /** The paper's A_k. */
  readonly minimizer: Minimizer;
  /** Where the minimizer starts. */
  readonly start: Float64Array;
  /** The δ that is small enough. */
  readonly tolerance: number;
}

/** A point, with the problem's values there. Its multipliers are the term's gradient. */
export interface EvaluatedPoint extends PrimalDual {
  /** f(x). */
  readonly objective: number;
  /** c(x). */
  readonly rows: Float64Array;
  /** An estimate of each row's rounding error. */
  readonly rounding: Float64Array;
}

/** The end of one minimisation. */
export interface Stage extends EvaluatedPoint, Minimum {
  /** The last point that the minimizer yielded, or its start. */
  readonly previous: Float64Array;
}

/** A row's rounding error, relative to the size of its terms. */
const ROUNDING = 2 * Number.EPSILON;

/**
 * The function f + term(c) that penalty and barrier methods minimise. One object serves a whole
 * run, so that all its subproblems share one symbolic factorisation.
 */
export class AuxiliaryFunction {
  /** The problem that supplies f and c. */
  readonly problem: Problem<unknown>;
  /** What the method was asked to do. */
  readonly task: Task;
  readonly #separable: boolean;
  readonly #rows: Float64Array;
  readonly #gradient: Float64Array;
  readonly #jacobian: Float64Array;
  readonly #derivatives: AggregatorDerivatives;
  readonly #evaluatedAt: Float64Array;
  readonly #differentiatedAt: Float64Array;
  #objective = Number.NaN;
  #objectiveWeight = 1;
  /** Whether every gradient of this minimisation was a true subgradient. */
  #sound = true;
  #term: Fold | undefined;
  #hessian: ExpandedHessian | undefined;
  #convexity: { modulus?: number } | undefined;

  /** `separable` promises that no term couples the rows, which saves a dense row in the Hessian. */
  constructor(problem: Problem<unknown>, task: Task, { separable = false } = {}) {
    const n = task.start.length;
    const m = problem.constraints.lower.length;
    this.problem = problem;
    this.task = task;
    this.#separable = separable;
    this.#rows = new Float64Array(m);
    this.#gradient = new Float64Array(n);
    this.#jacobian = new Float64Array(problem.jacobian.columns.length);
    this.#derivatives = derivativesFor(m);
    this.#evaluatedAt = new Float64Array(n).fill(Number.NaN);
    this.#differentiatedAt = new Float64Array(n).fill(Number.NaN);
  }

  /** Runs a minimizer, and yields its steps. */
  *minimize(subproblem: Subproblem): Generator<Float64Array, Stage> {
    const { minimizer, start, tolerance } = subproblem;
    this.#term = subproblem.term;
    this.#objectiveWeight = subproblem.withoutObjective ? 0 : 1;
    this.#sound = true;
    const objective = this.#asObjective(subproblem.term);
    const goal = { tolerance, checkpoint: () => this.task.checkpoint() };
    const previous = start.slice();
    const steps = minimizer.minimize(objective, start, goal);
    let step = steps.next();
    for (; !step.done; step = steps.next()) {
      previous.set(step.value);
      yield step.value;
    }
    const minimum = step.value;
    // An unfinished minimizer's own estimate is not to be trusted.
    const proved = minimum.proved && this.#sound;
    const error = minimum.status === "iteration-limit" && !proved ? Infinity : minimum.error;
    return { ...minimum, proved, error, previous, ...this.at(minimum.x) };
  }

  /** Evaluates the problem at x, with the multipliers of the latest term. */
  at(x: Float64Array): EvaluatedPoint {
    this.#differentiate(x);
    const { rowStarts, columns } = this.problem.jacobian;
    const rounding = this.#rows.map((value, row) => {
      let size = Math.abs(value);
      for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
        const part = Math.abs(this.#jacobian[k] * x[columns[k]]);
        if (part < Infinity) size += part;
      }
      return ROUNDING * size;
    });
    const multipliers = this.#derivatives.gradient.slice();
    const rows = this.#rows.slice();
    return { x: x.slice(), objective: this.#objective, rows, multipliers, rounding };
  }

  /** f's modulus of strong convexity, if the problem is known to be convex. */
  get modulus(): number | undefined {
    this.#convexity ??= convexityOf(this.problem);
    return this.#convexity.modulus;
  }

  #asObjective(term: Fold): Objective {
    const hessian = () => (this.#hessian ??= this.#prepareHessian());
    const modulus = () => this.modulus;
    const weight = this.#objectiveWeight;
    return {
      box: this.problem.variables,
      value: (x) => {
        this.#evaluate(x);
        return (weight ? this.#objective : 0) + term.value(this.#rows);
      },
      gradient: (x, gradient) => this.#writeGradient(x, gradient),
      // Both are costly, and not every minimizer asks.
      get hessian() {
        return hessian();
      },
      get modulus() {
        const known = modulus();
        return known === undefined ? undefined : weight * known;
      },
    };
  }

  #evaluate(x: Float64Array): void {
    if (moved(this.#evaluatedAt, x)) this.#objective = this.problem.evaluate(x, this.#rows);
  }

  #differentiate(x: Float64Array): void {
    this.#evaluate(x);
    if (moved(this.#differentiatedAt, x)) {
      this.problem.differentiate(x, this.#gradient, this.#jacobian);
    }
    this.#term?.differentiate(this.#rows, this.#derivatives);
  }

  #writeGradient(x: Float64Array, gradient: Float64Array): void {
    this.#differentiate(x);
    this.#sound &&= this.problem.hasSoundDerivatives?.(x) ?? true;
    if (this.#objectiveWeight) gradient.set(this.#gradient);
    else gradient.fill(0);
    const { rowStarts, columns } = this.problem.jacobian;
    const jacobian = this.#jacobian;
    const multipliers = this.#derivatives.gradient;
    for (let row = 0; row < multipliers.length; row++) {
      const y = multipliers[row];
      if (y === 0) continue;
      for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
        gradient[columns[k]] += y * jacobian[k];
      }
    }
  }

  #prepareHessian(): ExpandedHessian | undefined {
    return expandedHessian(this.problem, {
      separable: this.#separable,
      jacobian: this.#jacobian,
      derivatives: this.#derivatives,
      moveTo: (x) => {
        this.#differentiate(x);
        return this.#objectiveWeight;
      },
    });
  }
}

/** Room for the derivatives of a function of `count` numbers. */
export function derivativesFor(count: number): AggregatorDerivatives {
  const vector = () => new Float64Array(count);
  return { gradient: vector(), diagonal: vector(), direction: vector(), coupling: 0 };
}

/** Brings `last` up to date, and says whether that changed it. With no variables it cannot tell. */
function moved(last: Float64Array, x: Float64Array): boolean {
  for (let j = 0; j < x.length; j++) {
    if (last[j] !== x[j]) {
      last.set(x);
      return true;
    }
  }
  return x.length === 0;
}

/** f's modulus, if the problem is convex wherever a minimizer may go, not just where feasible. */
function convexityOf(problem: Problem<unknown>): { modulus?: number } {
  const { analysis, variables, constraints } = problem;
  const curvatures = analysis?.curvatures(variables);
  if (!curvatures || curvatures.toRounding || flaw(problem, curvatures)) return {};
  const multipliers = new Float64Array(constraints.lower.length);
  const moduli = analysis?.moduli?.({ objectiveWeight: 1, multipliers }, variables);
  const least = moduli?.length ? moduli.reduce((a, b) => Math.min(a, b)) : 0;
  return { modulus: Math.max(least, 0) };
}
