/** A point's two measures: the violation of the rows, and the barrier function. */
export interface Measures {
  readonly violation: number;
  readonly merit: number;
}

/** The least gains that count, as shares of the violation. */
export const VIOLATION_GAIN = 1e-5;
export const MERIT_GAIN = 1e-8;

/** Whether the candidate is clearly better than the reference in either measure. */
export function improves(candidate: Measures, reference: Measures, noise = 0): boolean {
  return (
    candidate.violation < (1 - VIOLATION_GAIN) * reference.violation ||
    candidate.merit <= reference.merit - MERIT_GAIN * reference.violation + noise
  );
}

/** Points that later ones must improve on (Fletcher and Leyffer), so that the path cannot cycle. */
export class Filter {
  #entries: Measures[] = [];

  add(entry: Measures): void {
    this.#entries = this.#entries.filter(
      ({ violation, merit }) => violation < entry.violation || merit < entry.merit,
    );
    this.#entries.push(entry);
  }

  admits(candidate: Measures, noise = 0): boolean {
    return this.#entries.every((entry) => improves(candidate, entry, noise));
  }

  clear(): void {
    this.#entries = [];
  }
}
