import type { BinaryOperator } from "@inset/core";
import {
  addDown,
  addUp,
  type BinaryIntervalFunction,
  type Interval,
  type IntervalFunction,
  interval,
  multiply,
  WHOLE,
} from "@inset/model/intervals";
import { meet } from "./measures.js";

/** constant + Σ weights[k]·operands[k]. No operand is itself a sum. */
export interface Sum {
  readonly kind: "sum";
  readonly operands: readonly number[];
  readonly weights: readonly Interval[];
  readonly constant: Interval;
}

export interface Unary {
  readonly kind: "unary";
  readonly operands: readonly [number];
  readonly over: IntervalFunction;
}

export interface Binary {
  readonly kind: "binary";
  readonly operands: readonly [number, number];
  readonly operator: BinaryOperator;
  readonly over: BinaryIntervalFunction;
}

/** A quantity that one step defines from earlier ones, which it names by their places. */
export type Term =
  { readonly kind: "variable"; readonly operands: readonly [] } | Sum | Unary | Binary;

/** The values that a row allows its term. */
export interface Limit {
  readonly term: number;
  readonly allowed: Interval;
}

/** A problem in elementary steps. Each of its feasible points gives the terms values that fit. */
export interface Factorable {
  /** The variables come first, in their order. */
  readonly terms: readonly Term[];
  readonly variableCount: number;
  /** A sum that nothing else uses. */
  readonly objective: number;
  readonly limits: readonly Limit[];
  /** The range of each term over the problem's whole box. */
  readonly widest: readonly Interval[];
}

/** Encloses a term wherever it is defined, given the ranges of its operands. */
export function rangeOf(term: Term, ranges: readonly Interval[]): Interval {
  switch (term.kind) {
    case "variable":
      return WHOLE;
    case "sum": {
      let { low, high } = term.constant;
      for (let k = 0; k < term.operands.length; k++) {
        const part = multiply(ranges[term.operands[k]], term.weights[k]);
        low = addDown(low, part.low);
        high = addUp(high, part.high);
      }
      return interval(low, high);
    }
    case "unary": {
      const operand = meet(ranges[term.operands[0]], term.over.domain ?? WHOLE);
      return operand ? term.over.range(operand) : WHOLE;
    }
    case "binary":
      return term.over.range(ranges[term.operands[0]], ranges[term.operands[1]]);
  }
}

/** The variables on which some nonlinear term depends. */
export function nonlinearVariables({ terms, variableCount }: Factorable): number[] {
  const under = terms.flatMap(({ kind, operands }) => (kind === "sum" ? [] : operands));
  const reached = under.flatMap((t) => (terms[t].kind === "sum" ? terms[t].operands : [t]));
  return [...new Set(reached)].filter((term) => term < variableCount);
}

/** The places of some terms and of all that they depend on, in order. */
export function termsUnder(terms: readonly Term[], roots: readonly number[]): number[] {
  const under = new Set(roots);
  for (const place of under) for (const operand of terms[place].operands) under.add(operand);
  return [...under].sort((a, b) => a - b);
}
