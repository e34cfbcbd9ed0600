import type { Box } from "@inset/core";
import {
  add,
  divide,
  excludesZero,
  type Interval,
  interval,
  isZero,
  magnitude,
  multiply,
  subtract,
  WHOLE,
  ZERO,
} from "@inset/model/intervals";
import { meet, widthOf } from "./measures.js";
import { type Binary, type Factorable, type Limit, rangeOf, type Sum } from "./term.js";

/**
 * Rows are eased by this share of the size of their terms. Decimal data is rounded, so rows that
 * are meant to meet, such as 0.1 + 0.2 = 0.3, may miss by a few units in the last place.
 */
const DATA_ROUNDING = 16 * Number.EPSILON;
const MOST_ROUNDS = 12;
/** A round that leaves every variable this share of its width is the last. */
const STALLED = 0.9;

/** Encloses each term at the feasible points of a box that have f ≤ cutoff. */
export class TermRanges {
  readonly ranges: Interval[];
  /** The range that each term's operands alone give it. */
  readonly natural: Interval[];
  /** 1 for the terms that are defined at all those points: not the branches of an open condition. */
  readonly defined: Uint8Array;
  readonly #factorable: Factorable;

  constructor(factorable: Factorable) {
    this.#factorable = factorable;
    this.ranges = factorable.terms.map(() => WHOLE);
    this.natural = this.ranges.slice();
    this.defined = new Uint8Array(this.ranges.length);
  }

  /** Starts on another box. Like the other methods, it returns false if no point is left. */
  enter({ lower, upper }: Box, cutoff: number): boolean {
    const { variableCount, objective, limits } = this.#factorable;
    this.ranges.fill(WHOLE);
    this.defined.fill(0).fill(1, 0, variableCount);
    for (let j = 0; j < variableCount; j++) this.ranges[j] = interval(lower[j], upper[j]);
    for (const { term } of limits) this.defined[term] = 1;
    this.defined[objective] = 1;
    this.ranges[objective] = interval(-Infinity, cutoff);
    return this.propagate();
  }

  /** Carries ranges from operands to results and back, while that narrows the variables. */
  propagate(): boolean {
    const { variableCount, limits } = this.#factorable;
    const { ranges } = this;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const before = ranges.slice(0, variableCount);
      if (!this.#forward() || !limits.every((limit) => this.#impose(limit))) return false;
      if (!this.#backward()) return false;
      if (before.every((range, j) => range === ranges[j])) return true;
      if (!before.some((range, j) => hasShrunk(range, ranges[j]))) break;
    }
    return this.#forward();
  }

  narrow(term: number, allowed: Interval): boolean {
    const common = meet(this.ranges[term], allowed);
    if (common) this.ranges[term] = common;
    return common !== undefined;
  }

  /** Writes the ranges of the variables into a box. */
  writeTo({ lower, upper }: Box): void {
    for (let j = 0; j < lower.length; j++) {
      lower[j] = this.ranges[j].low;
      upper[j] = this.ranges[j].high;
    }
  }

  #forward(): boolean {
    const { terms, variableCount } = this.#factorable;
    for (let place = variableCount; place < terms.length; place++) {
      this.natural[place] = rangeOf(terms[place], this.ranges);
      if (!this.narrow(place, this.natural[place]) && this.defined[place]) return false;
    }
    return true;
  }

  #impose({ term, allowed }: Limit): boolean {
    const sum = this.#factorable.terms[term];
    let size = sum.kind === "sum" ? 0 : finiteSize(this.ranges[term]);
    for (let k = 0; sum.kind === "sum" && k < sum.operands.length; k++) {
      size += finiteSize(sum.weights[k]) * finiteSize(this.ranges[sum.operands[k]]);
    }
    return this.narrow(term, add(allowed, interval(-DATA_ROUNDING * size, DATA_ROUNDING * size)));
  }

  #backward(): boolean {
    const { terms, variableCount } = this.#factorable;
    const { ranges, defined, natural } = this;
    for (let place = terms.length - 1; place >= variableCount; place--) {
      if (!defined[place]) continue;
      const term = terms[place];
      const value = ranges[place];
      const isNarrowed = value.low > natural[place].low || value.high < natural[place].high;
      const first = term.operands[0] ?? place;
      defined[first] = 1;
      if (term.kind === "sum") {
        for (const operand of term.operands) defined[operand] = 1;
        if (isNarrowed && !this.#narrowParts(term, value)) return false;
      } else if (term.kind === "unary") {
        const { domain, preimage } = term.over;
        if (domain && !this.narrow(first, domain)) return false;
        if (isNarrowed && preimage && !this.narrow(first, preimage(value, ranges[first]))) {
          return false;
        }
      } else if (term.kind === "binary") {
        if (needsSecond(term, ranges[first])) defined[term.operands[1]] = 1;
        if (isNarrowed && !this.#narrowOperands(term, value)) return false;
      }
    }
    return true;
  }

  #narrowOperands({ operands: [a, b], over }: Binary, value: Interval): boolean {
    const { ranges } = this;
    return (
      this.narrow(a, over.leftPreimage(value, ranges[a], ranges[b])) &&
      this.narrow(b, over.rightPreimage(value, ranges[a]))
    );
  }

  /** Each part is the sum less the parts before it and those after it. */
  #narrowParts({ operands, weights, constant }: Sum, value: Interval): boolean {
    const parts = operands.map((operand, k) => multiply(this.ranges[operand], weights[k]));
    const before = [constant];
    for (let k = 1; k < parts.length; k++) before.push(add(before[k - 1], parts[k - 1]));
    let after = ZERO;
    for (let k = parts.length - 1; k >= 0; k--) {
      const allowed = subtract(value, add(before[k], after));
      const cuts = allowed.low > parts[k].low || allowed.high < parts[k].high;
      if (cuts && excludesZero(weights[k])) {
        if (!this.narrow(operands[k], divide(allowed, weights[k]))) return false;
      }
      after = add(after, parts[k]);
    }
    return true;
  }
}

function needsSecond({ operator }: Binary, first: Interval): boolean {
  if (operator === "or") return isZero(first);
  return (operator !== "when" && operator !== "and") || excludesZero(first);
}

function finiteSize(range: Interval): number {
  const size = magnitude(range);
  return size < Infinity ? size : 0;
}

function hasShrunk(before: Interval, after: Interval): boolean {
  const width = widthOf(before);
  return width < Infinity ? widthOf(after) < STALLED * width : before !== after;
}
