import type { Attempt, AttemptLog, Outcome } from "@inset/core";

type Entry = { -readonly [Key in keyof Attempt]: Attempt[Key] };

/** Lists the innermost runs of a solve, and counts the iterations of each. */
export class AttemptList implements AttemptLog {
  readonly entries: Entry[] = [];
  #open: Entry | undefined;
  readonly #method: string;

  constructor(method: string) {
    this.#method = method;
    this.begin(method, "first attempt");
  }

  begin(method: string, reason?: string): Entry {
    if (this.#open?.iterations === 0) {
      this.#open.method = method;
      this.#open.reason = reason ?? this.#open.reason;
      return this.#open;
    }
    // An attempt that is cut short from outside keeps this outcome.
    this.#open = { method, reason: reason ?? "run again", outcome: "stopped", iterations: 0 };
    this.entries.push(this.#open);
    return this.#open;
  }

  end(outcome: Outcome["kind"]): void {
    if (this.#open) this.#open.outcome = outcome;
    this.#open = undefined;
  }

  /** Counts an iteration, and returns the place of its attempt. */
  count(): number {
    (this.#open ?? this.begin(this.#method)).iterations++;
    return this.entries.length - 1;
  }
}
