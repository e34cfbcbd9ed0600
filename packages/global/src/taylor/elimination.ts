import { divide, type Interval, magnitude, point } from "@inset/model/intervals";
import { Affine } from "../terms/affine.js";
import { widthOf } from "../terms/measures.js";
import type { Factorable } from "../terms/term.js";

/** A weight below this share of its row's largest may be all that rounding left of 0. */
const LEAST_PIVOT = 1e-6;

/**
 * Solves linear equalities among some variables for as many as it can, by Gauss-Jordan elimination.
 * It gives each of these as a form in the others.
 */
export function eliminate(
  { terms, limits, widest }: Factorable,
  variables: ReadonlySet<number>,
): Map<number, Affine> {
  const solved = new Map<number, Affine>();
  for (const { term, allowed } of limits) {
    const sum = terms[term];
    if (sum.kind !== "sum" || widthOf(allowed) > 0) continue;
    if (!sum.operands.every((operand) => variables.has(operand))) continue;
    const row = new Affine(sum.constant).add(new Affine(allowed), point(-1));
    for (const [k, operand] of sum.operands.entries()) {
      row.add(solved.get(operand) ?? Affine.of(operand), sum.weights[k]);
    }
    const least = LEAST_PIVOT * Math.max(...sum.weights.map(magnitude));
    const reach = ([j, weight]: [number, Interval]) => magnitude(weight) * widthOf(widest[j]);
    const [best] = [...row.weights]
      .filter(([, { low, high }]) => low > least || high < -least)
      .sort((a, b) => reach(b) - reach(a));
    if (!best) continue;
    const [pivot, weight] = best;
    row.weights.delete(pivot);
    const form = row.times(divide(point(-1), weight));
    for (const earlier of solved.values()) {
      const share = earlier.weights.get(pivot);
      earlier.weights.delete(pivot);
      if (share) earlier.add(form, share);
    }
    solved.set(pivot, form);
  }
  return solved;
}
