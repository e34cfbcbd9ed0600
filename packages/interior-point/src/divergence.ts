import type { Outcome } from "@inset/core";
import { floats } from "@inset/core/internal";
import { fallsWithoutLimit } from "@inset/kit";
import { maxNorm } from "@inset/linalg/internal";
import type { Context } from "./context.js";

/** Iterates this many times as far out as the start, or this low, may be on their way to infinity. */
const SUSPECT = { size: 1e4, depth: -1e20 };
/** They are looked at again each time that they have gone this many times as far. */
const INTERVAL = 100;
/** A path is worth following if its residuals are within this, plus so many rounding errors. */
const ROUGHLY = { residual: 1e-6, roundings: 1e4 };

/** Recognises an objective that falls without limit. */
export class Divergence {
  readonly #context: Context;
  #nextSize: number;
  #nextDepth = SUSPECT.depth;

  constructor(context: Context) {
    this.#context = context;
    this.#nextSize = SUSPECT.size * Math.max(1, maxNorm(context.task.start));
  }

  /** Looks at the latest step, and returns an outcome once the evidence is in. */
  observe(): Outcome | undefined {
    const { iterate, task } = this.#context;
    const { x, objective } = iterate.point;
    const size = maxNorm(x);
    if ((size < this.#nextSize && objective > this.#nextDepth) || !this.#holdsRoughly())
      return undefined;
    this.#nextSize = Math.max(this.#nextSize, INTERVAL * size);
    this.#nextDepth = Math.min(this.#nextDepth, INTERVAL * objective);
    if (!fallsWithoutLimit(iterate.problem, task, { earlier: iterate.trial.x, later: x })) {
      return undefined;
    }
    return { kind: "unbounded", x: x.slice(), multipliers: floats(iterate.m) };
  }

  #holdsRoughly(): boolean {
    const { point, primalNoise } = this.#context.iterate;
    return point.residuals.every(
      (residual, i) => Math.abs(residual) <= ROUGHLY.residual + ROUGHLY.roundings * primalNoise[i],
    );
  }
}
