import type { BinaryOperator, Box, UnaryOperator } from "@inset/core";
import {
  binaryOver,
  type Interval,
  interval,
  isZero,
  powerOver,
  unaryOver,
} from "@inset/model/intervals";
import type { Affine } from "./affine.js";
import { rangeOf, type Term } from "./term.js";

/** Collects terms, so that equal ones have one place. Each method returns a place. */
export class TermList {
  readonly terms: Term[] = [];
  /** Over the box. */
  readonly ranges: Interval[] = [];
  /** The base and exponent of each term that is a fixed power. */
  readonly powers = new Map<number, readonly [base: number, exponent: number]>();
  readonly #places = new Map<string | Affine, number>();

  constructor({ lower, upper }: Box) {
    for (let j = 0; j < lower.length; j++) {
      this.terms.push({ kind: "variable", operands: [] });
      this.ranges.push(interval(lower[j], upper[j]));
    }
  }

  /** The term that equals a form, which must not change afterwards. */
  of(form: Affine): number {
    const parts = [...form.weights].sort(([a], [b]) => a - b);
    const isExact = [form.constant, ...form.weights.values()].every((a) => a.low === a.high);
    if (isExact && parts.length === 1 && parts[0][1].low === 1 && isZero(form.constant)) {
      return parts[0][0];
    }
    // Two equal intervals may stand for different numbers.
    const key = isExact ? `${form.constant.low} ${parts.map(([t, a]) => `${a.low}*${t}`)}` : form;
    return this.#shared(key, () => sumOf(form));
  }

  /** A sum that is shared with nothing. */
  apart(form: Affine): number {
    return this.#append(sumOf(form));
  }

  unary(operator: UnaryOperator, a: number): number {
    const over = unaryOver(operator);
    return this.#shared(`${operator} ${a}`, () => ({ kind: "unary", operands: [a], over }));
  }

  power(base: number, exponent: number): number {
    const named = exponent === 2 ? "square" : exponent === 0.5 ? "sqrt" : undefined;
    const over = named ? unaryOver(named) : powerOver(exponent);
    const key = `${base}^${exponent}`;
    const place = this.#shared(key, () => ({ kind: "unary", operands: [base], over }));
    this.powers.set(place, [base, exponent]);
    return place;
  }

  product(a: number, b: number): number {
    const [[aBase, p], [bBase, q]] = [a, b].map((term) => this.powers.get(term) ?? [term, 1]);
    // Other exponents may not add exactly, or may lose the domain, as in √a·√a.
    if (aBase === bBase && [p, q, p + q].every((e) => e > 0 && Number.isSafeInteger(e))) {
      return this.power(aBase, p + q);
    }
    for (const [factor, other] of [
      [a, b],
      [b, a],
    ]) {
      if (this.#places.get(`log ${factor}`) === other) return this.unary("xlogx", factor);
    }
    return this.binary("multiply", a, b);
  }

  isLogarithm(place: number): boolean {
    return this.#places.get(`log ${this.terms[place].operands[0]}`) === place;
  }

  binary(operator: BinaryOperator, a: number, b: number): number {
    const operands = operator === "multiply" && b < a ? ([b, a] as const) : ([a, b] as const);
    return this.#shared(`${operator} ${operands}`, () => {
      return { kind: "binary", operands, operator, over: binaryOver(operator) };
    });
  }

  #shared(key: string | Affine, make: () => Term): number {
    const place = this.#places.get(key) ?? this.#append(make());
    this.#places.set(key, place);
    return place;
  }

  #append(term: Term): number {
    this.ranges.push(rangeOf(term, this.ranges));
    return this.terms.push(term) - 1;
  }
}

export function sumOf({ weights, constant }: Affine): Term {
  return { kind: "sum", operands: [...weights.keys()], weights: [...weights.values()], constant };
}
