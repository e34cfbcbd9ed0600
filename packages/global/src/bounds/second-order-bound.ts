import { type BoundingRule, type Box, type BoxBound, checkOptions } from "@inset/core";
import {
  add,
  addDown,
  addUp,
  divide,
  excludesZero,
  interval,
  isBounded,
} from "@inset/model/intervals";
import { eliminate } from "../taylor/elimination.js";
import { Expander, type Expansion, type Reduced } from "../taylor/expansion.js";
import { leastOfPart, separate } from "../taylor/quadratic-floor.js";
import { factorableOf } from "../terms/factorable.js";
import { widthOf } from "../terms/measures.js";
import { type Factorable, termsUnder } from "../terms/term.js";

/** The work grows with the square of the free variables for each term, and soon outweighs the gain. */
const MOST_FREE = 12;
const MOST_VARIABLES = 100;
const NOTHING: BoxBound = { bound: -Infinity };

/**
 * Bounds by Taylor's formula with an enclosure of the objective's Hessian, along the linear
 * equalities. The error falls with the cube of the box's width, so few boxes gather around a
 * minimum that no other row holds. It gives no bound at a kink, or beyond 12 free variables.
 */
export function secondOrderBound(options: Record<string, never> = {}): BoundingRule {
  checkOptions("secondOrderBound", options, {});
  return {
    name: "secondOrderBound",
    prepare(problem) {
      const reduced = reduce(factorableOf(problem));
      if (!reduced) return () => NOTHING;
      const expander = new Expander(reduced);
      return (box, cutoff) => {
        const expansion = expander.expand(box);
        const isKnown = expansion?.hessian.flat().concat(expansion.gradient).every(isBounded);
        return expansion && isKnown ? boundBy(expansion, reduced.free, box, cutoff) : NOTHING;
      };
    },
  };
}

function reduce(factorable: Factorable): Reduced | undefined {
  const { terms, objective, variableCount } = factorable;
  const places = termsUnder(terms, [objective]);
  const operations = places
    .map((t) => terms[t])
    .filter(({ kind }) => kind === "unary" || kind === "binary");
  const isSmooth = operations.every(
    (term) => term.kind !== "binary" || term.operator === "multiply" || term.operator === "divide",
  );
  const variables = places.filter((place) => place < variableCount);
  if (operations.length === 0 || !isSmooth || variables.length > MOST_VARIABLES) return undefined;
  const solved = eliminate(factorable, new Set(variables));
  const free = variables.filter((j) => !solved.has(j));
  return free.length <= MOST_FREE ? { factorable, places, free, solved } : undefined;
}

function boundBy(
  expansion: Expansion,
  free: readonly number[],
  box: Box,
  cutoff: number,
): BoxBound {
  const { centre, steps, hessian } = expansion;
  const { constant, slopes, bends } = separate(expansion);
  const parts = steps.map((step, i) => leastOfPart(slopes[i], bends[i], step));
  const bound = parts.reduce(addDown, constant);
  if (!(bound > -Infinity)) return NOTHING;
  if (bound > cutoff) return { bound };
  const blame = new Float64Array(box.lower.length);
  for (const [i, j] of free.entries()) {
    for (let k = 0; k < free.length; k++) {
      const entry = hessian[Math.max(i, k)][Math.min(i, k)];
      // Curvature beyond what the bound used is no loss, however large it may be.
      const doubt =
        i === k ? Math.min(widthOf(entry), Math.abs(entry.low) - bends[i]) : widthOf(entry);
      blame[j] += doubt * widthOf(steps[i]) * widthOf(steps[k]);
    }
    if (!excludesZero(slopes[i])) continue;
    // What the other parts and this one's sag leave for slope·d.
    const sag = leastOfPart(interval(0, 0), bends[i], steps[i]);
    const others = parts.reduce((sum, part, k) => addDown(sum, k === i ? sag : part), constant);
    const allowed = add(centre[i], divide(interval(-Infinity, addUp(cutoff, -others)), slopes[i]));
    if (allowed.low > box.upper[j] || allowed.high < box.lower[j]) return { bound: Infinity };
    box.lower[j] = Math.max(box.lower[j], allowed.low);
    box.upper[j] = Math.min(box.upper[j], allowed.high);
  }
  return { bound, blame };
}
