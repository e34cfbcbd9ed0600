/** Inner-loop steps between checkpoints: a few milliseconds of work. */
const INTERVAL = 2e6;

/** Calls a checkpoint at a steady pace, measured in work so that no clock is read. */
export class Pacer {
  readonly #checkpoint: () => void;
  #work = 0;

  constructor(checkpoint: () => void) {
    this.#checkpoint = checkpoint;
  }

  /** Records about this many inner-loop steps. */
  advance(work: number): void {
    this.#work += work;
    if (this.#work < INTERVAL) return;
    this.#work = 0;
    this.#checkpoint();
  }
}
