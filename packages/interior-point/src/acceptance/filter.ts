import {
  type AcceptanceTest,
  checkOptions,
  type Measures,
  type SearchOrigin,
  type StepAcceptance,
  type TrialStep,
} from "@inset/core";
import { fallsEnough, switchingLength } from "./descent.js";

/** γ_θ and γ_φ, the least gains that count, as shares of the violation. */
const GAIN = { violation: 1e-5, objective: 1e-8 };
/** θ_min: below this share of the scale, a descent step must lower the objective. */
const NEARLY_FEASIBLE = 1e-4;
/** γ_α: the search gives up this far below the length at which a step could still gain enough. */
const SHORTEST_SHARE = 0.05;
/** An old entry that cuts this many steps in a row short does more harm than good. */
const MOST_BLOCKED = 5;

/**
 * The filter of Wächter and Biegler (2006): a step must lower the violation or the objective,
 * against its origin and against earlier points, so that the path cannot cycle.
 */
export function filterAcceptance(): StepAcceptance;
export function filterAcceptance(options = {}): StepAcceptance {
  checkOptions("filterAcceptance", options, {});
  return { name: "filter", prepare: (scale) => new Filter(NEARLY_FEASIBLE * scale) };
}

class Filter implements AcceptanceTest {
  readonly #nearlyFeasible: number;
  #entries: Measures[] = [];
  #blockedSteps = 0;

  constructor(nearlyFeasible: number) {
    this.#nearlyFeasible = nearlyFeasible;
  }

  accepts(step: TrialStep): boolean {
    return this.#gains(step) && this.#entries.every((entry) => improves(step, entry));
  }

  record(step: TrialStep, refused?: TrialStep): void {
    const { origin } = step;
    this.#blockedSteps = refused && this.#gains(refused) ? this.#blockedSteps + 1 : 0;
    if (this.#blockedSteps === MOST_BLOCKED) {
      this.#entries = [];
      this.#blockedSteps = 0;
    }
    if (step.length > switchingLength(step) && fallsEnough(step)) return;
    this.#entries = this.#entries.filter(
      ({ violation, objective }) => violation < origin.violation || objective < origin.objective,
    );
    this.#entries.push(origin);
  }

  /** Their equation 23. */
  shortestLength(search: SearchOrigin): number {
    const { origin, slope } = search;
    if (slope >= 0) return SHORTEST_SHARE * GAIN.violation;
    const switching = origin.violation <= this.#nearlyFeasible ? switchingLength(search) : Infinity;
    const forObjective = (GAIN.objective * origin.violation) / -slope;
    return SHORTEST_SHARE * Math.min(GAIN.violation, forObjective, switching);
  }

  /** Whether the step is good enough against its own origin. */
  #gains(step: TrialStep): boolean {
    const mustDescend =
      step.origin.violation <= this.#nearlyFeasible && step.length > switchingLength(step);
    return mustDescend ? fallsEnough(step) : improves(step, step.origin);
  }
}

function improves({ trial, noise }: TrialStep, { violation, objective }: Measures): boolean {
  return (
    trial.violation < (1 - GAIN.violation) * violation ||
    trial.objective <= objective - GAIN.objective * violation + noise
  );
}
