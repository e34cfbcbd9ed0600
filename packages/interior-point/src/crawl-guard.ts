import { maxNorm } from "@inset/linalg/internal";
import type { Context } from "./context.js";

/** Steps at one μ after which the iterates are suspected of crawling. */
const PATIENCE = 10;
/** They crawl if each step gains this many μ for each bound. The new μ is a share of that gain. */
const GAIN = { crawling: 100, newMu: 0.1 };
/** The violation, as a share of the point's size, below which a gain is real. */
const FEASIBLE = 1e-6;

/**
 * Feasible iterates that keep gaining far more than the barrier is worth are crawling along the
 * boundary. A larger μ lifts them off it.
 */
export class CrawlGuard {
  readonly #context: Context;
  #steps = 0;
  #objective = Infinity;

  constructor(context: Context) {
    this.#context = context;
  }

  /** Called before each step, with whether μ has just changed. Says whether it raised μ. */
  observe(changed: boolean): boolean {
    const { iterate, parameter } = this.#context;
    const { bounds, point } = iterate;
    this.#steps = changed ? 0 : this.#steps + 1;
    if (this.#steps === 1) this.#objective = point.objective;
    if (this.#steps <= PATIENCE || bounds.count === 0) return false;
    const gain = (this.#objective - point.objective) / (PATIENCE * bounds.count);
    const crawls = gain > GAIN.crawling * parameter.mu;
    if (crawls && iterate.violation() > FEASIBLE * maxNorm(point.w)) return false;
    this.#steps = 0;
    if (!crawls) return false;
    parameter.mu = GAIN.newMu * gain;
    iterate.barrier.dampBeyond(point.w);
    return true;
  }
}
