import { interval } from "@inset/model/intervals";
import { widthOf } from "../terms/measures.js";
import type { TermRanges } from "../terms/term-ranges.js";
import type { Goal } from "./dual-bound.js";
import type { LinearProgram } from "./linear-program.js";

/** The operations that may be spent on one box: some tenths of a second. */
const MOST_WORK = 1e8;
/** An end that moves by less than this share of the width has not repaid its linear program. */
const WORTHWHILE = 0.05;
/** The most boxes that an end sits out after failures. */
const LONGEST_PAUSE = 16;

/** One end of a variable's range. */
interface End extends Goal {
  pause: number;
  waiting: number;
}

/** Minimises and maximises variables over a relaxation, and tries less often those that do not move. */
export class Tightening {
  readonly #ends: End[];

  constructor(variables: readonly number[]) {
    this.#ends = [1, -1].flatMap((sign) =>
      variables.map((term) => ({ term, sign, pause: 0, waiting: 0 })),
    );
  }

  /** The program must stand at a feasible vertex. False if no point is left. */
  apply(program: LinearProgram, state: TermRanges): boolean {
    const budget = program.simplex.work + MOST_WORK;
    const due = new Set(this.#ends.filter((end) => --end.waiting < 0));
    const shareBeyond = ({ term, sign }: End, value: number) => {
      const range = state.ranges[term];
      const distance = sign > 0 ? value - range.low : range.high - value;
      return distance === Infinity ? 1 : distance / widthOf(range);
    };
    for (const end of due) {
      // An end can move no further than to any vertex.
      for (const other of due) {
        if (shareBeyond(other, program.valueOf(other.term)) < WORTHWHILE) due.delete(other);
      }
      if (!due.delete(end) || program.simplex.work > budget) continue;
      const reached = end.sign * program.solveFor(end).bound;
      const hasMoved = shareBeyond(end, reached) >= WORTHWHILE;
      end.waiting = end.pause = hasMoved ? 0 : Math.min(2 * end.pause + 1, LONGEST_PAUSE);
      const allowed = end.sign > 0 ? interval(reached, Infinity) : interval(-Infinity, reached);
      if (!state.narrow(end.term, allowed)) return false;
    }
    return true;
  }
}
