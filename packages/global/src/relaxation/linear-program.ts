import { type Interval, isBounded, magnitude } from "@inset/model/intervals";
import { clamp, middleOf, widthOf } from "../terms/measures.js";
import type { Term } from "../terms/term.js";
import type { Cut } from "./cuts.js";
import { type DualBound, dualBound, type Goal, type WeightedCut } from "./dual-bound.js";
import { Simplex } from "./simplex.js";

/** The share of its terms' size by which a row is eased, so that rounding makes no conflict. */
const ROUNDING = 4 * Number.EPSILON;

/** A dual bound, with the cuts that it rests on. */
export interface Solution extends DualBound {
  readonly cuts: readonly WeightedCut[];
}

/** Cuts over terms, put to the simplex method with a column for each term that is not a sum. */
export class LinearProgram {
  readonly simplex: Simplex;
  readonly #terms: readonly Term[];
  readonly #ranges: readonly Interval[];
  /** Each term as constant + Σ weight·column. */
  readonly #forms: { columns: number[]; weights: number[]; constant: number }[];
  readonly #places: number[] = [];
  /** A column's term is middle + radius·z. */
  readonly #middles: Float64Array;
  readonly #radii: Float64Array;
  readonly #costs: Float64Array;
  readonly #scratch: Float64Array;
  /** The cut of each row after the cube's faces, and the factor by which it was divided. */
  #rows: { cut: Cut; size: number }[] = [];
  #goal: Goal = { term: 0, sign: 0 };
  #costSize = 1;

  /** The ranges are read anew at each use. */
  constructor(terms: readonly Term[], ranges: readonly Interval[], checkpoint?: () => void) {
    this.#terms = terms;
    this.#ranges = ranges;
    const columnOf = terms.map(({ kind }, t) => (kind === "sum" ? -1 : this.#places.push(t) - 1));
    this.#forms = terms.map((term, place) =>
      term.kind === "sum"
        ? {
            columns: term.operands.map((operand) => columnOf[operand]),
            weights: term.weights.map(middleOf),
            constant: middleOf(term.constant),
          }
        : { columns: [columnOf[place]], weights: [1], constant: 0 },
    );
    const size = this.#places.length;
    this.simplex = new Simplex(size, checkpoint);
    this.#middles = new Float64Array(size);
    this.#radii = new Float64Array(size);
    this.#costs = new Float64Array(size);
    this.#scratch = new Float64Array(size);
  }

  /** Starts afresh on the present ranges, with no cuts. */
  start(goal: Goal): void {
    for (let column = 0; column < this.#places.length; column++) {
      const range = this.#ranges[this.#places[column]];
      this.#middles[column] = isBounded(range) ? middleOf(range) : Number.NaN;
      this.#radii[column] = isBounded(range) ? widthOf(range) / 2 + ROUNDING * magnitude(range) : 0;
    }
    this.#rows = [];
    this.simplex.clear();
    this.#aimAt(goal);
    this.simplex.start(this.#costs);
  }

  /** Leaves out a cut that is not finite, that has an unbounded term or that cuts off nothing. */
  add(cut: Cut): void {
    const scratch = this.#scratch;
    const touched: number[] = [];
    let limit = cut.limit;
    let rounding = Math.abs(limit);
    for (let k = 0; k < cut.terms.length; k++) {
      const { columns, weights, constant } = this.#forms[cut.terms[k]];
      limit -= cut.factors[k] * constant;
      for (let i = 0; i < columns.length; i++) {
        const column = columns[i];
        const entry = cut.factors[k] * weights[i];
        if (scratch[column] === 0) touched.push(column);
        scratch[column] += entry * this.#radii[column];
        limit -= entry * this.#middles[column];
        rounding += Math.abs(entry * this.#middles[column]);
      }
    }
    const entries: number[] = [];
    let size = 0;
    let reach = 0;
    for (const column of touched) {
      entries.push(scratch[column]);
      size = Math.max(size, Math.abs(scratch[column]));
      reach += Math.abs(scratch[column]);
      scratch[column] = 0;
    }
    limit += ROUNDING * rounding;
    if (!(limit < reach && size > 0 && Number.isFinite(limit + reach))) return;
    for (let k = 0; k < entries.length; k++) entries[k] /= size;
    this.simplex.addRow(touched, entries, limit / size);
    this.#rows.push({ cut, size });
  }

  /** Solves with the cuts so far. The bound is Infinity if they are proved to conflict. */
  solve(): Solution {
    const unmet = this.simplex.restore();
    if (unmet === undefined) return this.#solution(this.#goal, this.#weighted(this.#costSize));
    const row = this.#rows[unmet - 2 * this.#places.length];
    const cuts = [
      ...this.#weighted(1),
      ...(row ? [{ cut: row.cut, multiplier: 1 / row.size }] : []),
    ];
    const { bound, slopes } = this.#solution({ term: 0, sign: 0 }, cuts);
    return { bound: bound > 0 ? Infinity : -Infinity, slopes, cuts: [] };
  }

  /** After a solve, minimises another goal from its vertex. */
  solveFor(goal: Goal): Solution {
    this.#aimAt(goal);

    this.simplex.descend(this.#costs);
    return this.#solution(goal, this.#weighted(this.#costSize));
  }

  /** A term's value at the vertex, or NaN if it is unbounded. */
  valueOf(term: number): number {
    const { columns, weights, constant } = this.#forms[term];
    let value = constant;
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      value += weights[i] * (this.#middles[column] + this.#radii[column] * this.simplex.z[column]);
    }
    return clamp(value, this.#ranges[term]);
  }

  #aimAt(goal: Goal): void {
    const { columns, weights } = this.#forms[goal.term];
    const costs = columns.map((column, i) => goal.sign * weights[i] * this.#radii[column]);
    this.#goal = goal;
    this.#costSize = costs.reduce((size, cost) => Math.max(size, Math.abs(cost)), 0) || 1;
    this.#costs.fill(0);
    for (let i = 0; i < columns.length; i++) this.#costs[columns[i]] = costs[i] / this.#costSize;
  }

  #weighted(factor: number): WeightedCut[] {
    const { active, multipliers } = this.simplex;
    const cuts: WeightedCut[] = [];
    for (let k = 0; k < active.length; k++) {
      if (active[k] < 2 * active.length) continue;
      const { cut, size } = this.#rows[active[k] - 2 * active.length];
      const multiplier = (factor * multipliers[k]) / size;
      if (multiplier > 0 && multiplier < Infinity) cuts.push({ cut, multiplier });
    }
    return cuts;
  }

  #solution(goal: Goal, cuts: WeightedCut[]): Solution {
    const { bound, slopes } = dualBound(this.#terms, this.#ranges, goal, cuts);
    return { bound, slopes, cuts };
  }
}
