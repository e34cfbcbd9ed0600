import { type BarrierUpdate, checkOptions, type PathState } from "@inset/core";
import { lowerWhileSolved, MONOTONE } from "./monotone.js";

/** Vanderbei and Shanno's σ = 0.1·min(0.05·(1 − ξ)/ξ, 2)³, for the centrality ξ. */
const LOQO = { factor: 0.1, spread: 0.05, most: 2 };
/** Nocedal, Wächter and Waltz (2009): the error must fall below the largest of the last few. */
const PROGRESS = { memory: 4, share: 0.9999 };
/** Their first μ for the monotone mode, as a share of the complementarity. */
const MONOTONE_START = 0.8;
/** μ is kept above this share of the error, lest the iterate hug its bounds while far from a solution. */
const ERROR_SHARE = 0.01;

/** Sets μ at every step, lower the nearer the iterate is to the central path, as LOQO does. */
export function adaptiveUpdate(): BarrierUpdate;
export function adaptiveUpdate(options = {}): BarrierUpdate {
  checkOptions("adaptiveUpdate", options, {});
  function centring(path: PathState): number {
    const xi = Math.min(1, path.centrality());
    return LOQO.factor * Math.min((LOQO.spread * (1 - xi)) / xi, LOQO.most) ** 3;
  }
  return { name: "adaptive update", prepare: () => safeguarded(centring) };
}

/** Mehrotra's rule: sets μ at every step, lower the further the affine-scaling step gets. */
export function mehrotraUpdate(): BarrierUpdate;
export function mehrotraUpdate(options = {}): BarrierUpdate {
  checkOptions("mehrotraUpdate", options, {});
  const centring = (path: PathState) => Math.min(1, (path.predict() / path.complementarity) ** 3);
  return { name: "Mehrotra's update", corrector: true, prepare: () => safeguarded(centring) };
}

/** μ = σ·complementarity for as long as the error falls, and the monotone rule until it does again. */
function safeguarded(centring: (path: PathState) => number): (path: PathState) => number {
  const errors: number[] = [];
  let isMonotone = false;
  return (path) => {
    const free = () => Math.max(path.least, centring(path) * path.complementarity || 0);
    if (path.corrected) return free();
    const error = path.error(0);
    if (errors.length < PROGRESS.memory || error <= PROGRESS.share * Math.max(...errors)) {
      if (errors.push(error) > PROGRESS.memory) errors.shift();
      isMonotone = false;
      return Math.max(free(), Math.min(path.parameter, ERROR_SHARE * error) || 0);
    }
    if (isMonotone) return lowerWhileSolved(path, MONOTONE);
    isMonotone = true;
    return Math.max(path.least, MONOTONE_START * path.complementarity);
  };
}
