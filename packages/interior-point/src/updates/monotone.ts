import { type BarrierUpdate, checkOptions, type PathState, requireNumber } from "@inset/core";

/** Options of {@link monotoneUpdate}. The defaults are those of Wächter and Biegler (2006). */
export interface MonotoneUpdateOptions {
  /** μ falls at least by this factor. Default: 0.2. */
  readonly factor?: number;
  /** A small μ falls to this power of itself. Default: 1.5. */
  readonly exponent?: number;
}

export const MONOTONE = { factor: 0.2, exponent: 1.5 };
/** A barrier problem counts as solved when its error is within this many μ: their κ_ε. */
const SOLVED = 10;
/** A smaller fall to the least μ is not worth a new barrier problem. */
const WORTHWHILE = 1.5;

/** Fiacco and McCormick's rule: keeps μ until its barrier problem is solved, and then lowers it. */
export function monotoneUpdate(options: MonotoneUpdateOptions = {}): BarrierUpdate {
  checkOptions("monotoneUpdate", options, { factor: "optional", exponent: "optional" });
  const { factor = MONOTONE.factor, exponent = MONOTONE.exponent } = options;
  requireNumber("monotoneUpdate.factor", factor, { above: 0, below: 1 });
  requireNumber("monotoneUpdate.exponent", exponent, { atLeast: 1, atMost: 2 });
  const rates = { factor, exponent };
  return { name: "monotone update", prepare: () => (path) => lowerWhileSolved(path, rates) };
}

export function lowerWhileSolved(path: PathState, { factor, exponent }: typeof MONOTONE): number {
  const isSolved = (mu: number) =>
    (path.centred && mu === path.parameter) || path.error(mu) <= SOLVED * mu;
  let mu = path.parameter;
  while (mu > WORTHWHILE * path.least && isSolved(mu)) {
    mu = Math.max(path.least, Math.min(factor * mu, mu ** exponent));
  }
  return mu;
}
