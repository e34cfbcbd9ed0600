import { add, type Interval, isZero, multiply, point, scale, ZERO } from "@inset/model/intervals";
import type { Term } from "../terms/term.js";
import type { Cut } from "./cuts.js";

/** A cut with a positive multiplier. */
export interface WeightedCut {
  readonly cut: Cut;
  readonly multiplier: number;
}

/** A term to minimise, times a sign. The sign 0 asks only whether any point is left. */
export interface Goal {
  readonly term: number;
  readonly sign: number;
}

/** A lower bound on a goal, and its Lagrangian's slope in each term that is not a sum. */
export interface DualBound {
  readonly bound: number;
  readonly slopes: readonly Interval[];
}

/**
 * The least value over the ranges of goal + Σ multiplier·(cut − limit), rounded down. That bounds
 * the goal whatever the multipliers are, so an inexact solve can only weaken it.
 */
export function dualBound(
  terms: readonly Term[],
  ranges: readonly Interval[],
  goal: Goal,
  cuts: readonly WeightedCut[],
): DualBound {
  const slopes = terms.map(() => ZERO);
  slopes[goal.term] = point(goal.sign);
  let total = ZERO;
  for (const { cut, multiplier } of cuts) {
    const weight = point(multiplier);
    total = add(total, scale(weight, -cut.limit));
    for (let k = 0; k < cut.terms.length; k++) {
      slopes[cut.terms[k]] = add(slopes[cut.terms[k]], scale(weight, cut.factors[k]));
    }
  }
  for (let place = terms.length - 1; place >= 0; place--) {
    const term = terms[place];
    const slope = slopes[place];
    if (isZero(slope)) continue;
    total = add(total, multiply(term.kind === "sum" ? term.constant : ranges[place], slope));
    if (term.kind !== "sum") continue;
    slopes[place] = ZERO;
    for (let k = 0; k < term.operands.length; k++) {
      slopes[term.operands[k]] = add(slopes[term.operands[k]], multiply(slope, term.weights[k]));
    }
  }
  return { bound: total.low, slopes };
}
