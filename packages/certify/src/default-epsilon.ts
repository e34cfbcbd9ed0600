import type { Problem } from "@inset/core";
import { floats } from "@inset/core/internal";

const RELATIVE_GAP = 1e-7;
/** Below this share of its scale, |f| counts as 0. A sum of squares then has residuals near 1e-10. */
const VANISHED = 1e-13;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** ε as a function of the objective's value. */
export class Tolerance {
  readonly #scale: () => number;
  readonly #share: number;
  #floor: number | undefined;

  /** ε = share·max(|f|, u). The objective's scale u ≤ 1 keeps a tiny objective from passing at once. */
  constructor(problem: Problem<unknown>, start: Float64Array, share = RELATIVE_GAP) {
    this.#share = share;
    let scale: number | undefined;
    this.#scale = () => (scale ??= objectiveScale(problem, start));
  }

  at(objective: number): number {
    if (this.#floor !== undefined) return this.finer(objective, this.#floor);
    const size = Math.abs(objective) || 0;
    return this.#share * (size >= 1 ? size : Math.max(size, this.#scale()));
  }

  /** The ε that follows |f| below its scale, down to the given noise. */
  finer(objective: number, noise: number): number {
    const size = Math.abs(objective) || 0;
    if (size >= 1) return this.#share * size;
    return Math.max(this.#share * Math.max(size, VANISHED * this.#scale()), noise);
  }

  refine(noise: number): void {
    this.#floor = noise;
  }

  relax(): void {
    this.#floor = undefined;
  }
}

/** The largest |f| at the start and at a step of its own size to either side, but at most 1. */
function objectiveScale(problem: Problem<unknown>, start: Float64Array): number {
  const { lower, upper } = problem.variables;
  const rows = floats(problem.constraints.lower.length);
  const probe = floats(start.length);
  let scale = 0;
  for (const side of [0, 1, -1]) {
    for (let j = 0; j < start.length; j++) {
      // Uneven steps, so that no symmetry of f hides its variation.
      const step = (0.5 + ((j * GOLDEN_RATIO) % 1)) * Math.max(1, Math.abs(start[j]));
      probe[j] = Math.min(upper[j], Math.max(lower[j], start[j] + side * step));
    }
    const size = Math.abs(problem.evaluate(probe, rows));
    if (size >= 1) return 1;
    if (size > scale) scale = size;
  }
  return scale || 1;
}
