import type { Box, Problem } from "@inset/core";
import { bytes } from "@inset/core/internal";
import { type LinearRows, readLinearRows } from "./linear-rows.js";

/** Limits that differ by less than this share of their size differ only by rounding. */
export const ROUNDING = 8 * Number.EPSILON;

/** Why a row was removed: what is needed to give it its multiplier afterwards. */
export type Removal = { readonly row: number } & (
  | {
      /** It became bounds on the variable at this entry, tightening the sides marked. */
      readonly kind: "singleton";
      readonly entry: number;
      readonly lower: boolean;
      readonly upper: boolean;
    }
  | {
      /** It could hold only with the variables at these entries on their bounds. */
      readonly kind: "forcing";
      readonly entries: readonly number[];
      /** 1 if it presses on its upper limit, −1 if on its lower. */
      readonly side: number;
    }
  | {
      /** It is `ratio` times the row `into`, and tightened the sides marked there. */
      readonly kind: "duplicate";
      readonly into: number;
      readonly ratio: number;
      readonly lower: boolean;
      readonly upper: boolean;
    }
);

/** A problem's limits and rows while presolve works on them. */
export class Reduction {
  readonly rows: LinearRows;
  /** A variable with equal bounds is fixed. */
  readonly variables: Box;
  readonly constraints: Box;
  readonly removed: Uint8Array;
  /** In order. A row that was simply redundant needs no entry. */
  readonly removals: Removal[] = [];

  constructor(problem: Problem<unknown>) {
    const { variables, constraints } = problem;
    this.rows = readLinearRows(problem);
    this.variables = { lower: variables.lower.slice(), upper: variables.upper.slice() };
    this.constraints = { lower: constraints.lower.slice(), upper: constraints.upper.slice() };
    this.removed = bytes(constraints.lower.length);
  }

  isFree(variable: number): boolean {
    return this.variables.lower[variable] < this.variables.upper[variable];
  }

  /** Whether an entry of a linear row still moves it. */
  isLive(entry: number): boolean {
    return this.rows.coefficients[entry] !== 0 && this.isFree(this.rows.columns[entry]);
  }

  /** A linear row's offset plus its terms in fixed variables. */
  constantOf(row: number): number {
    const { rowStarts, columns, coefficients, offsets } = this.rows;
    let constant = offsets[row];
    for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
      if (!this.isFree(columns[k])) constant += coefficients[k] * this.variables.lower[columns[k]];
    }
    return constant;
  }

  remove(removal: Removal): void {
    this.removed[removal.row] = 1;
    this.removals.push(removal);
  }
}

/** An interval whose ends are each known only to within an error. */
interface RoundedInterval {
  readonly lower: number;
  readonly upper: number;
  errorAt(end: number): number;
}

/**
 * Intersects an interval of a box with another. Its ends are taken on the safe side, unless that
 * leaves no room: then the interval closes to a point. Returns the sides that moved, or nothing if
 * the intervals are apart.
 */
export function intersect(
  box: Box,
  index: number,
  other: RoundedInterval,
): { lower: boolean; upper: boolean } | undefined {
  const oldLower = box.lower[index];
  const oldUpper = box.upper[index];
  const least = Math.max(oldLower, other.lower);
  const most = Math.min(oldUpper, other.upper);
  const size = Math.min(Math.abs(least), Math.abs(most));
  // The slack decides only where the ends nearly meet, so a remote end has no part in it.
  const slack = other.errorAt(size) + ROUNDING * size;
  if (least > most + slack) return undefined;
  const moved = { lower: other.lower > oldLower, upper: other.upper < oldUpper };
  if (most - least <= 4 * slack && most - least < Infinity) {
    const point = Math.min(oldUpper, Math.max(oldLower, moved.lower ? most : least));
    box.lower[index] = point;
    box.upper[index] = point;
  } else {
    if (moved.lower) box.lower[index] = least + other.errorAt(least);
    if (moved.upper) box.upper[index] = most - other.errorAt(most);
  }
  return moved;
}

/** The interval of t for which constant + slope·t lies within a row's limits. */
export function preimage(
  limits: Box,
  row: number,
  constant: number,
  slope: number,
): RoundedInterval {
  const first = (limits.lower[row] - constant) / slope;
  const second = (limits.upper[row] - constant) / slope;
  const exact = constant === 0 && Math.abs(slope) === 1;
  return {
    lower: Math.min(first, second),
    upper: Math.max(first, second),
    errorAt: (end) => (exact ? 0 : (ROUNDING / 2) * (Math.abs(end) + Math.abs(constant / slope))),
  };
}
