import type { Box, BoxBounder, BoxSplitter } from "@inset/core";
import { copyOf, pointIn } from "./bounder.js";
import type { Discard } from "./discards.js";
import type { Incumbent, Steps } from "./incumbent.js";
import { type Node, OpenBoxes } from "./open-boxes.js";

/** A box that bounding shrinks to this share of its volume is bounded again rather than cut. */
const WORTH_REPEATING = 0.2;
/** After a local run that gains nothing, the next waits until the nodes have grown by this factor. */
const BACKOFF = 1.6;

/** The parts that work on the boxes of one search. */
export interface Tools {
  readonly bound: BoxBounder;
  readonly split: BoxSplitter;
  readonly incumbent: Incumbent;
  readonly discard?: Discard;
}

/** Boxes that hold every feasible point whose f is below the incumbent's cutoff. */
export class Tree {
  readonly open = new OpenBoxes();
  nodes = 0;
  /** The least bound of the boxes that were too small to cut. */
  #floor = Infinity;
  #runs = 0;
  #nextRun = 0;
  readonly #tools: Tools;

  constructor(root: Box, tools: Tools) {
    this.#tools = tools;
    this.open.push({ box: root, bound: -Infinity, depth: 0 });
  }

  /** No feasible point has a smaller f. It holds only between calls of `examine`. */
  get bound(): number {
    return Math.min(this.open.bound, this.#floor, this.#tools.incumbent.cutoff);
  }

  /** Discards a box that was taken from the open ones, or puts back what is left of it. */
  *examine(node: Node): Steps<void> {
    const { incumbent, split, discard } = this.#tools;
    if (node.bound >= incumbent.cutoff) return discard?.(node.box);
    this.nodes++;
    const box = copyOf(node.box);
    const found = this.#tools.bound(box, incumbent.cutoff, node.depth);
    const bound = Math.max(node.bound, found.bound);
    discard?.(node.box, bound < Infinity ? box : undefined);
    if (bound === Infinity) return;

    const point = pointIn(box, found.point);
    const cut = split(box, { ...found, point });
    yield* this.#seekIncumbent(point, box, !cut && bound < this.#floor);
    const depth = node.depth + 1;
    if (!cut) this.#floor = Math.min(this.#floor, bound);
    else if (shareOfVolume(box, node.box) < WORTH_REPEATING) this.open.push({ box, bound, depth });
    else {
      const { lower, upper } = box;
      this.open.push({ box: { lower, upper: upper.with(cut.variable, cut.at) }, bound, depth });
      this.open.push({ box: { lower: lower.with(cut.variable, cut.at), upper }, bound, depth });
    }
  }

  *#seekIncumbent(point: Float64Array, box: Box, isLastChance: boolean): Steps<void> {
    const { incumbent } = this.#tools;
    if (incumbent.offer(point)) return yield* incumbent.polish();
    if (this.nodes < this.#nextRun && !isLastChance) return;
    // A free run may drift to a known minimum, and a confined one may find no feasible point.
    const gained = yield* incumbent.descendFrom(point, this.#runs++ % 2 === 1 ? box : undefined);
    if (!gained) this.#nextRun = BACKOFF * this.nodes + 1;
  }
}

function shareOfVolume(box: Box, whole: Box): number {
  const shareOfSide = (j: number) =>
    (box.upper[j] - box.lower[j]) / (whole.upper[j] - whole.lower[j]);
  return box.lower.reduce((share, _, j) => share * (shareOfSide(j) || 1), 1);
}
