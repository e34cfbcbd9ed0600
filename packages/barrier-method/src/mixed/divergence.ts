import type { Box, Outcome } from "@inset/core";
import { floats } from "@inset/core/internal";
import { maxNorm } from "@inset/linalg/internal";
import type { Context } from "./stepper.js";

/** How far the iterates themselves must go when they follow no straight ray. */
const FAR = 1e24;
/** How far a ray is followed: as far as squares do not overflow. */
const HORIZON = 1e150;

/** The objective at a feasible point, and how far out that is. */
interface Mark {
  readonly size: number;
  readonly objective: number;
}

/** Recognises an objective that falls without limit. */
export class Divergence {
  readonly #context: Context;
  /** Each at least 100 times as far out as the one before. */
  readonly #marks: Mark[] = [];
  #lastFeasible: Float64Array | undefined;
  #nextSize: number;
  #nextDepth = -1e20;

  constructor(context: Context) {
    this.#context = context;
    this.#nextSize = 1e4 * Math.max(1, maxNorm(context.task.start));
  }

  /** Looks at the latest step, and returns an outcome once the evidence is in. */
  observe(): Outcome | undefined {
    const { state, task } = this.#context;
    const { x, objective } = state.position;
    const size = maxNorm(x);
    if ((size < this.#nextSize && objective > this.#nextDepth) || !this.#holdsRoughly())
      return undefined;
    this.#nextSize = Math.max(this.#nextSize, 100 * size);
    this.#nextDepth = Math.min(this.#nextDepth, 100 * objective);
    this.#marks.push({ size, objective });
    const feasible = task.isFeasible(x);
    if (feasible) this.#lastFeasible = x.slice();
    const far = size > FAR && size > 1e6 * maxNorm(state.sides.limits);
    const unbounded =
      (feasible && this.#fallsAlongRay()) || (far && this.#keepsFalling(this.#marks));
    if (!unbounded || !this.#lastFeasible) return undefined;
    return { kind: "unbounded", x: this.#lastFeasible, multipliers: floats(state.m) };
  }

  /** A bounded objective must fall ever more slowly. A logarithm, the slowest to count, does not. */
  #keepsFalling(marks: readonly Mark[]): boolean {
    if (marks.length < 3) return false;
    const [first, second, third] = marks.slice(-3);
    const earlier = (first.objective - second.objective) / Math.log(second.size / first.size);
    const later = (second.objective - third.objective) / Math.log(third.size / second.size);
    return earlier > this.#context.task.epsilon(first.objective) && later > 0.999 * earlier;
  }

  #holdsRoughly(): boolean {
    const { position, rowNoise } = this.#context.state;
    return position.residuals.every(
      (residual, i) => Math.abs(residual) <= 1e-6 + 1e4 * rowNoise[i],
    );
  }

  /** Follows the large part of the last step outwards, through feasible points, to the horizon. */
  #fallsAlongRay(): boolean {
    const { state, task } = this.#context;
    const { lower, upper } = state.problem.variables;
    const { x } = state.position;
    const step = x.map((value, j) => value - state.trial.x[j]);
    const stride = maxNorm(step);
    const rows = floats(state.m);
    const ahead = floats(state.n);
    const marks: Mark[] = [{ size: stride, objective: state.position.objective }];
    for (
      let length = 2;
      stride > 0 && length * stride < HORIZON;
      length *= length < 1e6 ? 2 : 1e4
    ) {
      for (let j = 0; j < state.n; j++) {
        const move = Math.abs(step[j]) > 1e-4 * stride ? length * step[j] : 0;
        ahead[j] = Math.min(upper[j], Math.max(lower[j], x[j] + move));
      }
      const objective = state.problem.evaluate(ahead, rows);
      const previous = marks[marks.length - 1].objective;
      // Some objectives, such as −exp(x), overflow long before the horizon.
      if (objective === -Infinity) return previous < -FAR && holds(rows, state.problem.constraints);
      if (!(objective < previous && task.isFeasible(ahead))) return false;
      marks.push({ size: length * stride, objective });
      task.checkpoint();
    }
    return this.#keepsFalling(marks);
  }
}

function holds(rows: Float64Array, { lower, upper }: Box): boolean {
  return rows.every((value, i) => value >= lower[i] && value <= upper[i]);
}
