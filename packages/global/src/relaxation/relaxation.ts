import type { Box, BoxBound } from "@inset/core";
import {
  add,
  addUp,
  divide,
  excludesZero,
  interval,
  isBounded,
  multiply,
  point,
} from "@inset/model/intervals";
import { clamp, middleOf, widthOf } from "../terms/measures.js";
import { type Factorable, nonlinearVariables, rangeOf } from "../terms/term.js";
import { TermRanges } from "../terms/term-ranges.js";
import { blameOnVariables } from "./blame.js";
import { cutsAround, tangent } from "./cuts.js";
import { LinearProgram, type Solution } from "./linear-program.js";
import { Tightening } from "./tightening.js";

const EMPTY: BoxBound = { bound: Infinity };
/** Rounds of further tangents, and the share of the gap that one must close to earn another. */
const TANGENTS = { rounds: 5, gain: 0.1 };
/** An error below this share of a term's width is not worth a cut. */
const NEGLIGIBLE = 1e-6;
/** The blame, as a share of the gap, for a term that is off by its whole width but has no multiplier. */
const UNPRICED = 0.01;

/** The linear relaxation of a problem, on one box at a time. */
export class Relaxation {
  readonly #factorable: Factorable;
  readonly #state: TermRanges;
  readonly #program: LinearProgram;
  readonly #tightening: Tightening;

  constructor(factorable: Factorable, checkpoint?: () => void) {
    this.#factorable = factorable;
    this.#state = new TermRanges(factorable);
    this.#program = new LinearProgram(factorable.terms, this.#state.ranges, checkpoint);
    // Only the ranges of these variables shape the cuts.
    this.#tightening = new Tightening(nonlinearVariables(factorable));
  }

  /** With `tightens`, it also minimises and maximises each variable over the relaxation. */
  bound(box: Box, cutoff: number, tightens: boolean): BoxBound {
    const state = this.#state;
    const { objective } = this.#factorable;
    if (!state.enter(box, cutoff)) return EMPTY;
    this.#build();
    const solution = this.#solve(cutoff);
    if (solution.bound > cutoff || solution.bound === Infinity) return EMPTY;
    const vertex = state.ranges.map((_, term) => this.#program.valueOf(term));
    const errors = this.#errors(solution, vertex, cutoff);
    if (solution.bound > -Infinity) {
      if (!this.#narrowBySlopes(solution, cutoff)) return EMPTY;
      if (tightens && !this.#tighten(cutoff)) return EMPTY;
      if (!state.propagate()) return EMPTY;
    }
    state.writeTo(box);
    return {
      bound: Math.max(solution.bound, state.ranges[objective].low),
      point: box.lower.map((_, j) =>
        clamp(Number.isNaN(vertex[j]) ? 0 : vertex[j], state.ranges[j]),
      ),
      blame: blameOnVariables(this.#factorable, state.ranges, errors),
    };
  }

  #build(): void {
    const { terms, objective } = this.#factorable;
    const { ranges, natural, defined } = this.#state;
    const program = this.#program;
    program.start({ term: objective, sign: 1 });
    for (let place = 0; place < terms.length; place++) {
      const term = terms[place];
      if (!defined[place] || term.kind === "variable" || place === objective) continue;
      if (term.kind === "sum") {
        const { low, high } = ranges[place];
        if (low > natural[place].low) program.add({ terms: [place], factors: [-1], limit: -low });
        if (high < natural[place].high) program.add({ terms: [place], factors: [1], limit: high });
      } else if (this.#canCut(place)) {
        for (const cut of cutsAround(place, term, ranges)) program.add(cut);
      }
    }
  }

  #canCut(place: number): boolean {
    const { ranges, defined } = this.#state;
    const isKnown = (term: number) => defined[term] === 1 && isBounded(ranges[term]);
    return isKnown(place) && this.#factorable.terms[place].operands.every(isKnown);
  }

  #solve(cutoff: number): Solution {
    let solution = this.#program.solve();
    for (let round = 0; round < TANGENTS.rounds; round++) {
      const { bound } = solution;
      if (!(bound <= cutoff && Number.isFinite(bound)) || !this.#addTangents()) break;
      solution = this.#program.solve();
      if (cutoff < Infinity && solution.bound - bound < TANGENTS.gain * (cutoff - bound)) break;
    }
    return solution;
  }

  /** Cuts the vertex off wherever it lies on the wrong side of a tangent. False if it never does. */
  #addTangents(): boolean {
    const { ranges } = this.#state;
    const program = this.#program;
    let added = false;
    for (const [place, term] of this.#factorable.terms.entries()) {
      if (term.kind !== "unary" || !this.#canCut(place)) continue;
      const [at, value] = [program.valueOf(term.operands[0]), program.valueOf(place)];
      const error = middleOf(term.over.range(point(at))) - value;
      const negligible = NEGLIGIBLE * widthOf(ranges[place]);
      if (!(Math.abs(error) > negligible)) continue;
      const cut = tangent(place, term, ranges, at, error > 0 ? 1 : -1);
      if (!cut || cut.factors[0] * value + cut.factors[1] * at - cut.limit <= negligible) continue;
      program.add(cut);
      added = true;
    }
    return added;
  }

  /** No term can move so far from its best end that the Lagrangian passes the goal's `ceiling`. */
  #narrowBySlopes({ bound, slopes }: Solution, ceiling: number): boolean {
    const { ranges } = this.#state;
    const room = addUp(ceiling, -bound);
    if (room < 0) return false;
    return slopes.every((slope, term) => {
      const range = ranges[term];
      if (!excludesZero(slope) || !(Math.abs(slope.low) * widthOf(range) > room)) return true;
      const best = multiply(point(slope.low > 0 ? range.low : range.high), slope);
      return this.#state.narrow(term, divide(add(best, interval(0, room)), slope));
    });
  }

  #tighten(cutoff: number): boolean {
    const program = this.#program;
    program.add({ terms: [this.#factorable.objective], factors: [1], limit: cutoff });
    const { bound } = program.solve();
    if (!Number.isFinite(bound)) return bound < 0;
    return this.#tightening.apply(program, this.#state);
  }

  /** What each term's departure from its definition, at the vertex, costs the bound. */
  #errors({ cuts, bound }: Solution, vertex: readonly number[], cutoff: number): Float64Array {
    const { terms } = this.#factorable;
    const { ranges, defined } = this.#state;
    const prices = new Float64Array(terms.length);
    for (const { cut, multiplier } of cuts) {
      prices[cut.terms[0]] += multiplier * Math.abs(cut.factors[0]);
    }
    const values = vertex.map((value) => point(value));
    const misses = Float64Array.from(terms, (term, place) => {
      if (term.kind === "sum" || term.kind === "variable" || !defined[place]) return 0;
      return Math.abs(middleOf(rangeOf(term, values)) - vertex[place]);
    });
    const gap = cutoff - bound < Infinity ? cutoff - bound : Math.abs(bound) || 1;
    return misses.map((miss, place) => {
      if (!(miss < Infinity)) return 1;
      return (
        (miss * prices[place]) / gap + UNPRICED * Math.min(1, miss / widthOf(ranges[place]) || 0)
      );
    });
  }
}
