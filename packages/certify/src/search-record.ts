import type {
  LocalOptimum,
  PrimalDual,
  Proof,
  RunOptions,
  SearchLog,
  SearchProgress,
  SearchState,
  Sighting,
} from "@inset/core";

/** What the record needs of the run. */
interface Host extends Pick<RunOptions, "onDiscard"> {
  inUsersSense(objective: number): number;
  /** Takes a point that the search holds to be feasible. */
  offer(incumbent: PrimalDual): void;
}

/** Keeps what a global search reports, and puts it in the user's terms. */
export class SearchRecord implements SearchLog {
  readonly discard: SearchLog["discard"];
  /** The strongest finite bound so far. */
  proof: Proof | undefined;
  readonly #host: Host;
  #state: SearchState | undefined;
  #minima: Sighting[] | undefined;

  constructor(host: Host) {
    const { onDiscard } = host;
    this.#host = host;
    this.discard =
      onDiscard &&
      (({ lower, upper }, reason) => onDiscard({ lower: [...lower], upper: [...upper], reason }));
  }

  report(state: SearchState): void {
    const { proof, incumbent } = state;
    const isNew = incumbent !== this.#state?.incumbent;
    this.#state = { ...state };
    if (proof && proof.bound < Infinity && proof.bound > (this.proof?.bound ?? -Infinity)) {
      this.proof = { ...proof };
    }
    if (incumbent && isNew) this.#host.offer(incumbent);
  }

  list(minima: readonly Sighting[]): void {
    if (minima[0] && minima[0].x !== this.#minima?.[0]?.x) this.#host.offer(minima[0]);
    this.#minima = [...minima];
  }

  /** The search's part of the result's counts. */
  get counts(): { nodes?: number } {
    return this.#state ? { nodes: this.#state.nodes } : {};
  }

  /** The search's part of the result. */
  get findings(): { optima?: LocalOptimum[] } {
    const optima = this.#minima?.map(({ x, objective, count }) => ({
      objective: this.#host.inUsersSense(objective),
      x: [...x],
      count,
    }));
    return optima ? { optima } : {};
  }

  /** `least` is f at the best feasible point, or Infinity. */
  progress(least: number): SearchProgress | undefined {
    if (!this.#state) return undefined;
    const { nodes, open } = this.#state;
    const bound = this.proof?.bound ?? -Infinity;
    const { inUsersSense } = this.#host;
    const gap = Math.abs(least - bound);
    return { nodes, open, incumbent: inUsersSense(least), bound: inUsersSense(bound), gap };
  }
}
