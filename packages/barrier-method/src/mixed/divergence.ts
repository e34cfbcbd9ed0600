import type { Outcome } from "@inset/core";
import type { Context } from "./stepper.js";
import { largest } from "./vectors.js";

/** How far beyond the start and every limit the iterates must go. */
const FAR = 1e20;

/** Recognises an objective that falls without limit. */
export class Divergence {
  readonly #context: Context;
  readonly #far: number;
  /** The objective at feasible points, each at least 100 times as far out as the one before. */
  readonly #marks: { size: number; objective: number }[] = [];
  #lastFeasible: Float64Array | undefined;
  #nextSize: number;

  constructor(context: Context) {
    const { state, task } = context;
    this.#context = context;
    this.#far = Math.max(FAR, 1e6 * largest(task.start), 1e6 * largest(state.sides.limits));
    this.#nextSize = 1e3 * Math.max(1, largest(task.start));
  }

  /** Looks at the latest step, and returns an outcome once the evidence is in. */
  observe(): Outcome | undefined {
    const { state, task } = this.#context;
    const { x, objective } = state.position;
    const size = largest(x);
    if (objective < -FAR && task.isFeasible(x) && this.#fallsToOverflow())
      return this.#unbounded(x);
    if (size < this.#nextSize || !this.#holdsRoughly()) return undefined;
    if (task.isFeasible(x)) this.#lastFeasible = x.slice();
    this.#marks.push({ size, objective });
    this.#nextSize = 100 * size;
    if (size < this.#far || !this.#lastFeasible || this.#marks.length < 3) return undefined;
    // A bounded objective must fall ever more slowly. A logarithm, the slowest to count, does not.
    const [first, second, third] = this.#marks.slice(-3);
    const earlier = (first.objective - second.objective) / Math.log(second.size / first.size);
    const later = (second.objective - third.objective) / Math.log(third.size / second.size);
    const falls = earlier > task.epsilon(first.objective) && later > 0.999 * earlier;
    return falls && size > 1e4 * this.#far ? this.#unbounded(this.#lastFeasible) : undefined;
  }

  #unbounded(x: Float64Array): Outcome {
    return { kind: "unbounded", x, multipliers: new Float64Array(this.#context.state.m) };
  }

  #holdsRoughly(): boolean {
    const { position, rowNoise } = this.#context.state;
    return position.residuals.every(
      (residual, i) => Math.abs(residual) <= 1e-9 + 1e4 * rowNoise[i],
    );
  }

  /** Follows the last step outwards, for objectives such as −exp(x) that overflow long before x. */
  #fallsToOverflow(): boolean {
    const { state, task } = this.#context;
    const { x } = state.position;
    const step = x.map((value, j) => value - state.trial.x[j]);
    const { lower, upper } = state.problem.variables;
    const rows = new Float64Array(state.m);
    const ahead = new Float64Array(state.n);
    let previous = state.position.objective;
    for (let length = 1; previous > -1e300; length *= 2) {
      for (let j = 0; j < state.n; j++) {
        ahead[j] = Math.min(upper[j], Math.max(lower[j], x[j] + length * step[j]));
      }
      const objective = state.problem.evaluate(ahead, rows);
      const { constraints } = state.problem;
      const holds = rows.every(
        (row, i) => row >= constraints.lower[i] && row <= constraints.upper[i],
      );
      if (!(objective < previous && holds && largest(ahead) < Infinity)) return false;
      previous = objective;
      task.checkpoint();
    }
    return true;
  }
}
