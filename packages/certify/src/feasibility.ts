import type { Problem, Violations } from "@inset/core";
import { EQUALITY_TOLERANCE, floats } from "@inset/core/internal";

/** What a problem's own functions say about a point. */
export interface Assessment {
  /** f(x), as minimised. */
  readonly objective: number;
  /** Infinite where a function is undefined. */
  readonly violations: Violations;
}

/** The largest violation of one kind, as a share of the size of its row. */
export interface Excess {
  readonly relative: number;
  readonly absolute: number;
  /** The row or variable. */
  readonly name: string;
}

const NONE: Excess = { relative: 0, absolute: 0, name: "" };

/** Judges points on one problem. */
export class FeasibilityCheck {
  readonly #problem: Problem<unknown>;
  readonly #rows: Float64Array;

  constructor(problem: Problem<unknown>) {
    this.#problem = problem;
    this.#rows = floats(problem.constraints.lower.length);
  }

  assess(x: Float64Array): Assessment {
    const { variables, constraints } = this.#problem;
    for (let j = 0; j < x.length; j++) {
      if (!(x[j] >= variables.lower[j] && x[j] <= variables.upper[j] && Number.isFinite(x[j]))) {
        return { objective: Number.NaN, violations: { inequality: Infinity, equality: Infinity } };
      }
    }
    const objective = this.#problem.evaluate(x, this.#rows);
    let inequality = 0;
    let equality = 0;
    for (let i = 0; i < this.#rows.length; i++) {
      const excess = this.#excess(i);
      if (constraints.lower[i] === constraints.upper[i]) equality = Math.max(equality, excess);
      else inequality = Math.max(inequality, excess);
    }
    return { objective, violations: { inequality, equality } };
  }

  /** Whether x keeps the promise of `solved`. */
  isFeasible(x: Float64Array): boolean {
    const { objective, violations } = this.assess(x);
    if (!Number.isFinite(objective) || violations.inequality > 0) return false;
    if (violations.equality <= EQUALITY_TOLERANCE) return true;
    return this.worst(x).equality.relative <= EQUALITY_TOLERANCE;
  }

  /** The worst row of each kind, where a row's size is max(1, |limit|, largest |∂c/∂xⱼ·xⱼ|). */
  worst(x: Float64Array): { inequality: Excess; equality: Excess } {
    const { constraints, jacobian } = this.#problem;
    const slopes = floats(jacobian.columns.length);
    this.#problem.evaluate(x, this.#rows);
    this.#problem.differentiate(x, floats(x.length), slopes);
    const worst = { inequality: NONE, equality: NONE };
    for (let i = 0; i < this.#rows.length; i++) {
      const absolute = this.#excess(i);
      if (absolute === 0) continue;
      const { lower, upper } = constraints;
      let size = Math.max(1, Math.abs(this.#rows[i] < lower[i] ? lower[i] : upper[i]));
      for (let k = jacobian.rowStarts[i]; k < jacobian.rowStarts[i + 1]; k++) {
        const term = Math.abs(slopes[k] * x[jacobian.columns[k]]);
        if (term > size && term < Infinity) size = term;
      }
      const relative = absolute === Infinity ? Infinity : absolute / size;
      const kind = lower[i] === upper[i] ? "equality" : "inequality";
      if (relative > worst[kind].relative) {
        worst[kind] = { relative, absolute, name: constraints.name(i) };
      }
    }
    return worst;
  }

  #excess(row: number): number {
    const value = this.#rows[row];
    if (!Number.isFinite(value)) return Infinity;
    const { lower, upper } = this.#problem.constraints;
    return Math.max(0, lower[row] - value, value - upper[row]);
  }
}
