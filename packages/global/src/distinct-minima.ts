import type { Convergence, PrimalDual, Problem, Sighting, Task } from "@inset/core";

/** Two runs to one minimum end within this many ε of each other, as their gaps are estimates. */
const SAME_LEVEL = 10;
/** A gap of 1e-7 leaves a point uncertain by its square root, and more where f is flat. */
const SAME_PLACE = 1e-2;
/** Where the segment between two points is probed. Irrational, so that no period hides a ridge. */
const SHARES = [(3 - Math.sqrt(5)) / 2, Math.SQRT1_2];

/** Groups the ends of local runs. Points on one flat floor count as one minimum. */
export class DistinctMinima {
  /** The best first. */
  readonly sorted: Sighting[] = [];
  readonly #problem: Problem<unknown>;
  readonly #task: Task;

  constructor(problem: Problem<unknown>, task: Task) {
    this.#problem = problem;
    this.#task = task;
  }

  add({ x, multipliers, gap }: PrimalDual & Convergence, objective: number): void {
    const { sorted } = this;
    const tolerance = SAME_LEVEL * Math.max(gap, this.#task.epsilon(objective));
    const found = { x, multipliers, objective, count: 1 };
    const place = sorted.findIndex(
      (known) =>
        Math.abs(known.objective - objective) <= tolerance &&
        this.#areJoined(known.x, x, Math.max(known.objective, objective) + tolerance),
    );
    const [known] = place < 0 ? [] : sorted.splice(place, 1);
    const isImproved =
      !known ||
      (this.#task.isFeasible(x) &&
        (objective < known.objective || !this.#task.isFeasible(known.x)));
    sorted.push({ ...(isImproved ? found : known), count: 1 + (known?.count ?? 0) });
    sorted.sort((a, b) => a.objective - b.objective);
  }

  /** Whether neither a ridge above `level` nor an infeasible stretch seems to part two points. */
  #areJoined(a: Float64Array, b: Float64Array, level: number): boolean {
    const { variables, constraints } = this.#problem;
    const { lower, upper } = variables;
    // However short, a chord of a curved constraint may be infeasible.
    const areClose = a.every((value, j) => {
      const size = Math.min(upper[j] - lower[j], Math.max(1, Math.abs(value)));
      return Math.abs(value - b[j]) <= SAME_PLACE * size;
    });
    const rows = new Float64Array(constraints.lower.length);
    return SHARES.every((share) => {
      const x = a.map((value, j) => value + share * (b[j] - value));
      return this.#problem.evaluate(x, rows) <= level && (areClose || this.#task.isFeasible(x));
    });
  }
}
