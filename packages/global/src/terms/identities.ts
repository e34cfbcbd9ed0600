import { ONE, point } from "@inset/model/intervals";
import { Affine } from "./affine.js";
import type { Limit, Sum } from "./term.js";
import type { TermList } from "./term-list.js";

const MINUS_ONE = /* @__PURE__ */ point(-1);

/**
 * Forms that are 0 at every feasible point, yet not in the relaxation of each term by itself. They
 * bring new terms into the list.
 */
export function identitiesOf(list: TermList, limits: readonly Limit[]): Affine[] {
  // The terms of a branch that is not taken need not be defined.
  const isConditional = list.terms.some(
    (term) => term.kind === "binary" && ["when", "and", "or"].includes(term.operator),
  );
  if (isConditional) return [];
  return [...monomials(list), ...expandedProducts(list, limits)];
}

/** log(xᵃ·yᵇ) = a·log x + b·log y, for products of positive factors that take several steps. */
function monomials(list: TermList): Affine[] {
  const { terms, ranges, powers } = list;
  const exponents = new Map<number, Affine>();
  const inner = new Set<number>();
  const of = (place: number) => exponents.get(place) ?? Affine.of(place);
  for (const [place, term] of terms.entries()) {
    if (!term.operands.every((operand) => ranges[operand].low > 0)) continue;
    const power = powers.get(place);
    if (power) exponents.set(place, of(power[0]).times(point(power[1])));
    else if (term.kind === "binary" && ["multiply", "divide"].includes(term.operator)) {
      const [a, b] = term.operands.map(of);
      exponents.set(place, a.times(ONE).add(b, term.operator === "divide" ? MINUS_ONE : ONE));
    } else continue;
    for (const operand of term.operands) inner.add(operand);
  }
  for (const term of terms) if (term.kind === "sum") for (const t of term.operands) inner.delete(t);
  return [...exponents]
    .filter(([place]) => !inner.has(place) && terms[place].operands.some((t) => exponents.has(t)))
    .map(([place, { weights }]) => {
      const identity = Affine.of(list.unary("log", place), MINUS_ONE);
      for (const [base, exponent] of weights)
        identity.add(Affine.of(list.unary("log", base)), exponent);
      return identity;
    });
}

/**
 * w·Σ cᵢtᵢ = Σ cᵢ·(w·tᵢ), where other terms have use for the products w·tᵢ. With the sum of a row,
 * this is the reformulation-linearisation of Sherali and Adams.
 */
function expandedProducts(list: TermList, limits: readonly Limit[]): Affine[] {
  const { terms } = list;
  const partsOf = (place: number) =>
    terms[place].kind === "sum" ? terms[place].operands : [place];
  /** For each factor w, how many terms hold its product with each t. */
  const partners = new Map<number, Map<number, number>>();
  const note = (factor: number, other: number) => {
    const counts = partners.get(factor) ?? new Map<number, number>();
    for (const part of partsOf(other)) counts.set(part, (counts.get(part) ?? 0) + 1);
    partners.set(factor, counts);
  };
  const stated: [factor: number, sum: number][] = [];
  for (const [place, term] of terms.entries()) {
    if (term.kind === "variable") continue;
    const [a, b = a] = term.operands;
    const isSquare = list.powers.get(place)?.[1] === 2;
    if (isSquare && terms[a].kind !== "sum") note(a, a);
    if (term.kind !== "binary" || term.operator !== "multiply") continue;
    for (const [factor, other] of [
      [a, b],
      [b, a],
    ]) {
      if (terms[factor].kind === "sum") continue;
      note(factor, other);
      if (terms[other].kind === "sum") stated.push([factor, other]);
    }
  }

  const identities = new Map<string, Affine>();
  const consider = (factor: number, place: number, uses: number) => {
    const sum = terms[place];
    if (sum.kind !== "sum" || sum.operands.length < 2) return;
    if (sum.operands.some((t) => (partners.get(factor)?.get(t) ?? 0) < uses)) return;
    identities.set(`${factor} ${place}`, expansion(list, factor, place, sum));
  };
  for (const [factor, sum] of stated) consider(factor, sum, 2);
  for (const factor of partners.keys()) {
    for (const { term } of limits) consider(factor, term, 1);
    const [operand] = terms[factor].operands;
    if (list.isLogarithm(factor)) consider(factor, operand, 1);
  }
  return [...identities.values()];
}

function expansion(list: TermList, factor: number, place: number, sum: Sum): Affine {
  const identity = Affine.of(list.product(factor, place), MINUS_ONE);
  identity.add(Affine.of(factor), sum.constant);
  for (const [k, operand] of sum.operands.entries()) {
    identity.add(Affine.of(list.product(factor, operand)), sum.weights[k]);
  }
  return identity;
}
