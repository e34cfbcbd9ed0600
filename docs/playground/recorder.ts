import type { DiscardedBox, Progress } from "@inset/solver";

/** More boxes than this cannot be told apart, and would slow the page. */
const MOST_BOXES = 20_000;
/** The slider has at most about so many stops for a search. */
const MOST_STEPS = 200;

/** A discarded box, and the first iteration by which it was gone. */
export interface Discard extends DiscardedBox {
  readonly iteration: number;
}

/** Collects a run's steps and discarded boxes. A long search keeps every second step, then every fourth… */
export class Recorder {
  readonly boxes: Discard[] = [];
  private kept: Progress[] = [];
  private latest: Progress | undefined;
  private stride = 1;
  private seen = 0;

  get steps(): Progress[] {
    const { kept, latest } = this;
    return latest && latest !== kept.at(-1) ? [...kept, latest] : kept;
  }

  step(progress: Progress): void {
    const { search } = progress;
    // The steps of a local solve within one node show nothing of the search.
    const isRepeat = search && search.nodes === this.latest?.search?.nodes;
    this.latest = { ...progress, x: progress.x.slice(0, 2) };
    if (isRepeat || this.seen++ % this.stride !== 0) return;
    if (this.kept.push(this.latest) <= MOST_STEPS || !search) return;
    this.kept = this.kept.filter((_, k) => k % 2 === 0);
    this.stride *= 2;
  }

  discard(box: DiscardedBox): void {
    if (box.lower.length !== 2 || this.boxes.length === MOST_BOXES) return;
    this.boxes.push({ ...box, iteration: (this.latest?.iteration ?? 0) + 1 });
  }
}
